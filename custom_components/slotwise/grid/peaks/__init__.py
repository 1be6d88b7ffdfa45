"""Peak fees: the peaks so far, what a new one costs, and what the live guard defends."""
