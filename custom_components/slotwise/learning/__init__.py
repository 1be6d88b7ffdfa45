"""Samples in, models out. Knows nothing of Home Assistant."""
