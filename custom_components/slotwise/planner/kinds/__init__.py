"""The data, constraints, rounding and check of each kind of load."""
