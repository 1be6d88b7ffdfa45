"""The questions on when a price, a fee or a limit holds."""

from collections.abc import Iterable, Mapping
from typing import Any

from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er, selector as sel

from ..sources.bill.calendars import first_holiday_entity
from ..sources.bill.when import KINDS_OF_DAY, When
from .form import Field, FormError
from .pickers import entity
from .selectors import PERIOD, choice, rows

MONTHS = Field(
    "months",
    sel.SelectSelector(
        sel.SelectSelectorConfig(
            options=[str(month) for month in range(1, 13)],
            translation_key="months",
            multiple=True,
            mode=sel.SelectSelectorMode.DROPDOWN,
        )
    ),
    optional=True,
)
DAYS = Field("days", choice("kind_of_day", KINDS_OF_DAY), optional=True)
PERIODS = Field("periods", rows("periods", PERIOD), optional=True)
CALENDAR = Field("calendar_entity", entity(["calendar"]), optional=True)
CALENDAR_TEXT = Field("calendar_text", sel.TextSelector(), optional=True)
STATES = ("binary_sensor", "input_boolean", "switch", "sensor", "select", "input_select")


def date_fields(hass: HomeAssistant) -> list[Field]:
    """Ask on which days."""

    def knows_holidays(state: State) -> bool:
        entry = er.async_get(hass).async_get(state.entity_id)
        return state.domain == "calendar" or (entry is not None and entry.platform == "workday")

    holidays = entity(["calendar", "binary_sensor"], fits=knows_holidays)
    return [
        MONTHS,
        Field("from_date", sel.DateSelector(), optional=True),
        Field("until_date", sel.DateSelector(), optional=True),
        DAYS,
        Field("holiday_entity", holidays, optional=True),
    ]


def signal_fields(price_box: sel.NumberSelector) -> list[Field]:
    """Ask for an event, a state or a price."""
    return [
        CALENDAR,
        CALENDAR_TEXT,
        Field("state_entity", entity(STATES), optional=True),
        Field("state", sel.TextSelector(), optional=True),
        Field("price_below", price_box, optional=True),
    ]


def check_when(hass: HomeAssistant, when: When, *, has_market: bool) -> None:
    """Refuse a condition that could never hold, or that nothing could tell."""
    if when.from_date and when.until_date and when.until_date < when.from_date:
        raise FormError("until_date", "dates_order")
    if when.days and not (when.holiday_entity or first_holiday_entity(hass)):
        raise FormError("days", "no_holidays")
    if when.calendar_text and not when.calendar_entity:
        raise FormError("calendar_entity", "needs_entity")
    if when.state and not when.state_entity:
        raise FormError("state_entity", "needs_entity")
    is_on_off = (when.state_entity or "switch.").startswith(("binary_", "input_boolean", "switch."))
    if not (when.state or is_on_off):
        raise FormError("state", "needs_state")
    if is_on_off and when.state not in (None, "on", "off"):
        raise FormError("state", "on_or_off")
    if when.price_below is not None and not (when.price_entity or has_market):
        raise FormError("price_below", "no_market_price")


def check_rows(hass: HomeAssistant, answers: Mapping[str, Any], keys: Iterable[str]) -> None:
    """Do the same for the rows of some lists."""
    for key in keys:
        if any(row.get("days") for row in answers.get(key, ())) and not first_holiday_entity(hass):
            raise FormError(key, "no_holidays")
