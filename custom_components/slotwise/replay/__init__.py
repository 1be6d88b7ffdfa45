"""A home's past, lived again with planning. Only `task`, `site` and `recorder` need the loop."""
