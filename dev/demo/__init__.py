"""A real Home Assistant on loopback, running Slotwise on a simulated house."""
