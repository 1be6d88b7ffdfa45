"""The times at which a supplier charges a car, as Intelligent Octopus lists them."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..helpers.states import known_state, to_number
from ..helpers.timeline import Span

PLANNED = "planned_dispatches"
# One that has begun may have left the first list for the second.
LISTS = (PLANNED, "started_dispatches")


class Dispatch(NamedTuple):
    """A time in which the supplier charges, and how much, if it says."""

    span: Span
    kwh: float | None


def read_dispatches(hass: HomeAssistant, entity_id: str | None) -> list[Dispatch] | None:
    """Return the dispatches that can be read, or None while the entity is away."""
    if (state := known_state(hass, entity_id)) is None:
        return None
    lists = [state.attributes.get(name) for name in LISTS]
    items = [item for found in lists if isinstance(found, list | tuple) for item in found]
    return [dispatch for item in items if (dispatch := _dispatch(item))]


def _dispatch(item: object) -> Dispatch | None:
    if not isinstance(item, Mapping):
        return None
    start = _moment(item.get("start"))
    end = _moment(item.get("end"))
    if start is None or end is None or end <= start:
        return None
    # Octopus gives what is charged as a negative number.
    kwh = to_number(item.get("charge_in_kwh"))
    return Dispatch(Span(start, end), abs(kwh) if kwh else None)


def _moment(value: object) -> datetime | None:
    if isinstance(value, str):
        try:
            value = dt_util.parse_datetime(value)
        except ValueError:
            return None
    return dt_util.as_utc(value) if isinstance(value, datetime) else None
