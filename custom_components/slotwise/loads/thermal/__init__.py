"""Rooms and hot water tanks."""
