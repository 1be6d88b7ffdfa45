"""The newest Home Assistant, driven in a real browser."""
