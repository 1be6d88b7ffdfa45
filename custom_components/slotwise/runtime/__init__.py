"""What runs a site: its loads' runners, their saved progress, and each problem."""
