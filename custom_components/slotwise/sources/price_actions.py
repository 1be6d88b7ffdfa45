"""How to ask the integrations that give prices only through an action."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time
import re
from typing import Any, NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.util import dt as dt_util

from ..helpers.timeline import DAY

# The European day-ahead market's days, and when the next is published at the earliest.
MARKET_ZONE = "Europe/Berlin"
PUBLISHED_AT = time(12, 45)
# The actions that give prices in another currency than their sensors show, and in which.
CURRENCIES = {"nordpool": ("get_prices_for_date", ("DKK", "EUR", "NOK", "PLN", "SEK"))}


class Call(NamedTuple):
    """An action with its data, and which of the lists in its response is meant."""

    action: str
    data: dict[str, Any]
    series: str | None = None


@dataclass(frozen=True)
class Asking:
    """A request for one day's prices, for the entity that the user picked."""

    hass: HomeAssistant
    picked: er.RegistryEntry
    day: date
    currency: str | None = None

    def span(self) -> tuple[datetime, datetime]:
        """Return the market day's start and end."""
        zone = dt_util.get_time_zone(MARKET_ZONE)
        start, end = (
            dt_util.as_utc(datetime.combine(day, time(), zone))
            for day in (self.day, self.day + DAY)
        )
        return start, end

    def settings(self) -> Mapping[str, Any]:
        """Return the integration's own settings."""
        entry = self.hass.config_entries.async_get_entry(self.picked.config_entry_id or "")
        return {**entry.data, **entry.options} if entry else {}

    def dutch_day(self) -> dict[str, Any]:
        """Ask for one bare date, since a single unpublished day fails a whole range."""
        return {
            "config_entry": self.picked.config_entry_id,
            "start": str(self.day),
            "end": str(self.day),
        }


def _nordpool(ask: Asking) -> Call:
    parts = ask.picked.unique_id.split("-")
    area = next((area for area in ask.settings().get("areas", ()) if area in parts), parts[0])
    data = {"config_entry": ask.picked.config_entry_id, "date": str(ask.day), "areas": [area]}
    if ask.currency:
        data["currency"] = ask.currency
    return Call("nordpool.get_prices_for_date", data, area)


def _tibber(ask: Asking) -> Call:
    start, end = (moment.isoformat() for moment in ask.span())
    device = dr.async_get(ask.hass).async_get(ask.picked.device_id or "")
    return Call("tibber.get_prices", {"start": start, "end": end}, device.name if device else None)


def _energyzero(ask: Asking) -> Call:
    options = {
        "incl_vat": True,
        "price_type": "all_in" if "all_in" in ask.picked.unique_id else "market",
        "interval": "quarter" if "quarter" in str(ask.settings().values()) else "hour",
    }
    return Call("energyzero.get_energy_prices", ask.dutch_day() | options)


def _easyenergy(ask: Asking) -> Call:
    if "return" in ask.picked.unique_id:
        return Call("easyenergy.get_energy_return_prices", ask.dutch_day())
    return Call("easyenergy.get_energy_usage_prices", ask.dutch_day() | {"incl_vat": True})


def _omie(ask: Asking) -> Call:
    country = "pt" if "pt" in re.split(r"[\W_]", ask.picked.unique_id) else "es"
    return Call("omie.get_prices_for_date", {"date": str(ask.day), "countries": [country]}, country)


def _green_planet(ask: Asking) -> Call:
    return Call(
        "green_planet_energy.get_prices",
        {"config_entry_id": ask.picked.config_entry_id, "hours": 24},
    )


def _teslemetry(ask: Asking) -> Call:
    return Call("calendar.get_events", {"entity_id": ask.picked.entity_id, "duration": {"days": 3}})


def _zonneplan(ask: Asking) -> Call:
    interval = "quarter" if "quarter" in ask.picked.unique_id else "hour"
    data = {"config_entry": ask.picked.config_entry_id, "interval": interval}
    return Call("zonneplan.get_electricity_prices", data)


# These cost a network call, so each day is asked for once.
BY_DAY: dict[str, Callable[[Asking], Call]] = {
    "easyenergy": _easyenergy,
    "energyzero": _energyzero,
    "nordpool": _nordpool,
    "omie": _omie,
    "tibber": _tibber,
}
# These answer from memory, with all that they have.
FROM_NOW: dict[str, Callable[[Asking], Call]] = {
    "green_planet_energy": _green_planet,
    "teslemetry": _teslemetry,
    "zonneplan": _zonneplan,
}


def narrowed(response: Mapping[str, Any], series: str | None) -> Mapping[str, Any]:
    """Keep only the home, area or country that is meant, if the response names it."""
    for lists in (response, *response.values()):
        if series is not None and isinstance(lists, Mapping) and series in lists:
            return {series: lists[series]}
    return response


def events_as_prices(response: Mapping[str, Any]) -> Mapping[str, Any]:
    """Read a tariff's calendar events, which have the price in their text."""
    events = [
        event
        for item in response.values()
        if isinstance(item, Mapping)
        for event in item.get("events", ())
    ]
    prices = [
        event | {"price": match[1]}
        for event in events
        if (match := re.search(r"(-?\d+(?:\.\d+)?)\s*/\s*kWh", event.get("summary", "")))
    ]
    return {"prices": prices} if events else response
