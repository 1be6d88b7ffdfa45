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
from ...helpers.states import known_state
from ..form import DAYS, TIME, Field, Form, FormError, choice, entity, number, rows
from .base import CONTROL, NAME, POWER_ENTITY, STATES, LoadFlow, control_fields
from .presets import CHARGERS

DEPARTURE = (Field(CONF_WEEKDAYS, DAYS), Field(CONF_READY_BY, TIME))


class EvFlow(LoadFlow):
    """With a charge the car is charged to a target; without, by an amount."""

    presets = CHARGERS

    def form(self) -> Form:
        """Ask for the charger, the car and the departure."""
        return Form(
            [
                NAME,
                CONTROL,
                Field(CONF_POWER_KW, number(1, 100, "kW"), 11),
                Field(
                    "plug_entity",
                    entity(["binary_sensor", "sensor", "input_boolean"]),
                    optional=True,
                ),
                Field("level_entity", entity(["sensor", "number", "input_number"]), optional=True),
                Field("capacity_kwh", number(1, 300, "kWh"), 60),
                Field(CONF_TARGET_LEVEL, number(1, 100, PERCENTAGE, 1), 80),
                Field(CONF_READY_BY, TIME, "07:00:00"),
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
                    Field("phases", choice("supply", ["1", "3"]), "3"),
                    POWER_ENTITY,
                    Field(
                        "limit_entity", entity(["number", "sensor", "input_number"]), optional=True
                    ),
                    Field("losses_pct", number(0, 40, PERCENTAGE), 10),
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
        """Check that the need can be known, and that the charger can run."""
        stored: dict[str, Any] = answers | {"phases": int(answers["phases"])}
        self.check_control(stored, stops=True)
        self.check_free("current_entity", stored.get("current_entity"))
        self.check_states(stored, "plug_entity", "plugged_states")
        current = known_state(self.hass, stored.get("current_entity"))
        if (
            current
            and current.attributes.get("min", 0) > 0
            and not stored.keys() & {CONF_CONTROL, "start_actions"}
        ):
            raise FormError(CONF_CONTROL, "cannot_pause", entity=current.entity_id)
        if any(not item[CONF_WEEKDAYS] for item in stored.get("departures", ())):
            raise FormError("departures", "no_days")
        if (soc_id := stored.get("level_entity")) is None:
            if "energy_kwh" not in stored:
                raise FormError("energy_kwh", "no_need")
        else:
            self.check_soc(soc_id)
        if "limit_entity" in stored:
            self.check_soc(stored["limit_entity"], "limit_entity")
        self.check_extras(stored, "extra_level" if soc_id else "extra_kwh")
        least_kw = stored[CONF_POWER_KW]
        if stored.keys() & {"current_entity", "current_actions"}:
            least_kw = MIN_AMPS * VOLTS * stored["phases"] / 1000
            if least_kw > stored[CONF_POWER_KW]:
                raise FormError("phases", "below_least_current", power=f"{least_kw:.1f}")
        self.check_power(CONF_POWER_KW, least_kw)
        if CONF_NOT_BEFORE in stored:
            self.check_fits(CONF_NOT_BEFORE, 1, stored[CONF_NOT_BEFORE], stored[CONF_READY_BY])
        return stored

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Write the phases as an option."""
        return stored | {"phases": str(stored["phases"])}
