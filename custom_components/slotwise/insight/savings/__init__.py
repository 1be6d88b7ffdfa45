"""What planning has saved, against a baseline for each load."""
