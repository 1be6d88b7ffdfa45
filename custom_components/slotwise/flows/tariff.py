"""The form for an import or export tariff, and the trial reading of its source."""

from collections.abc import Mapping, Sequence
from typing import Any

from homeassistant.const import PERCENTAGE
from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector as sel
from homeassistant.util import dt as dt_util

from ..const import CONF_PEAK_PRICE
from ..helpers.states import known_state
from ..sources.errors import SourceError
from ..sources.prices import PriceFeed
from ..sources.units import PRICE_UNITS
from .form import PERIOD, Field, Form, FormError, choice, entity, number, rows

MAX_PRICE = 100_000
MONTHS = sel.SelectSelector(
    sel.SelectSelectorConfig(
        options=[str(month) for month in range(1, 13)],
        translation_key="months",
        multiple=True,
        mode=sel.SelectSelectorMode.DROPDOWN,
    )
)


def price_box(hass: HomeAssistant, low: float | None = None) -> sel.NumberSelector:
    """Ask for a price. The frontend would prefill a lower limit, and prices may be negative."""
    return number(low, MAX_PRICE, f"{hass.config.currency}/kWh")


def peak_fields(hass: HomeAssistant) -> list[Field]:
    """Ask for a fee on the month's peak."""
    weight = Field("weight_pct", number(0, 1000, PERCENTAGE))
    periods = [*PERIOD[:2], weight, PERIOD[2], Field("months", MONTHS, optional=True)]
    return [
        Field(
            CONF_PEAK_PRICE, number(0.001, MAX_PRICE, f"{hass.config.currency}/kW"), optional=True
        ),
        Field("peak_minutes", choice("peak_minutes", ["15", "30", "60"]), "15"),
        Field("peak_days", number(1, 10, step=1), 1),
        Field("peak_free_kw", number(0, 10_000, "kW"), optional=True),
        Field("peak_periods", rows("peak_periods", periods), optional=True),
    ]


def tariff_form(hass: HomeAssistant, tariff_type: str, choices: Sequence[str]) -> Form:
    """Ask for the price, and for what comes on top. `choices` are series to pick from."""
    price = Field("price", price_box(hass))
    periods = rows(
        "periods", [*PERIOD[:2], price, PERIOD[2], Field("months", MONTHS, optional=True)]
    )
    fields = [price, Field("periods", periods)] if tariff_type == "periods" else [price]
    if tariff_type == "entity":
        fields = [
            Field("entity_id", entity(["sensor", "event", "calendar", "input_number"])),
            Field("unit", choice("price_unit", [*PRICE_UNITS]), optional=True),
        ]
        if choices:
            options = sel.SelectSelectorConfig(
                options=list(choices), mode=sel.SelectSelectorMode.DROPDOWN
            )
            fields.append(Field("series", sel.SelectSelector(options), optional=True))
    bill = [
        Field("surcharge", price_box(hass), 0),
        Field("fees", periods, optional=True),
        Field("tax_pct", number(0, 100, PERCENTAGE), 0),
    ]
    return Form(fields, {"bill": bill})


async def async_try_source(
    hass: HomeAssistant, values: Mapping[str, Any]
) -> tuple[dict[str, Any], PriceFeed]:
    """Read the picked entity, and return the settings that work, with what they read.

    Where it has no series, take the one neighbour that has, or else its own history.
    """
    settled = dict(values)
    now = dt_util.utcnow()
    feed = PriceFeed(hass, settled)
    try:
        try:
            await feed.async_read(now)
        except SourceError as err:
            if err.key != "no_series" or "series" in settled:
                raise
            settled |= _instead(feed)
            feed = PriceFeed(hass, settled)
            await feed.async_read(now)
    except SourceError as err:
        field = {"unknown_unit": "unit", "several_series": "series"}.get(err.key, "entity_id")
        raise FormError(field, err.key, entity=settled["entity_id"], detail=err.detail) from err
    return settled, feed


def _instead(feed: PriceFeed) -> dict[str, Any]:
    state = known_state(feed.hass, feed.entity_id)
    holders = feed.holders()
    if len(holders) == 1:
        return {"entity_id": holders[0]}
    if holders:
        raise SourceError("several_sensors", ", ".join(holders))
    if state is None:
        raise SourceError("source_unavailable")
    return {"from_history": True}
