"""An appliance that runs a programme through."""
