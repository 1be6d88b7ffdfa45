"""The way through a load's steps, which all kinds share."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from copy import deepcopy
from types import MappingProxyType
from typing import Any

from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigSubentry, SubentryFlowResult
from homeassistant.const import CONF_NAME
from homeassistant.helpers import selector as sel

from ...const import CONF_CONTROL, CONF_WATCH
from ...devices.presets.preset import Preset
from ...helpers.serialize import decode
from ...helpers.wiring import ALL_PHASES, PHASE_NAMES, Wiring
from ...loads import CONTROLLERS
from ..form import BLANK, Answers, Field, Form, FormError, flattened
from ..plausibility import Plausibility
from ..selectors import choice
from ..times import with_clock_times
from .checks import LoadChecks
from .prefill import device_filters, known_devices, prefill, siblings
from .steps import Steps, all_fields, asked
from .summary import async_summary

FIRST_STEP = "user"


class LoadFlow[S](LoadChecks, ABC):
    """A few short steps to add a load, and the same to change it."""

    settings_type: type[S]
    # Integrations whose devices can fill the form in.
    presets: Mapping[str, Preset] = {}

    def __init__(self) -> None:
        """Start with no answers."""
        self.title = ""
        self.data: dict[str, Any] = {}
        self.plausibility = Plausibility()
        self._prefilled: dict[str, Any] | None = None
        self._answers: dict[str, Any] = {}
        self._found: dict[str, str] = {}
        self._step_id = FIRST_STEP
        self._form = Form([])
        self._showed_error = False

    @abstractmethod
    def steps(self, answers: Answers) -> Steps:
        """Return the steps in order: `user`, and any of `details` and `need`."""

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

    def _steps(self) -> Steps:
        """Add what every kind asks: its phase, and what else the control's device has."""
        steps = self.steps(self._answers)
        fields = all_fields(steps)
        found = Form([fields[key] for key in self._found])
        first = steps[FIRST_STEP]
        if self._subentry_type in CONTROLLERS:
            phases = Wiring.of(self._get_entry().data).guarded_phases
            phase = Field(
                "phase", choice("phase", [*(phases or PHASE_NAMES), ALL_PHASES]), optional=True
            )
            first = Form(first.fields, {**first.sections, "wiring": [phase.when(phases)]})
        later = {name: form for name, form in steps.items() if name != FIRST_STEP}
        return {FIRST_STEP: first, "found": found, **later}

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Begin, with today's settings or a device's filled in."""
        if user_input is not None:
            return await self._async_answered(user_input)
        if self._prefilled is None and not self.before and known_devices(self.hass, self.presets):
            return await self.async_step_device()
        self._answers = dict(self._prefilled or {})
        if self.before:
            title = self._get_reconfigure_subentry().title
            self._answers = {CONF_NAME: title, **self.to_answers(deepcopy({**self.before}))}
        return self._show(FIRST_STEP)

    async_step_reconfigure = async_step_user

    async def async_step_details(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Take a later step's answers, or show it again."""
        if user_input is None:
            return self._show(self._step_id)
        return await self._async_answered(user_input)

    # Each has a name of its own for the sake of its text.
    async_step_found = async_step_details
    async_step_need = async_step_details

    def _show(self, step_id: str, error: FormError | None = None) -> SubentryFlowResult:
        steps = self._steps()
        self._step_id = step_id
        self._showed_error = error is not None
        self._form = asked(steps, self._answers, error.field_key if error else None)[step_id]
        values = self._found | self._answers if step_id == "found" else self._answers
        shown = self._form.show(self.hass, values, error, other_fields=all_fields(steps).values())
        return self.async_show_form(step_id=step_id, last_step=False, **shown)

    async def _async_answered(self, user_input: Answers) -> SubentryFlowResult:
        """Go on to the next step, or back to the one whose answer is wrong."""
        fields = all_fields(self._steps())
        before = self._answers
        self._answers = self._form.answers(user_input, before, fields.values())
        # There is no way back in a dialog, so a step that cannot be answered leads there.
        is_stuck = self._showed_error and self._answers == before
        # A program may send the whole form at once.
        given = flattened(user_input, fields.values())
        complete = self._step_id == FIRST_STEP and not given.keys() <= self._form.by_key.keys()
        if self._step_id == FIRST_STEP and not (self.before or self._prefilled or complete):
            found = siblings(self.hass, self._answers.get(CONF_CONTROL))
            self._found = {
                key: found[key] for key in found if key in fields and key not in self._answers
            }
        error = self._first_error()
        order = [*self._steps()]
        steps = asked(self._steps(), self._answers, error.field_key if error else None)
        later = [name for name in steps if order.index(name) > order.index(self._step_id)]
        holders = [name for name in steps if error and error.field_key in steps[name].by_key]
        if later and not complete and (error is None or {*holders} & {*later}):
            return self._show(later[0])
        if error is None:
            return await self.async_next()
        if is_stuck:
            return self._show(FIRST_STEP, error)
        if self._step_id in holders:
            return self._show(self._step_id, error)
        return self._show(holders[0] if holders else FIRST_STEP, error)

    def _first_error(self) -> FormError | None:
        """Check all answers, with defaults for those that are still to come."""
        fields = all_fields(self._steps())
        given = {key: item.default for key, item in fields.items()} | self._answers
        given = {key: value for key, value in given.items() if value not in BLANK}
        answers = with_clock_times(deepcopy(given))
        stored = self.to_answers(deepcopy({**self.before})) if self.before else {}
        try:
            self.plausibility.check(self.hass, fields.values(), answers, stored)
            self.title = self.check_name(answers.pop(CONF_NAME, ""))
            self.data = self.to_stored(answers)
            self.check(decode(self.settings_type, self.data))
        except FormError as err:
            return err
        return None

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
        return self.async_show_form(
            step_id="device", last_step=False, **form.show(self.hass, {}, error)
        )

    async def async_next(self) -> SubentryFlowResult:
        """Store a change, or sum a new load up. A kind may have more to ask first."""
        if self.source == SOURCE_RECONFIGURE:
            return await self.async_step_save()
        return await self.async_step_summary()

    async def async_step_summary(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Show the first plan, before anything is switched."""
        subentry = ConfigSubentry(
            data=MappingProxyType(self.data),
            subentry_type=self._subentry_type,
            title=self.title,
            unique_id=None,
        )
        summary = await async_summary(self.hass, self._get_entry(), subentry)
        return self.async_show_menu(
            step_id="summary",
            menu_options=["save", "watch"],
            description_placeholders={"summary": summary},
        )

    async def async_step_watch(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Store the load, to be planned but not switched."""
        self.data[CONF_WATCH] = True
        return await self.async_step_save()

    async def async_step_save(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Store the load."""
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
