"""A car and its charger."""
