"""Command-line tools behind scripts/."""
