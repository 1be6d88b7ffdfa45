"""What developers run: the demo, the browser test, the simulated house and the tools."""
