"""What the demo's Home Assistant listens on, loads and leaves out."""

HOST = "127.0.0.1"
WANTED = ("frontend", "recorder", "history", "logbook", "energy")
# Each of these contacts the internet or scans the local network.
NEVER = frozenset(
    {
        "analytics",
        "bluetooth",
        "cloud",
        "default_config",
        "dhcp",
        "marketplace",
        "met",
        "ssdp",
        "usb",
        "zeroconf",
    }
)
# The house sets this state once Slotwise has been set up.
READY = "simulated_house.ready"
