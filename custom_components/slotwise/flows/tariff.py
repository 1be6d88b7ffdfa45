"""The form for an import or export tariff, and the trial reading of its source."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from homeassistant.const import PERCENTAGE
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er, selector as sel
from homeassistant.util import dt as dt_util

from ..const import CONF_PEAK_PRICE
from ..helpers.states import known_state
from ..sources.errors import SourceError
from ..sources.price_actions import CURRENCIES
from ..sources.price_template import inputs_of, rendered, template_of
from ..sources.prices import PriceFeed
from ..sources.siblings import EXPORT_WORDS
from ..sources.units import PRICE_UNITS
from .form import Field, Form, FormError
from .pickers import entity, is_power, may_be_price
from .selectors import PERIOD, Rows, choice, number, rows
from .when import DAYS, MONTHS

MAX_PRICE = 100_000
# A sensor may show its price in whole cents.
ROUNDING = 0.006
PRICE_ENTITY = entity(["sensor", "event", "calendar", "input_number"], fits=may_be_price)


def price_box(hass: HomeAssistant, low: float | None = None) -> sel.NumberSelector:
    """Ask for a price. The frontend would prefill a lower limit, and prices may be negative."""
    return number(low, MAX_PRICE, f"{hass.config.currency}/kWh")


def price_rows(hass: HomeAssistant) -> Rows:
    """Ask for periods, each with a price."""
    return rows("periods", [*PERIOD[:2], Field("price", price_box(hass)), PERIOD[2], MONTHS, DAYS])


def peak_fields(hass: HomeAssistant) -> list[Field]:
    """Ask for a fee on the month's peak."""
    weight = Field("weight_pct", number(0, 1000, PERCENTAGE))
    periods = [*PERIOD[:2], weight, PERIOD[2], MONTHS, DAYS]
    return [
        Field(
            CONF_PEAK_PRICE, number(0.001, MAX_PRICE, f"{hass.config.currency}/kW"), optional=True
        ),
        Field("peak_minutes", choice("peak_minutes", ["15", "30", "60"]), "15"),
        Field("peak_days", number(1, 10, step=1), 1),
        Field("peak_free_kw", number(0, 10_000, "kW"), optional=True),
        Field("peak_periods", rows("peak_periods", periods), optional=True),
        Field("peak_entity", entity(["sensor"], fits=is_power), optional=True),
    ]


def tariff_form(hass: HomeAssistant, tariff_type: str, choices: Sequence[str]) -> Form:
    """Ask for the price, and for what comes on top. `choices` are series to pick from."""
    price = Field("price", price_box(hass))
    periods = price_rows(hass)
    fields = [price, Field("periods", periods)] if tariff_type == "periods" else [price]
    if tariff_type == "entity":
        fields = [
            Field("entity_id", PRICE_ENTITY),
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

    Where it has no series, take the sensor that its template reads, or the one neighbour that
    has a series, or else its own history.
    """
    settled = {**values, **_currency(hass, values["entity_id"])}
    now = dt_util.utcnow()
    feed = PriceFeed(hass, settled, trial=True)
    try:
        try:
            await feed.async_read(now)
        except SourceError as err:
            if err.key != "no_series" or "series" in settled:
                raise
            settled |= await _async_followed(hass, feed.entity_id) or _instead(feed)
            feed = PriceFeed(hass, settled, trial=True)
            await feed.async_read(now)
        lists = feed.reading.lists
        # Prices for buying and for selling may happen to be equal today.
        if len({EXPORT_WORDS.search(name) is None for name in lists}) > 1:
            raise SourceError("several_series", choices=sorted(lists))
    except SourceError as err:
        raise FormError(
            field_for(err.key), err.key, entity=settled["entity_id"], detail=err.detail
        ) from err
    return settled, feed


def field_for(key: str) -> str:
    """Return the field in which an error or a doubt can be answered."""
    fields = {"unknown_unit": "unit", "unit_mismatch": "unit", "several_series": "series"}
    return fields.get(key, "entity_id")


def _currency(hass: HomeAssistant, entity_id: str) -> dict[str, str]:
    """Have the prices fetched in the home's currency, where the sensor shows another."""
    picked = er.async_get(hass).async_get(entity_id)
    entry = hass.config_entries.async_get_entry((picked.config_entry_id if picked else None) or "")
    currency = hass.config.currency
    if entry is None or entry.data.get("currency", currency) == currency:
        return {}
    action, currencies = CURRENCIES.get(entry.domain, ("", ()))
    can_ask = currency in currencies and hass.services.has_service(entry.domain, action)
    return {"currency": currency} if can_ask else {}


async def _async_followed(hass: HomeAssistant, entity_id: str) -> dict[str, Any]:
    """Find the one sensor with a series whose present price a template sensor is made from."""
    if (template := template_of(hass, entity_id)) is None:
        return {}
    now = dt_util.utcnow()
    found = []
    for other in inputs_of(template):
        base = PriceFeed(hass, {"entity_id": other})
        state = known_state(hass, other)
        if state is None or (price := base.state_price(state)) is None:
            continue
        with suppress(SourceError):
            await base.async_read(now)
            listed = (base.known.at(moment) for moment in (now, state.last_updated))
            is_present = any(item is not None and abs(item - price) < ROUNDING for item in listed)
            if (
                is_present
                and len({rendered(template, other, value, now) for value in (1, 100)}) > 1
            ):
                found.append(other)
    return {"follows": found[0]} if len(found) == 1 else {}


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
