"""The form for a car and its charger."""

from typing import Any

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import PERCENTAGE
from homeassistant.helpers import selector as sel

from ...const import (
    CONF_CONTROL,
    CONF_NOT_BEFORE,
    CONF_POWER_KW,
    CONF_READY_BY,
    CONF_TARGET_LEVEL,
    CONF_WEEKDAYS,
)
from ...devices.current import MIN_AMPS
from ...devices.dispatches import PLANNED
from ...devices.power_number import NUMBERS
from ...devices.presets.chargers import CHARGERS
from ...helpers.states import known_state, read_number, to_number
from ...loads.controller import TOLERANCE_KW
from ...loads.ev.settings import EvSettings, charger_of, starter_of
from ..form import Answers, Field, Form, FormError
from ..pickers import entity, is_current, is_level
from ..selectors import DAYS, TIME, choice, number, rows
from .base import LoadFlow
from .ev_phases import PHASE_ACTIONS, PHASE_SWITCH, check_switching, switching_fields
from .ev_sharing import PLUG, check_identity, check_same_charger, sharing_form
from .fields import (
    BUDGET,
    CONTROL,
    NAME,
    POWER_ENTITY,
    START_ACTIONS,
    STATUS,
    STOP_ACTIONS,
    control_details,
    extra_fields,
    states_field,
)
from .steps import Steps

LEVEL = entity(["sensor", *NUMBERS], fits=is_level)
CURRENT_KEYS = frozenset({"current_entity", "current_actions"})
DEPARTURE = (Field(CONF_WEEKDAYS, DAYS), Field(CONF_READY_BY, TIME))
# Chargers of 32 A on one phase are sold as 7.2 to 7.5 kW, which no whole current gives on three.
ONE_PHASE_AMPS = (31.3, 32.7)


def _unasked(form: Form) -> Form:
    """Keep a step's answers, but ask for none."""
    sections = {name: [item.when(False) for item in items] for name, items in form.sections.items()}
    return Form([item.when(False) for item in form.fields], sections)


