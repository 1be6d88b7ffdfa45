"""Translated phrases for the places where a sentence has to be put together."""

import re

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_cached_translations

from ..const import DOMAIN
from .states import from_celsius


def plain(text: str) -> str:
    """Keep a name or an error from being read as Markdown or HTML."""
    return re.sub(r"([\\`*_\[\]<>!#~|&])", r"\\\1", " ".join(text.split()))


def phrase(hass: HomeAssistant, key: str, **values: object) -> str:
    """Return a phrase from `common` in the instance's language."""
    texts = async_get_cached_translations(hass, hass.config.language, "common", DOMAIN)
    return texts.get(f"component.{DOMAIN}.common.{key}", key).format(**values)


def figure(hass: HomeAssistant, value: float, form: str = "g") -> str:
    """Write a number with the decimal mark of the instance's language."""
    mark = phrase(hass, "decimal_mark")
    return format(value, form).replace(".", mark if len(mark) == 1 else ".")


def degrees(hass: HomeAssistant, value_c: float) -> str:
    """Write a temperature in whole degrees of the unit that Home Assistant shows."""
    return f"{from_celsius(hass, value_c):.0f} {hass.config.units.temperature_unit}"
