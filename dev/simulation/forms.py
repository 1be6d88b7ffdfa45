"""Fill in Slotwise's real forms."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

DOMAIN = "slotwise"


def _require_done(result: Mapping[str, Any]) -> None:
    if result["type"] != "create_entry":
        raise ValueError(f"The flow stopped at {result.get('step_id')}: {result.get('errors')}")


async def async_add_site(hass: HomeAssistant, *answers: dict[str, Any]) -> ConfigEntry:
    """Answer each form of the site's flow in turn."""
    flows = hass.config_entries.flow
    result = await flows.async_init(DOMAIN, context={"source": "user"})
    for answer in answers:
        result = await flows.async_configure(result["flow_id"], answer)
        # A day that is played out of its season has sun at odd hours.
        if "pv_at_night" in (result.get("errors") or {}).values():
            result = await flows.async_configure(result["flow_id"], answer)
    if result.get("step_id") == "summary":
        result = await flows.async_configure(result["flow_id"], {"next_step_id": "save"})
    _require_done(result)
    return result["result"]


async def async_add_load(
    hass: HomeAssistant, entry: ConfigEntry, kind: str, *answers: dict[str, Any]
) -> str:
    """Answer each form of a load's flow in turn, and return the load's id."""
    flows = hass.config_entries.subentries
    result = await flows.async_init((entry.entry_id, kind), context={"source": "user"})
    for answer in answers:
        result = await flows.async_configure(result["flow_id"], answer)
    _require_done(result)
    return list(entry.subentries)[-1]
