"""The form for an appliance."""

from typing import Any

from ...const import CONF_CONTROL, CONF_NOT_BEFORE, CONF_POWER_KW, CONF_READY_BY, CONF_WEEKDAYS
from ...devices.on_off import SWITCHES
from ...devices.presets.appliances import APPLIANCES
from ...helpers.timeline import MINUTE
from ...loads.appliance.profile import PRESETS, profile_of
from ...loads.appliance.settings import ApplianceSettings
from ..form import Answers, Field, Form, FormError
from ..pickers import entity, is_status
from ..selectors import DAYS, DURATION, FLAG, TIME, choice, number, rows
from ..times import to_duration, to_minutes
from .base import LoadFlow
from .fields import (
    BUDGET,
    CONTROL,
    NAME,
    POWER_ENTITY,
    START_ACTIONS,
    STATUS,
    control_details,
    domain_of,
    states_field,
)
from .steps import Steps

# A programme has to fit into the shortest horizon with room to move.
MAX_MINUTES = 8 * 60
ENERGY = Field("energy_kwh", number(0.01, 100, "kWh"), optional=True)
PHASE = (
    Field("minutes", number(1, MAX_MINUTES, "min")),
    Field(CONF_POWER_KW, number(0, 100, "kW")),
)


class ApplianceFlow(LoadFlow[ApplianceSettings]):
    """A preset gives the programme's shape; the user gives its length."""

    settings_type = ApplianceSettings
    presets = APPLIANCES

    def _appliances(self) -> dict[str, Any]:
        return {item.subentry_id: item for item in self.others if item.subentry_type == "cycle"}

    def steps(self, answers: Answers) -> Steps:
        """Ask what it is, how long it takes and when it is due."""
        main = [
            NAME,
            Field(
                "appliance", choice("appliance", [*PRESETS, "other"]), ApplianceSettings.appliance
            ),
            CONTROL,
            Field("duration", DURATION, {"hours": 3, "minutes": 0}),
            Field(CONF_READY_BY, TIME, ApplianceSettings.ready_by.isoformat()),
            *self.other_load_field("after", "cycle"),
        ]
        sections = {
            "schedule": [
                Field(CONF_NOT_BEFORE, TIME, optional=True),
                Field(CONF_WEEKDAYS, DAYS, optional=True),
                Field("runs", number(1, 12, step=1), ApplianceSettings.runs),
            ],
            "advanced": [
                ENERGY,
                Field("phases", rows("phases", PHASE), optional=True),
                Field("leave_on", FLAG, ApplianceSettings.leave_on),
            ],
            "control": [
                POWER_ENTITY,
                Field("loaded_entity", entity(["binary_sensor"]), optional=True),
                STATUS,
                START_ACTIONS,
                BUDGET,
            ],
        }
        return {"user": Form(main, sections), "details": Form(self._details(answers))}

    def _details(self, answers: Answers) -> list[Field]:
        described = answers.keys() & {ENERGY.key, "phases"}
        on_plug = domain_of(answers, CONF_CONTROL) in SWITCHES
        signalled = "loaded_entity" in answers and domain_of(answers, STATUS.key) == "sensor"
        door = entity(["binary_sensor", "sensor"], fits=is_status)
        return [
            ENERGY.when(answers.get("appliance") == "other" and not described),
            *control_details(self.hass, answers, stops=False),
            Field("capture", FLAG, ApplianceSettings.capture).when(
                on_plug and POWER_ENTITY.key in answers
            ),
            states_field(self.hass, answers, "ready_states", STATUS.key).when(signalled),
            Field("door_entity", door, optional=True).when(signalled),
        ]

    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Store the length in minutes."""
        duration_minutes = to_minutes(answers.pop("duration"))
        return answers | {"duration_minutes": duration_minutes, "runs": int(answers["runs"])}

    def check(self, settings: ApplianceSettings) -> None:
        """Check that the programme is known, fits its window and follows no circle."""
        self.check_control(settings, stops=False)
        measuring_plug = settings.control_domain in SWITCHES and settings.power_entity is not None
        if settings.capture and not measuring_plug:
            raise FormError("capture", "capture_needs_plug")
        if settings.ready_states and settings.status_entity is None:
            raise FormError("ready_states", "ready_needs_status")
        if settings.appliance == "cooker" and settings.can_be_started:
            raise FormError(CONF_CONTROL, "cooker_not_switched")
        if settings.appliance not in PRESETS and not (settings.energy_kwh or settings.phases):
            raise FormError("energy_kwh", "no_energy")
        if not 1 <= settings.duration_minutes <= MAX_MINUTES:
            raise FormError("duration", "programme_length", hours=str(MAX_MINUTES // 60))
        profile = profile_of(settings)
        minutes = profile.duration / MINUTE
        if abs(minutes - settings.duration_minutes) > 1:
            raise FormError("phases", "phases_differ", minutes=f"{minutes:g}")
        self.check_fits("duration", minutes * settings.runs, settings.opens_at, settings.ready_by)
        self.check_power("energy_kwh", max(kw for _, kw in profile.phases))
        appliances = self._appliances()
        leader = settings.after
        while leader in appliances:
            leader = appliances.pop(leader).data.get("after")
        if leader is not None and leader == self.context.get("subentry_id"):
            raise FormError("after", "circular_order")

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Forget an appliance to follow that has been removed."""
        if stored.get("after") not in self._appliances():
            stored.pop("after", None)
        return stored | {"duration": to_duration(stored["duration_minutes"])}
