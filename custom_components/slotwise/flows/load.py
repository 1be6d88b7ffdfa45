"""What the forms of all kinds of load share."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigSubentry,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.const import CONF_NAME
from homeassistant.helpers import entity_registry as er, selector as sel

from ..const import CONF_CONTROL, CONF_IMPORT_LIMIT_KW, CONF_SLOT_MINUTES, DOMAIN
from ..loads import CONTROLLERS
from .form import SWITCHES, Field, Form, FormError, entity
from .times import usable_minutes, with_clock_times

NAME = Field(CONF_NAME, sel.TextSelector())
CONTROL = Field(CONF_CONTROL, entity(SWITCHES), optional=True)


class LoadFlow(ConfigSubentryFlow, ABC):
    """One form to add a load, and the same to change it."""

    one_step = True

    def __init__(self) -> None:
        """Start with no answers."""
        self.title = ""
        self.data: dict[str, Any] = {}

    @abstractmethod
    def form(self) -> Form:
        """Return the questions."""

    @abstractmethod
    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Check the answers, raising FormError, and return what is to be stored."""

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Undo `to_stored`."""
        return stored

    @property
    def before(self) -> Mapping[str, Any]:
        """The load's settings, if it is being changed."""
        return self._get_reconfigure_subentry().data if self.source == SOURCE_RECONFIGURE else {}

    @property
    def others(self) -> list[ConfigSubentry]:
        """The site's other loads."""
        own_id = self.context.get("subentry_id")
        return [
            item for item in self._get_entry().subentries.values() if item.subentry_id != own_id
        ]

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Ask, check and go on."""
        form, values, error = self.form(), dict[str, Any](), None
        if self.before:
            values = {
                CONF_NAME: self._get_reconfigure_subentry().title,
                **self.to_answers({**self.before}),
            }
        if user_input is not None:
            values = form.answers(user_input, values)
            try:
                answers = with_clock_times(values)
                self.title = self._check_name(answers.pop(CONF_NAME, ""))
                self.data = self.to_stored(answers)
            except FormError as err:
                error = err
            else:
                return await self.async_next()
        return self.async_show_form(
            step_id="user",
            last_step=self.one_step,
            **form.show(values, error),
        )

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Show the same form, with today's answers filled in."""
        return await self.async_step_user(user_input)

    async def async_next(self) -> SubentryFlowResult:
        """Store the load, unless the kind has more to ask."""
        if self.source == SOURCE_RECONFIGURE:
            subentry = self._get_reconfigure_subentry()
            return self.async_update_and_abort(
                self._get_entry(), subentry, title=self.title, data=self.data
            )
        return self.async_create_entry(title=self.title, data=self.data)

    def _check_name(self, name: str) -> str:
        if not (name := name.strip()):
            raise FormError(CONF_NAME, "no_name")
        if any(other.title.casefold() == name.casefold() for other in self.others):
            raise FormError(CONF_NAME, "name_in_use")
        return name

    def check_free(self, field_key: str, entity_id: str | None) -> None:
        """Refuse an entity that another load drives, or that is Slotwise's own."""
        if entity_id is None:
            return
        registered = er.async_get(self.hass).async_get(entity_id)
        if registered is not None and registered.platform == DOMAIN:
            raise FormError(field_key, "own_entity", entity=entity_id)
        for other in self.others:
            if entity_id in CONTROLLERS[other.subentry_type].driven_entities(other.data):
                raise FormError(field_key, "entity_in_use", entity=entity_id)

    def check_power(self, field_key: str, power_kw: float) -> None:
        """Refuse a power that could never be switched on; it is often watts typed as kW."""
        limit_kw = self._get_entry().data.get(CONF_IMPORT_LIMIT_KW)
        if limit_kw is not None and power_kw > limit_kw:
            raise FormError(
                field_key, "above_limit", power=f"{power_kw:.3g}", limit=f"{limit_kw:g}"
            )

    def check_fits(self, field_key: str, minutes: float, start: str, end: str) -> None:
        """Refuse a time that is zero, or longer than the whole slots of its window."""
        if minutes < 1:
            raise FormError(field_key, "no_duration")
        usable = usable_minutes(start, end, self._get_entry().data[CONF_SLOT_MINUTES])
        if minutes > usable:
            raise FormError(
                field_key, "window_too_short", needed=f"{minutes:g}", usable=str(usable)
            )
