"""The forms for each kind of load."""
