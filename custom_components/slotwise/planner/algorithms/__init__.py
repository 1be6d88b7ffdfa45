"""Rounding and dynamic programmes over plain arrays."""
