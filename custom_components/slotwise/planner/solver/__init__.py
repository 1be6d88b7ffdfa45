"""The linear programme, and the search that improves a rounded plan."""
