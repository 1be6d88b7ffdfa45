"""Say what was understood of each source, so that a wrong unit is seen before saving."""

from collections.abc import Iterator, Mapping
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
import numpy as np

from ..const import (
    CONF_BASE_LOAD_KW,
    CONF_EXPORT,
    CONF_IMPORT,
    CONF_IMPORT_LIMIT_KW,
)
from ..grid.phase_sensors import PhaseSensors
from ..helpers.grid_sensor import GridSensor
from ..helpers.states import from_celsius
from ..helpers.text import figure, phrase
from ..helpers.timeline import DAY, MINUTE, Timeline
from ..helpers.wiring import Wiring
from ..sources import Sources
from ..sources.bill.contract import Contract
from ..sources.bill.model import EXPORT, IMPORT
from .bill_recipes import BY_COUNTRY
from .bill_summary import bill_lines

PARTS = ("surcharge", "fees", "tax_pct")


def summary(
    hass: HomeAssistant, config: Mapping[str, Any], sources: Sources, names: Mapping[str, str]
) -> str:
    """Return a Markdown list, and how a price with several parts is built up."""
    now = dt_util.utcnow()
    lines = [
        _tariff(hass, key, sources, Timeline.at(now, 15 * MINUTE, 2 * DAY))
        for key in (CONF_IMPORT, CONF_EXPORT)
        if config[key]["type"] != "none"
    ]
    lines += _grid(hass, config)
    lines += _forecasts(hass, config, sources, Timeline.at(now, 15 * MINUTE, DAY))
    if hass.config.country in BY_COUNTRY and sources.contract == Contract():
        lines.append(phrase(hass, "bill_hint"))
    paragraphs = ["\n".join(f"- {line}" for line in lines)]
    has_parts = any(config[key].get(part) for key in (CONF_IMPORT, CONF_EXPORT) for part in PARTS)
    if has_parts or sources.contract != Contract():
        paragraphs += bill_lines(hass, sources, names)
    return "\n\n".join(paragraphs)


def _figure(hass: HomeAssistant, value: float) -> str:
    return figure(hass, value, ".0f" if abs(value) >= 100 else ".3g")


def _grid(hass: HomeAssistant, config: Mapping[str, Any]) -> Iterator[str]:
    if CONF_IMPORT_LIMIT_KW in config:
        yield phrase(hass, "limit_summary", power=figure(hass, config[CONF_IMPORT_LIMIT_KW]))
    else:
        yield phrase(hass, "no_limit_summary")
    yield from _phases(hass, config)
    if (sensor := GridSensor.of(config)) is None:
        return
    if (grid_kw := sensor.read_kw(hass)) is None:
        yield phrase(hass, "grid_unread")
        return
    key = "grid_importing" if grid_kw >= 0 else "grid_exporting"
    yield phrase(hass, key, power=figure(hass, abs(grid_kw), ".2f"))


def _phases(hass: HomeAssistant, config: Mapping[str, Any]) -> Iterator[str]:
    wiring = Wiring.of(config)
    if not wiring.guarded_phases:
        return
    amps = figure(hass, wiring.fuse_amps or 0)
    readings_kw = PhaseSensors(hass, config).read_kw(None)
    now = [
        f"{name.upper()} {figure(hass, 1000 * abs(kw) / wiring.phase_volts, '.1f')} A"
        for name, kw in readings_kw.items()
    ]
    yield phrase(
        hass, "phases_measured" if now else "phases_guessed", amps=amps, now=" · ".join(now)
    )


def _tariff(hass: HomeAssistant, key: str, sources: Sources, timeline: Timeline) -> str:
    priced = sources.pricing(timeline).priced(IMPORT if key == CONF_IMPORT else EXPORT)
    feed = sources.price_feed(key)
    ahead = feed.expected.since(timeline.now) if feed else None
    listed = feed is not None and bool(ahead) and not feed.from_history
    prices = priced.price
    if listed and ahead:
        given = np.isfinite(ahead.per_slot(timeline.edges_s))
        prices = prices[given] if given.any() else prices
    values = {
        "low": _figure(hass, prices.min()),
        "high": _figure(hass, prices.max()),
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
            energy=figure(hass, inputs.pv_kw.mean() * 24, ".1f"),
            peak=figure(hass, inputs.pv_kw.max(), ".1f"),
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
            power=figure(hass, inputs.base_load_kw.mean(), ".2f"),
        )
    else:
        yield phrase(hass, "house_constant", power=figure(hass, config[CONF_BASE_LOAD_KW]))
