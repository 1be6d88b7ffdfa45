"""The selectors that several forms use."""

from collections.abc import Sequence
from typing import Any

from homeassistant.const import WEEKDAYS, UnitOfEnergy, UnitOfPower
from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector as sel

from .form import Field


class Amount(sel.NumberSelector):
    """A box for a power or an energy. The form checks its maximum, and can name the likely slip."""

    most: float


class Rows(sel.ObjectSelector):
    """A list of items that knows its fields."""

    fields: Sequence[Field]


class MinuteSelector(sel.TimeSelector):
    """A time without seconds, which the frontend offers but the schema has no option for."""

    def serialize(self) -> Any:
        """Add the frontend's option."""
        return {"selector": {"time": {"no_second": True}}}


def number(
    low: float | None, high: float, unit: str | None = None, step: float | None = None
) -> sel.NumberSelector:
    """Ask for a number in a box."""
    config = sel.NumberSelectorConfig(step=step or "any", mode=sel.NumberSelectorMode.BOX)
    if low is not None:
        config["min"] = low
    if unit:
        config["unit_of_measurement"] = unit
    if unit not in (UnitOfPower.KILO_WATT, UnitOfEnergy.KILO_WATT_HOUR):
        return sel.NumberSelector({**config, "max": high})
    amount = Amount(config)
    amount.most = high
    return amount


def choice(key: str, options: Sequence[str], *, listed: bool = False) -> sel.SelectSelector:
    """Ask for one of some translated options."""
    mode = sel.SelectSelectorMode.LIST if listed else sel.SelectSelectorMode.DROPDOWN
    return sel.SelectSelector(
        sel.SelectSelectorConfig(options=list(options), translation_key=key, mode=mode)
    )


def values_of(
    hass: HomeAssistant, entity_id: str | None, *, multiple: bool = False
) -> sel.Selector[Any]:
    """Ask for values of an entity, from its own list if it has one."""
    state = hass.states.get(entity_id or "")
    options = [str(option) for option in (state and state.attributes.get("options")) or ()]
    if not options:
        return sel.TextSelector(sel.TextSelectorConfig(multiple=multiple))
    mode = sel.SelectSelectorMode.DROPDOWN
    return sel.SelectSelector(
        sel.SelectSelectorConfig(options=options, multiple=multiple, custom_value=True, mode=mode)
    )


def rows(key: str, fields: Sequence[Field]) -> Rows:
    """Ask for a list of items, each with these fields."""
    selector = Rows(
        sel.ObjectSelectorConfig(
            multiple=True,
            translation_key=key,
            fields={
                item.key: {"selector": item.selector, "required": not item.optional}
                for item in fields
            },
        )
    )
    selector.fields = fields
    return selector


FLAG = sel.BooleanSelector()
TIME = MinuteSelector()
DURATION = sel.DurationSelector(sel.DurationSelectorConfig(enable_second=False))
DAYS = sel.SelectSelector(
    sel.SelectSelectorConfig(
        options=WEEKDAYS,
        translation_key="weekdays",
        multiple=True,
        mode=sel.SelectSelectorMode.DROPDOWN,
    )
)
PERIOD = (Field("start", TIME), Field("end", TIME), Field("weekdays", DAYS, optional=True))
