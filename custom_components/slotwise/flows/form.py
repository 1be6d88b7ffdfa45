"""Forms whose answers are flat: steps and sections are layout, and not part of what is stored."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector as sel
import voluptuous as vol

from .pickers import Picker

type Answers = Mapping[str, Any]
# Counted in fields and closed sections.
FITS_A_SCREEN = 4
IN_SIGHT_AT_THE_END = 3
BLANK: tuple[object, ...] = (None, "", [])


@dataclass(frozen=True)
class Field:
    """One question. It must be answered unless it is optional."""

    key: str
    selector: sel.Selector[Any]
    default: Any = None
    optional: bool = False
    # False where the earlier answers make the question pointless.
    wanted: bool = True

    def when(self, wanted: object) -> Field:
        """Ask this only under a condition."""
        return replace(self, wanted=bool(wanted))

    def marker(self, values: Answers) -> Any:
        """Prefill by suggestion, since a default would come back when a field is cleared."""
        value = values.get(self.key, self.default)
        if not self.optional and value not in (None, ""):
            return vol.Required(self.key, default=value)
        marker = vol.Optional if self.optional else vol.Required
        return marker(self.key, description=None if value is None else {"suggested_value": value})

    def shown(self, hass: HomeAssistant, values: Answers) -> sel.Selector[Any]:
        """Return the selector, narrowed to the entities that fit."""
        if isinstance(self.selector, Picker):
            return self.selector.narrowed(hass, values.get(self.key))
        return self.selector


class FormError(Exception):
    """An answer cannot be used; `key` names the translated message."""

    def __init__(self, field_key: str, key: str, **placeholders: str) -> None:
        """Name the field and the cause."""
        super().__init__(key)
        self.field_key = field_key
        self.key = key
        self.placeholders = placeholders


class LenientSchema(vol.Schema):  # type: ignore[misc]
    """A schema that shows some fields, and accepts more."""

    def __init__(self, shown: Mapping[Any, Any], accepted: Mapping[Any, Any]) -> None:
        """Take both."""
        super().__init__(shown)
        self._accepted = vol.Schema(accepted)

    def __call__(self, data: Any) -> Any:
        """Validate the input."""
        return self._accepted(data)


@dataclass(frozen=True)
class Form:
    """One step: the main questions, then collapsed sections."""

    fields: Sequence[Field]
    sections: Mapping[str, Sequence[Field]] = field(default_factory=dict)

    @property
    def by_key(self) -> dict[str, Field]:
        """All of its questions."""
        groups = (self.fields, *self.sections.values())
        return {item.key: item for fields in groups for item in fields}

    def only(self, keep: Callable[[Field], bool]) -> Form:
        """Return it without some questions, and without the sections that this empties."""
        sections = {name: [*filter(keep, fields)] for name, fields in self.sections.items()}
        return Form(
            [*filter(keep, self.fields)],
            {name: fields for name, fields in sections.items() if fields},
        )

    def show(
        self,
        hass: HomeAssistant,
        values: Answers,
        error: FormError | None,
        *,
        other_fields: Collection[Field] = (),
        **placeholders: str,
    ) -> dict[str, Any]:
        """Return the arguments for `async_show_form`, with these answers filled in."""
        schema = {item.marker(values): item.shown(hass, values) for item in self.fields}
        wrong_key = error.field_key if error else None
        layout: dict[Any, Any] = dict(schema)
        for name, fields in self.sections.items():
            wrong = error is not None and any(item.key == error.field_key for item in fields)
            inner = vol.Schema({item.marker(values): item.shown(hass, values) for item in fields})
            layout[vol.Optional(name)] = section(inner, {"collapsed": not wrong})
            # The frontend shows an error only beside a top-level item.
            wrong_key = name if wrong else wrong_key
        places = ["base", wrong_key]
        if len(layout) > FITS_A_SCREEN:
            # Home Assistant's dialog stays where it was scrolled to, which is often its end.
            places.append([*layout][-IN_SIGHT_AT_THE_END].schema)
        return {
            "data_schema": LenientSchema(layout, self._accepted(values, other_fields)),
            "errors": dict.fromkeys(places, error.key) if error else {},
            "description_placeholders": placeholders | (error.placeholders if error else {}),
        }

    def _accepted(self, values: Answers, other_fields: Collection[Field]) -> dict[Any, Any]:
        """Accept any field in any section, since programs may go by an earlier layout."""
        fields = {item.key: item for item in other_fields} | self.by_key
        needed = {
            item.key
            for item in self.fields
            if not item.optional and values.get(item.key, item.default) is None
        }
        in_section = {vol.Optional(key): item.selector for key, item in fields.items()}
        at_top = {
            (vol.Required if key in needed else vol.Optional)(key): item.selector
            for key, item in fields.items()
        }
        return {**at_top, str: vol.Schema(in_section)}

    def answers(
        self, user_input: Answers, before: Answers, other_fields: Collection[Field] = ()
    ) -> dict[str, Any]:
        """Put the input over the earlier answers. A section that was not sent is unchanged."""
        sent = [*self.fields]
        for name in self.sections.keys() & user_input.keys():
            sent += self.sections[name]
        answers = {key: item.default for key, item in self.by_key.items()} | dict(before)
        answers |= {item.key: None for item in sent if item.optional}
        answers |= flattened(user_input, [*other_fields, *self.by_key.values()])
        # A list that was emptied is an answer, or its default would come back.
        lists = {item.key for item in (*other_fields, *self.by_key.values()) if item.default}
        return {
            key: value
            for key, value in answers.items()
            if value not in BLANK or (value == [] and key in lists)
        }


def flattened(user_input: Answers, fields: Collection[Field]) -> dict[str, Any]:
    """Take the answers out of their sections."""
    keys = {item.key for item in fields}
    answers: dict[str, Any] = {}
    for key, value in user_input.items():
        answers |= {key: value} if key in keys else value
    return answers
