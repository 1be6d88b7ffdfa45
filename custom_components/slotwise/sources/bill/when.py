"""When a price, a fee or a limit holds. The field names are stored keys, and never change."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import date, time
from typing import Any, Self

from ...helpers.serialize import decode
from ...helpers.timeline import Period

WORKING_DAYS = "working_days"
DAYS_OFF = "days_off"
HOLIDAYS = "holidays"
NOT_HOLIDAYS = "not_holidays"
KINDS_OF_DAY = (WORKING_DAYS, DAYS_OFF, NOT_HOLIDAYS, HOLIDAYS)


@dataclass(frozen=True, kw_only=True)
class When:
    """All that is given has to hold. A period belongs to the day on which it begins."""

    periods: tuple[Period, ...] = ()
    months: tuple[str, ...] = ()
    # Both days are included.
    from_date: date | None = None
    until_date: date | None = None
    # One of KINDS_OF_DAY, by this `workday` sensor or calendar, or else by the home's first.
    days: str | None = None
    holiday_entity: str | None = None
    calendar_entity: str | None = None
    calendar_text: str | None = None
    # Where a calendar names every day: the time at which such a day begins.
    day_starts: time | None = None
    state_entity: str | None = None
    state: str | None = None
    # Of this entity, or else of the market price.
    price_below: float | None = None
    price_entity: str | None = None

    @classmethod
    def of_row(cls, row: Mapping[str, Any]) -> Self:
        """Read a row of a list, which has its one period's keys beside the others."""
        return decode(cls, {**row, "periods": [row]})

    @property
    def when(self) -> When:
        """These fields alone, where a record has more."""
        return When(**{item.name: getattr(self, item.name) for item in fields(When)})


ALWAYS = When()
