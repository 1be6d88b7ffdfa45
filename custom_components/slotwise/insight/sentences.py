"""A reason as a key with its figures, and as a sentence in the instance's language."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from homeassistant.const import WEEKDAYS
from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_cached_translations
from homeassistant.util import dt as dt_util

from ..const import DOMAIN
from ..helpers.states import from_celsius
from ..helpers.text import phrase
from ..helpers.timeline import HOUR

# Further away than this, a time of day alone could be mistaken.
NAMES_DAY = 20 * HOUR


@dataclass(frozen=True)
class Why:
    """The end of a figure's name says how it is written: `_at`, `_price`, `_c`, or plainly.

    The card does the same in the viewer's locale. One without figures is a status reason.
    """

    key: str
    figures: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, key: str, **figures: datetime | float | str) -> Why:
        """Keep the figures as JSON values."""
        return cls(key, {name: _stored(value) for name, value in figures.items()})


def _stored(value: datetime | float | str) -> float | str:
    if isinstance(value, datetime):
        return round(value.timestamp())
    return value if isinstance(value, str) else round(float(value), 4)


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
        return f"{value:.{digits}f}"
    if name.endswith("_c"):
        return f"{round(from_celsius(hass, value), 1):g} {hass.config.units.temperature_unit}"
    return f"{round(value, 1):g}"
