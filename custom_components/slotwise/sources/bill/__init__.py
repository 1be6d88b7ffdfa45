"""The bill beyond a plain price: terms, peak fees, allowances and meters, and when each holds."""
