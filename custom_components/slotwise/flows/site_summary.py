"""Say what was understood of each source, so that a wrong unit is seen before saving."""

from collections.abc import Iterator, Mapping
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
import numpy as np

from ..const import CONF_BASE_LOAD_KW, CONF_EXPORT, CONF_IMPORT
from ..helpers.states import from_celsius
from ..helpers.text import phrase
from ..helpers.timeline import DAY, MINUTE, Timeline
from ..sources import Sources


def summary(hass: HomeAssistant, config: Mapping[str, Any], sources: Sources) -> str:
    """Return a Markdown list, with surcharges, fees and tax included."""
    now = dt_util.utcnow()
    lines = [
        _tariff(hass, key, sources, Timeline.at(now, 15 * MINUTE, 2 * DAY))
        for key in (CONF_IMPORT, CONF_EXPORT)
        if config[key]["type"] != "none"
    ]
    lines += _forecasts(hass, config, sources, Timeline.at(now, 15 * MINUTE, DAY))
    return "\n".join(f"- {line}" for line in lines)


def _figure(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"


def _tariff(hass: HomeAssistant, key: str, sources: Sources, timeline: Timeline) -> str:
    priced = sources.prices(key, timeline)
    feed = sources.price_feed(key)
    ahead = feed.expected.since(timeline.now) if feed else None
    listed = feed is not None and bool(ahead) and not feed.from_history
    prices = priced.price
    if listed and ahead:
        given = np.isfinite(ahead.per_slot(timeline.edges_s))
        prices = prices[given] if given.any() else prices
    values = {
        "low": _figure(prices.min()),
        "high": _figure(prices.max()),
        "unit": f"{hass.config.currency}/kWh",
    }
    if not priced.known:
        text = phrase(hass, "no_prices_yet")
    elif listed and ahead:
        until = dt_util.as_local(ahead.end).strftime("%Y-%m-%d %H:%M")
        text = phrase(hass, "prices_listed", count=len(ahead.intervals), until=until, **values)
    elif feed is not None:
        text = phrase(hass, "prices_from_history", **values)
    else:
        text = phrase(
            hass, "price_fixed" if prices.min() == prices.max() else "prices_timed", **values
        )
    return f"**{phrase(hass, key)}:** {text}"


def _forecasts(
    hass: HomeAssistant, config: Mapping[str, Any], sources: Sources, timeline: Timeline
) -> Iterator[str]:
    inputs = sources.inputs(timeline)
    if sources.pv:
        yield phrase(
            hass,
            "pv_summary",
            energy=f"{inputs.pv_kw.mean() * 24:.1f}",
            peak=f"{inputs.pv_kw.max():.1f}",
        )
    if sources.outdoor:
        low, high = (
            f"{from_celsius(hass, float(c)):.0f}"
            for c in (inputs.outdoor_c.min(), inputs.outdoor_c.max())
        )
        yield phrase(
            hass, "outdoor_summary", low=low, high=high, unit=hass.config.units.temperature_unit
        )
    if sources.house.profile:
        yield phrase(
            hass,
            "house_learned",
            days=sources.house.days,
            power=f"{inputs.base_load_kw.mean():.2f}",
        )
    else:
        yield phrase(hass, "house_constant", power=f"{config[CONF_BASE_LOAD_KW]:g}")
