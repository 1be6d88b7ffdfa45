"""What the forms of all kinds of load share."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from datetime import time
from typing import Any

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigSubentry,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.const import CONF_NAME
from homeassistant.helpers import config_validation as cv, entity_registry as er, selector as sel
import voluptuous as vol

from ...const import (
    CONF_CONTROL,
    CONF_GRID_POWER,
    CONF_IMPORT_LIMIT_KW,
    CONF_POWER_ENTITY,
    CONF_SLOT_MINUTES,
    DOMAIN,
)
from ...devices.on_off import BUTTONS, SELECTS, SWITCHES
from ...devices.presets.preset import Preset
from ...devices.settings import Actions, OnOffSettings
from ...helpers.serialize import decode
from ...helpers.states import known_state, read_number
from ...loads import CONTROLLERS
from ...loads.controller import Controller
from ...loads.settings import ExtraSettings
from ..form import Field, Form, FormError, entity, number
from ..tariff import price_box
from ..times import usable_minutes, with_clock_times
from .prefill import device_filters, has_devices, prefill

NAME = Field(CONF_NAME, sel.TextSelector())
CONTROL = Field(CONF_CONTROL, entity([*SWITCHES, *SELECTS, *BUTTONS]), optional=True)
POWER_ENTITY = Field(CONF_POWER_ENTITY, entity(["sensor"], "power"), optional=True)
BUDGET = Field("daily_commands", number(4, 10_000, step=1), optional=True)
SHORTEST = [
    Field(key, number(0, 720, "min", 1), optional=True)
    for key in ("min_run_minutes", "min_pause_minutes")
]
STATES = sel.TextSelector(sel.TextSelectorConfig(multiple=True))


def control_fields(*, stops: bool) -> list[Field]:
    """Ask how to drive a load that has no plain switch, and how to see that it works."""
    stopping = ("off_option", "release_option", "stop_entity", "stop_actions")
    selectors: dict[str, sel.Selector[Any]] = {
        "on_option": sel.TextSelector(),
        "off_option": sel.TextSelector(),
        "release_option": sel.TextSelector(),
        "stop_entity": entity(BUTTONS),
        "start_actions": sel.ActionSelector(),
        "stop_actions": sel.ActionSelector(),
        "status_entity": entity(["sensor", "binary_sensor"]),
        "running_states": STATES,
    }
    wanted = [key for key in selectors if stops or key not in stopping]
    return [*(Field(key, selectors[key], optional=True) for key in wanted), BUDGET]


class LoadFlow[S](ConfigSubentryFlow, ABC):
    """One form to add a load, and the same to change it."""

    settings_type: type[S]
    one_step = True
    # Integrations whose devices can fill the form in.
    presets: Mapping[str, Preset] = {}

    def __init__(self) -> None:
        """Start with no answers."""
        self.title = ""
        self._prefilled: dict[str, Any] | None = None
        self.data: dict[str, Any] = {}

    @abstractmethod
    def form(self) -> Form:
        """Return the questions."""

    @abstractmethod
    def check(self, settings: S) -> None:
        """Raise FormError if the settings cannot be used."""

    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Put the answers into the form in which they are stored, which may raise FormError."""
        return answers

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
        if self._prefilled is None and not self.before and has_devices(self.hass, self.presets):
            return await self.async_step_device()
        form = self.form()
        values = self._prefilled or {}
        error = None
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
                self.check(decode(self.settings_type, self.data))
            except FormError as err:
                error = err
            else:
                return await self.async_next()
        return self.async_show_form(
            step_id="user",
            last_step=self.one_step,
            **form.show(values, error),
        )

    async def async_step_device(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Offer to fill the form in from a device of an integration that we know."""
        error = None
        if user_input is not None:
            device_id = user_input.get("device_id")
            prefilled = prefill(self.hass, self.presets, device_id)
            if prefilled or not device_id:
                self._prefilled = prefilled
                return await self.async_step_user()
            error = FormError("device_id", "device_lacks_controls")
        known = sel.DeviceSelectorConfig(filter=device_filters(self.hass, self.presets))
        form = Form([Field("device_id", sel.DeviceSelector(known), optional=True)])
        return self.async_show_form(step_id="device", last_step=False, **form.show({}, error))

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

    def other_load_field(self, key: str, *kinds: str, multiple: bool = False) -> list[Field]:
        """Ask for another load of some kind, if there is any."""
        options = [
            sel.SelectOptionDict(value=item.subentry_id, label=item.title)
            for item in self.others
            if item.subentry_type in kinds
        ]
        mode = sel.SelectSelectorMode.LIST if multiple else sel.SelectSelectorMode.DROPDOWN
        selector = sel.SelectSelector(
            sel.SelectSelectorConfig(options=options, mode=mode, multiple=multiple)
        )
        return [Field(key, selector, optional=not multiple)] if options else []

    def _check_name(self, name: str) -> str:
        if not (name := name.strip()):
            raise FormError(CONF_NAME, "no_name")
        if any(other.title.casefold() == name.casefold() for other in self.others):
            raise FormError(CONF_NAME, "name_in_use")
        return name

    def check_free(self, field_key: str, entity_id: str | None) -> None:
        """Refuse an entity that is disabled, another load's or Slotwise's own."""
        if entity_id is None:
            return
        registered = er.async_get(self.hass).async_get(entity_id)
        if registered is not None and registered.platform == DOMAIN:
            raise FormError(field_key, "own_entity", entity=entity_id)
        if registered is not None and registered.disabled:
            raise FormError(field_key, "entity_disabled", entity=entity_id)
        for other in self.others:
            kind = CONTROLLERS.get(other.subentry_type)
            if kind and entity_id in _driven_entities(kind, other):
                raise FormError(field_key, "entity_in_use", entity=entity_id)

    def check_control(self, settings: OnOffSettings, *, stops: bool) -> None:
        """Check that there is one whole way to start the load, and to stop it if need be."""
        self.check_free(CONF_CONTROL, settings.control_entity)
        self.check_free("stop_entity", settings.stop_entity)
        domain = settings.control_domain
        if domain and settings.start_actions is not None:
            raise FormError("start_actions", "two_ways")
        if domain in SELECTS:
            self._check_options(settings, stops=stops)
        elif stops and domain not in SWITCHES:
            can_stop = settings.stop_entity is not None or settings.stop_actions is not None
            if settings.can_be_started != can_stop:
                raise FormError("stop_actions", "start_and_stop")
        self.check_actions("start_actions", settings.start_actions)
        self.check_actions("stop_actions", settings.stop_actions)
        self.check_states("running_states", settings.status_entity, settings.running_states)

    def _check_options(self, settings: OnOffSettings, *, stops: bool) -> None:
        state = known_state(self.hass, settings.control_entity)
        options = state.attributes.get("options") if state else None
        for key, option, needed in (
            ("on_option", settings.on_option, True),
            ("off_option", settings.off_option, stops),
            ("release_option", settings.release_option, False),
        ):
            missing = needed and option is None
            unknown = option is not None and options and option not in options
            if missing or unknown:
                raise FormError(key, "unknown_option", options=", ".join(options or "?"))

    def check_actions(self, field_key: str, actions: Actions) -> None:
        """Refuse a sequence of actions that is malformed."""
        if actions is None:
            return
        try:
            cv.SCRIPT_SCHEMA(actions)
        except vol.Invalid as err:
            raise FormError(field_key, "bad_actions", detail=str(err)) from err

    def check_soc(self, entity_id: str, field_key: str = "level_entity") -> None:
        """Refuse a sensor for the state of charge that shows no percentage."""
        soc_pct = read_number(self.hass, entity_id)
        if known_state(self.hass, entity_id) and (soc_pct is None or not 0 <= soc_pct <= 100):
            raise FormError(field_key, "not_a_level", entity=entity_id)

    def extra_fields(self, *amounts: Field) -> list[Field]:
        """Ask what the load takes beyond its need, below which price, and from measured sun."""
        return [
            *amounts,
            Field("extra_price", price_box(self.hass, 0), optional=True),
            Field("follow_surplus", sel.BooleanSelector(), optional=True),
        ]

    def check_extras(self, settings: ExtraSettings, amount_key: str, amount: float | None) -> None:
        """Insist on an amount with its price, and on a meter for following the surplus."""
        if (amount is None) != (settings.extra_price is None):
            raise FormError(amount_key, "amount_and_price")
        if settings.follow_surplus and CONF_GRID_POWER not in self._get_entry().data:
            raise FormError("follow_surplus", "no_grid_meter")

    def check_states(self, field_key: str, entity_id: str | None, states: Sequence[str]) -> None:
        """Insist on knowing what the values of a status sensor mean."""
        if entity_id is not None and entity_id.startswith("sensor.") and not states:
            raise FormError(field_key, "no_states", entity=entity_id)

    def check_power(self, field_key: str, power_kw: float) -> None:
        """Refuse a power that could never be switched on; it is often watts typed as kW."""
        limit_kw = self._get_entry().data.get(CONF_IMPORT_LIMIT_KW)
        if limit_kw is not None and power_kw > limit_kw:
            raise FormError(
                field_key, "above_limit", power=f"{power_kw:.3g}", limit=f"{limit_kw:g}"
            )

    def check_fits(self, field_key: str, minutes: float, start: time, end: time) -> None:
        """Refuse a time that is zero, or longer than the whole slots of its window."""
        if minutes < 1:
            raise FormError(field_key, "no_duration")
        usable = usable_minutes(start, end, self._get_entry().data[CONF_SLOT_MINUTES])
        if minutes > usable:
            raise FormError(
                field_key, "window_too_short", needed=f"{minutes:g}", usable=str(usable)
            )


def _driven_entities(kind: type[Controller], subentry: ConfigSubentry) -> list[str]:
    """Return the entities that a load drives; none, if its settings are damaged."""
    try:
        return decode(kind.settings_type, subentry.data).driven_entities
    except ValueError:
        return []
