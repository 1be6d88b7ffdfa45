"""The page that the demo opens on, and a dashboard for the card."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .instance import Instance

PATH = "slotwise-demo"
PANEL = "slotwise"


def show_cards(instance: Instance, *cards: dict[str, object]) -> None:
    """Fill the dashboard with these cards."""
    section = {"type": "grid", "column_span": 3, "cards": cards}
    view = {"title": "Card", "type": "sections", "max_columns": 3, "sections": [section]}
    instance.command("lovelace/config/save", url_path=PATH, config={"views": [view]})


def add_dashboard(instance: Instance) -> None:
    """Add it once, and open on the panel; after that both are the visitor's to change."""
    if any(item["url_path"] == PATH for item in instance.command("lovelace/dashboards/list")):
        return
    instance.command("lovelace/dashboards/create", url_path=PATH, title="Card", icon="mdi:card")
    show_cards(instance, {"type": "custom:slotwise-card"})
    core = instance.command("frontend/get_system_data", key="core")["value"] or {}
    instance.command("frontend/set_system_data", key="core", value=core | {"default_panel": PANEL})
