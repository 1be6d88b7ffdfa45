"""Drivers for the entities and actions of real devices. They know nothing of plans."""
