"""Fill in Slotwise's real forms."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry, SubentryFlowResult
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import section

DOMAIN = "slotwise"
SAVE = {"next_step_id": "save"}
# The answers whose value is a mapping. Any other mapping is a section.
DURATIONS = ("duration", "run_time")

type Answers = dict[str, Any]


def flat(answers: Answers) -> Answers:
    """Take answers out of their sections."""
    result: Answers = {}
    for key, value in answers.items():
        is_section = isinstance(value, dict) and key not in DURATIONS
        result |= value if is_section else {key: value}
    return result


def filled(result: Mapping[str, Any], changes: Answers | None = None) -> Answers:
    """Return what the frontend would send for a form, with some answers changed; None clears."""
    changed = flat(changes or {})

    def shown(schema: Any) -> Answers:
        values = {}
        for marker, item in schema.schema.items():
            key = marker.schema
            if isinstance(item, section):
                values[key] = shown(item.schema)
            elif key in changed:
                values[key] = changed[key]
            elif marker.description:
                values[key] = marker.description["suggested_value"]
            elif callable(marker.default):
                values[key] = marker.default()
        return {key: value for key, value in values.items() if value is not None}

    return shown(result["data_schema"])


async def async_walk(
    hass: HomeAssistant,
    result: SubentryFlowResult,
    answers: Answers,
    *units: Answers,
    save: bool = True,
) -> SubentryFlowResult:
    """Go through a load's steps as a person does, up to the end or the first error."""
    flows = hass.config_entries.subentries
    unused = {key for key, value in flat(answers).items() if value is not None}
    waiting = list(units)
    while result["type"] == "form":
        if result["step_id"] == "unit":
            sent = filled(result, waiting.pop(0) if waiting else {})
        else:
            sent = filled(result, answers)
            unused -= flat(sent).keys()
        result = await flows.async_configure(result["flow_id"], sent)
        if result.get("errors"):
            return result
    if unused:
        raise ValueError(f"No step asked for {sorted(unused)}")
    if result["type"] == "menu" and save:
        result = await flows.async_configure(result["flow_id"], SAVE)
    return result


def _require_done(result: Mapping[str, Any]) -> None:
    if result["type"] != "create_entry":
        raise ValueError(f"The flow stopped at {result.get('step_id')}: {result.get('errors')}")


async def async_add_site(hass: HomeAssistant, *answers: Answers) -> ConfigEntry:
    """Answer each form of the site's flow in turn."""
    flows = hass.config_entries.flow
    result = await flows.async_init(DOMAIN, context={"source": "user"})
    for answer in answers:
        result = await flows.async_configure(result["flow_id"], answer)
        # A day that is played out of its season has sun at odd hours.
        if "pv_at_night" in (result.get("errors") or {}).values():
            result = await flows.async_configure(result["flow_id"], answer)
    if result.get("step_id") == "summary":
        result = await flows.async_configure(result["flow_id"], SAVE)
    _require_done(result)
    return result["result"]


async def async_add_load(
    hass: HomeAssistant, entry: ConfigEntry, kind: str, *answers: Answers
) -> str:
    """Add a load as a program does, with all answers at once and then its units'. Return its id."""
    flows = hass.config_entries.subentries
    result = await flows.async_init((entry.entry_id, kind), context={"source": "user"})
    if result.get("step_id") == "device":
        result = await flows.async_configure(result["flow_id"], {})
    first, *units = answers
    result = await flows.async_configure(result["flow_id"], first)
    if not result.get("errors"):
        result = await async_walk(hass, result, {}, *units)
    _require_done(result)
    return list(entry.subentries)[-1]
