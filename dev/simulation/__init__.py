"""A simulated house of real Home Assistant entities, for the tests and the demo."""
