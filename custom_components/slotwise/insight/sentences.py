"""A reason as a sentence in the instance's language."""

from datetime import datetime
from typing import Any

from homeassistant.const import WEEKDAYS
from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_cached_translations
from homeassistant.util import dt as dt_util

from ..const import DOMAIN
from ..helpers.states import from_celsius
from ..helpers.text import figure, phrase
from ..helpers.timeline import HOUR
from ..loads.why import Why

# Further away than this, a time of day alone could be mistaken.
NAMES_DAY = 20 * HOUR


def sentence(hass: HomeAssistant, why: Why, seen_at: datetime | None = None) -> str:
    """Write a reason out, for someone who reads it at a given time, or now."""
    if not why.figures:
        texts = async_get_cached_translations(hass, hass.config.language, "entity", DOMAIN)
        key = f"component.{DOMAIN}.entity.sensor.status.state_attributes.reason.state.{why.key}"
        return texts.get(key, why.key)
    prices = [value for name, value in why.figures.items() if name.endswith("_price")]
    digits = 2 if len({f"{price:.2f}" for price in prices}) == len(prices) else 3
    written = {
        name: _written(hass, name, value, digits, seen_at or dt_util.utcnow())
        for name, value in why.figures.items()
    }
    try:
        return phrase(hass, f"why_{why.key}", unit=f"{hass.config.currency}/kWh", **written)
    except KeyError:
        # It was stored by a version whose sentence had other figures.
        return sentence(hass, Why(why.key))


def _written(hass: HomeAssistant, name: str, value: Any, digits: int, seen_at: datetime) -> str:
    if isinstance(value, str):
        return value
    if name.endswith("_at"):
        moment = dt_util.as_local(dt_util.utc_from_timestamp(value))
        if abs(moment - seen_at) < NAMES_DAY:
            return f"{moment:%H:%M}"
        return f"{phrase(hass, f'day_{WEEKDAYS[moment.weekday()]}')} {moment:%H:%M}"
    if name.endswith("_price"):
        return figure(hass, value, f".{digits}f")
    if name.endswith("_c"):
        degrees = figure(hass, round(from_celsius(hass, value), 1))
        return f"{degrees} {hass.config.units.temperature_unit}"
    return figure(hass, round(value, 1))
