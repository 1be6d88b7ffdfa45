"""The form for a car and its charger."""

from typing import Any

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
from ...devices.current import MIN_AMPS, VOLTS
from ...devices.presets.chargers import CHARGERS
from ...helpers.states import known_state, read_number, to_number
from ...loads.ev.settings import EvSettings
from ..form import DAYS, TIME, Field, Form, FormError, choice, entity, number, rows
from .base import CONTROL, NAME, POWER_ENTITY, STATES, LoadFlow, control_fields

DEPARTURE = (Field(CONF_WEEKDAYS, DAYS), Field(CONF_READY_BY, TIME))
# What such chargers are sold as. No whole current gives that on three phases.
ONE_PHASE_32_A_KW = (7.2, 7.5)


class EvFlow(LoadFlow[EvSettings]):
    """The form of a car and its charger.

    With its state of charge it is charged to a target; without, by an amount.
    """

    settings_type = EvSettings
    presets = CHARGERS

    def form(self) -> Form:
        """Ask for the charger, the car and the departure."""
        return Form(
            [
                NAME,
                CONTROL,
                Field(CONF_POWER_KW, number(1, 100, "kW"), EvSettings.power_kw),
                Field(
                    "plug_entity",
                    entity(["binary_sensor", "sensor", "input_boolean"]),
                    optional=True,
                ),
                Field("level_entity", entity(["sensor", "number", "input_number"]), optional=True),
                Field("capacity_kwh", number(1, 300, "kWh"), EvSettings.capacity_kwh),
                Field(CONF_TARGET_LEVEL, number(1, 100, PERCENTAGE, 1), EvSettings.target_pct),
                Field(CONF_READY_BY, TIME, EvSettings.ready_by.isoformat()),
            ],
            {
                "schedule": [
                    Field("energy_kwh", number(0.1, 300, "kWh"), optional=True),
                    Field(CONF_WEEKDAYS, DAYS, optional=True),
                    Field("departures", rows("departures", DEPARTURE), optional=True),
                    Field(CONF_NOT_BEFORE, TIME, optional=True),
                    Field("min_level", number(1, 100, PERCENTAGE, 1), optional=True),
                ],
                "extras": self.extra_fields(
                    Field("extra_level", number(1, 100, PERCENTAGE, 1), optional=True),
                    Field("extra_kwh", number(0.1, 300, "kWh"), optional=True),
                ),
                "advanced": [
                    Field("current_entity", entity(["number", "input_number"]), optional=True),
                    Field("phases", choice("supply", ["1", "3"]), optional=True),
                    POWER_ENTITY,
                    Field(
                        "limit_entity", entity(["number", "sensor", "input_number"]), optional=True
                    ),
                    Field("losses_pct", number(0, 40, PERCENTAGE), EvSettings.losses_pct),
                    Field("plugged_states", STATES, optional=True),
                    Field(
                        "home_entity", entity(["device_tracker", "binary_sensor"]), optional=True
                    ),
                ],
                "control": [
                    *control_fields(stops=True),
                    Field("current_actions", sel.ActionSelector(), optional=True),
                ],
            },
        )

    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Store the phases as a number."""
        return answers | {"phases": int(answers.get("phases") or self._phases(answers))}

    def _phases(self, answers: dict[str, Any]) -> int:
        """Tell the supply from the power, and ask where either could give that."""
        power_kw = answers[CONF_POWER_KW]
        if power_kw > ONE_PHASE_32_A_KW[1]:
            return 3
        if power_kw < 3 * MIN_AMPS * VOLTS / 1000:
            return 1
        if not answers.keys() & {"current_entity", "current_actions"}:
            return EvSettings.phases
        current = known_state(self.hass, answers.get("current_entity"))
        most_amps = to_number(current.attributes.get("max")) if current else None
        if most_amps is not None and most_amps + 1 < power_kw * 1000 / VOLTS:
            return 3
        if power_kw >= ONE_PHASE_32_A_KW[0]:
            return 1
        raise FormError("phases", "which_supply", power=f"{power_kw:g}")

    def check(self, settings: EvSettings) -> None:
        """Check that the charger can run, and that the need can be known."""
        self._check_charger(settings)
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

    def _check_charger(self, settings: EvSettings) -> None:
        self.check_control(settings, stops=True)
        self.check_actions("current_actions", settings.current_actions)
        self.check_free("current_entity", settings.current_entity)
        self.check_states("plugged_states", settings.plug_entity, settings.plugged_states)
        current = known_state(self.hass, settings.current_entity)
        if current and current.attributes.get("min", 0) > 0 and not settings.can_be_started:
            raise FormError(CONF_CONTROL, "cannot_pause", entity=current.entity_id)

    def _check_least_power(self, settings: EvSettings) -> None:
        least_kw = settings.power_kw
        if settings.has_current:
            least_kw = MIN_AMPS * VOLTS * settings.phases / 1000
            if least_kw > settings.power_kw:
                raise FormError("phases", "below_least_current", power=f"{least_kw:.1f}")
        self.check_power(CONF_POWER_KW, least_kw)

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Write the phases as an option."""
        return stored | {"phases": str(stored["phases"])}