class EvFlow(LoadFlow[EvSettings]):
    """The form of a car and its charger.

    With its state of charge it is charged to a target; without, by an amount.
    """

    settings_type = EvSettings
    presets = CHARGERS
    async_step_sharing = LoadFlow.async_step_details

    @property
    def partners(self) -> list[ConfigSubentry]:
        """The other cars on the same charger."""
        charger = charger_of(self._answers)
        cars = (other for other in self.others if other.subentry_type == self._subentry_type)
        return [other for other in cars if charger and charger_of(other.data) == charger]

    def steps(self, answers: Answers) -> Steps:
        """Ask for the charger and the car, and then for what these call for."""
        may_have_three = self.wiring.phases in (None, 3)
        main = [
            NAME,
            CONTROL,
            Field(CONF_POWER_KW, number(1, 100, "kW"), EvSettings.power_kw),
            Field("plug_entity", PLUG, optional=True),
            Field("level_entity", LEVEL, optional=True),
            Field(CONF_READY_BY, TIME, EvSettings.ready_by.isoformat()),
        ]
        advanced = [
            Field("current_entity", entity(NUMBERS, fits=is_current), optional=True),
            POWER_ENTITY,
            PHASE_SWITCH.when(may_have_three),
            Field("limit_entity", LEVEL, optional=True),
            Field("losses_pct", number(0, 40, PERCENTAGE), EvSettings.losses_pct),
            Field("home_entity", entity(["device_tracker", "binary_sensor"]), optional=True),
        ]
        current_actions = Field("current_actions", sel.ActionSelector(), optional=True)
        control = [
            STATUS,
            START_ACTIONS,
            STOP_ACTIONS,
            current_actions,
            PHASE_ACTIONS.when(may_have_three),
            BUDGET,
            Field("dispatch_entity", entity(["binary_sensor", "sensor"]), optional=True),
        ]
        supply = Field("phases", choice("supply", ["1", "3"]), optional=True)
        driven = "dispatch_entity" not in answers
        details = [
            *control_details(self.hass, answers, stops=True),
            states_field(self.hass, answers, "plugged_states", "plug_entity"),
            supply.when(answers.keys() & CURRENT_KEYS and may_have_three),
        ]
        switching = switching_fields(self.hass, answers, possible=may_have_three and driven)
        return {
            "user": Form(main, {"advanced": advanced, "control": control}),
            "details": Form(details, {"switching": switching}),
            "sharing": sharing_form(self.hass, answers, shared=bool(self.partners)),
            "need": self._need(answers) if driven else _unasked(self._need(answers)),
        }

    def _need(self, answers: Answers) -> Form:
        has_level = "level_entity" in answers
        level_is_shown = has_level and read_number(self.hass, answers["level_entity"]) != 0
        percent = number(1, 100, PERCENTAGE, 1)
        energy = Field("energy_kwh", number(0.1, 300, "kWh"), optional=True)
        main = [
            Field("capacity_kwh", number(1, 300, "kWh"), EvSettings.capacity_kwh).when(has_level),
            Field(CONF_TARGET_LEVEL, percent, EvSettings.target_pct).when(has_level),
            energy.when(not level_is_shown),
        ]
        schedule = [
            energy.when(level_is_shown),
            Field(CONF_WEEKDAYS, DAYS, optional=True),
            Field("departures", rows("departures", DEPARTURE), optional=True),
            Field(CONF_NOT_BEFORE, TIME, optional=True),
            Field("late_minutes", number(1, 720, "min", 1), optional=True),
            Field("min_level", percent, optional=True).when(has_level),
        ]
        extras = extra_fields(
            self.hass,
            Field("extra_level", percent, optional=True).when(has_level),
            Field("extra_kwh", number(0.1, 300, "kWh"), optional=True).when(not has_level),
        )
        return Form(main, {"schedule": schedule, "extras": extras})

    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Store the phases as a number."""
        if not answers.get("guest"):
            # Or the question would count as answered, and be shown to a car that is alone.
            answers.pop("guest", None)
        return answers | {"phases": int(answers.get("phases") or self._phases(answers))}

    def _phases(self, answers: dict[str, Any]) -> int:
        """Tell the supply from the power, and ask where either could give that."""
        wiring = self.wiring
        power_kw = answers[CONF_POWER_KW]
        one_phase_amps = power_kw / wiring.kw_per_amp(1)
        if wiring.phases not in (None, 3) or power_kw < MIN_AMPS * wiring.kw_per_amp(3):
            return 1
        if one_phase_amps > ONE_PHASE_AMPS[1]:
            return 3
        if not answers.keys() & CURRENT_KEYS:
            return EvSettings.phases
        current = known_state(self.hass, answers.get("current_entity"))
        most_amps = to_number(current.attributes.get("max")) if current else None
        if most_amps is not None and most_amps + 1 < one_phase_amps:
            return 3
        if one_phase_amps >= ONE_PHASE_AMPS[0]:
            return 1
        raise FormError("phases", "which_supply", power=f"{power_kw:g}")

    def check(self, settings: EvSettings) -> None:
        """Check that the charger can run, and that the need can be known."""
        self._check_not_shared_with_supplier()
        if settings.dispatch_entity is not None:
            self._check_supplier(settings, settings.dispatch_entity)
            return
        if not self.before:
            # Cars that are there already can only be changed one after the other.
            check_same_charger(self.data, self.partners)
        self._check_charger(settings)
        check_identity(self, settings)
        if any(not item.weekdays for item in settings.departures):
            raise FormError("departures", "no_days")
        if settings.soc_entity is None and settings.energy_kwh is None:
            raise FormError("energy_kwh", "no_need")
        if read_number(self.hass, settings.soc_entity) == 0 and settings.energy_kwh is None:
            raise FormError("energy_kwh", "level_is_zero", entity=settings.soc_entity or "")
        if settings.limit_entity is not None:
            self.check_soc(settings.limit_entity, "limit_entity")
        if settings.soc_entity is None:
            self.check_extras(settings, "extra_kwh", settings.extra_kwh)
        else:
            self.check_soc(settings.soc_entity)
            self.check_extras(settings, "extra_level", settings.extra_pct)
        self._check_least_power(settings)
        if settings.not_before is not None:
            self.check_fits(CONF_NOT_BEFORE, 1, settings.not_before, settings.ready_by)

    def _check_not_shared_with_supplier(self) -> None:
        """Refuse what would command a supplier's car through another on its charger."""
        starter = starter_of(self.data)
        for other in self.others if starter else ():
            has_supplier = "dispatch_entity" in {*self.data, *other.data}
            if has_supplier and starter_of(other.data) == starter:
                raise FormError(CONF_CONTROL, "supplier_shares", name=other.title)

    def _check_supplier(self, settings: EvSettings, entity_id: str) -> None:
        self.check_states("plugged_states", settings.plug_entity, settings.plugged_states)
        self.check_states("running_states", settings.status_entity, settings.running_states)
        state = known_state(self.hass, entity_id)
        if state is not None and PLANNED not in state.attributes:
            raise FormError("dispatch_entity", "no_dispatches", entity=entity_id)

    def _check_charger(self, settings: EvSettings) -> None:
        self.check_control(settings, stops=True)
        self.check_actions("current_actions", settings.current_actions)
        self.check_free("current_entity", settings.current_entity)
        self.check_states("plugged_states", settings.plug_entity, settings.plugged_states)
        check_switching(self, settings)
        current = known_state(self.hass, settings.current_entity)
        if current and current.attributes.get("min", 0) > 0 and not settings.can_be_started:
            raise FormError(CONF_CONTROL, "cannot_pause", entity=current.entity_id)

    def _check_least_power(self, settings: EvSettings) -> None:
        least_kw = settings.power_kw
        if settings.has_current:
            phases = settings.phases_on(self.wiring)
            least_kw = MIN_AMPS * self.wiring.kw_per_amp(phases, settings.phase)
            if least_kw > settings.power_kw + TOLERANCE_KW:
                raise FormError("phases", "below_least_current", power=f"{least_kw:.1f}")
        self.check_power(CONF_POWER_KW, least_kw)

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Write the phases as an option, where they matter or do not follow from the power."""
        phases = stored.pop("phases")
        if self.wiring.phases not in (None, 3):
            return stored
        if stored.keys() & CURRENT_KEYS or phases != self._phases(stored):
            stored["phases"] = str(phases)
        return stored
