"""Forms whose answers are flat: sections are layout, and not part of what is stored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from homeassistant.const import WEEKDAYS
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector as sel
import voluptuous as vol


@dataclass(frozen=True)
class Field:
    """One question. It must be answered unless it is optional."""

    key: str
    selector: sel.Selector[Any]
    default: Any = None
    optional: bool = False

    def marker(self, values: Mapping[str, Any]) -> Any:
        """Prefill by suggestion, since a default would come back when a field is cleared."""
        value = values.get(self.key, self.default)
        if self.optional or value is None:
            marker = vol.Optional if self.optional else vol.Required
            return marker(
                self.key, description=None if value is None else {"suggested_value": value}
            )
        return vol.Required(self.key, default=value)


class FormError(Exception):
    """An answer cannot be used; `key` names the translated message."""

    def __init__(self, field_key: str, key: str, **placeholders: str) -> None:
        """Name the field and the cause."""
        super().__init__(key)
        self.field_key = field_key
        self.key = key
        self.placeholders = placeholders


@dataclass(frozen=True)
class Form:
    """The main questions, then collapsed sections."""

    fields: Sequence[Field]
    sections: Mapping[str, Sequence[Field]] = field(default_factory=dict)

    def show(
        self, values: Mapping[str, Any], error: FormError | None, **placeholders: str
    ) -> dict[str, Any]:
        """Return the arguments for `async_show_form`, with these answers filled in."""
        schema: dict[Any, Any] = {item.marker(values): item.selector for item in self.fields}
        errors = {error.field_key: error.key} if error else {}
        for name, fields in self.sections.items():
            wrong = error is not None and any(item.key == error.field_key for item in fields)
            inner = vol.Schema({item.marker(values): item.selector for item in fields})
            schema[vol.Optional(name)] = section(inner, {"collapsed": not wrong})
            if error and wrong:
                # The frontend shows an error only beside a top-level item.
                errors = {name: error.key}
        return {
            "data_schema": vol.Schema(schema),
            "errors": errors,
            "description_placeholders": placeholders | (error.placeholders if error else {}),
        }

    def answers(self, user_input: Mapping[str, Any], before: Mapping[str, Any]) -> dict[str, Any]:
        """Flatten the input and drop what is empty. A section that was not sent is unchanged."""
        answers = {key: value for key, value in user_input.items() if key not in self.sections}
        for name, fields in self.sections.items():
            unchanged = {item.key: before.get(item.key, item.default) for item in fields}
            answers |= user_input.get(name, unchanged)
        return {key: value for key, value in answers.items() if value not in (None, "", [])}


def number(
    low: float | None, high: float, unit: str | None = None, step: float | None = None
) -> sel.NumberSelector:
    """Ask for a number in a box."""
    config = sel.NumberSelectorConfig(max=high, step=step or "any", mode=sel.NumberSelectorMode.BOX)
    if low is not None:
        config["min"] = low
    if unit:
        config["unit_of_measurement"] = unit
    return sel.NumberSelector(config)


def choice(key: str, options: Sequence[str], *, listed: bool = False) -> sel.SelectSelector:
    """Ask for one of some translated options."""
    mode = sel.SelectSelectorMode.LIST if listed else sel.SelectSelectorMode.DROPDOWN
    return sel.SelectSelector(
        sel.SelectSelectorConfig(options=list(options), translation_key=key, mode=mode)
    )


def entity(
    domains: Sequence[str], device_class: str | list[str] | None = None, *, multiple: bool = False
) -> sel.EntitySelector:
    """Ask for an entity."""
    wanted = sel.EntityWithDeviceFilterSelectorConfig(domain=list(domains))
    if device_class:
        wanted["device_class"] = device_class
    return sel.EntitySelector(sel.EntitySelectorConfig(filter=wanted, multiple=multiple))


def rows(key: str, fields: Sequence[Field]) -> sel.ObjectSelector:
    """Ask for a list of items, each with these fields."""
    return sel.ObjectSelector(
        sel.ObjectSelectorConfig(
            multiple=True,
            translation_key=key,
            fields={
                item.key: {"selector": item.selector, "required": not item.optional}
                for item in fields
            },
        )
    )


class MinuteSelector(sel.TimeSelector):
    """A time without seconds, which the frontend offers but the schema has no option for."""

    def serialize(self) -> Any:
        """Add the frontend's option."""
        return {"selector": {"time": {"no_second": True}}}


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
