"""The form for an appliance."""

from typing import Any

from homeassistant.helpers import selector as sel

from ...const import CONF_CONTROL, CONF_NOT_BEFORE, CONF_POWER_KW, CONF_READY_BY, CONF_WEEKDAYS
from ...devices.on_off import SWITCHES
from ...helpers.timeline import MINUTE
from ...loads.appliance.profile import PRESETS, profile_of
from ..form import DAYS, DURATION, TIME, Field, Form, FormError, choice, entity, number, rows
from ..times import to_duration, to_minutes
from .base import CONTROL, NAME, POWER_ENTITY, LoadFlow, control_fields
from .presets import APPLIANCES

# A programme has to fit into the shortest horizon with room to move.
MAX_MINUTES = 8 * 60
PHASE = (
    Field("minutes", number(1, MAX_MINUTES, "min")),
    Field(CONF_POWER_KW, number(0, 100, "kW")),
)


class ApplianceFlow(LoadFlow):
    """A preset gives the programme's shape; the user gives its length."""

    presets = APPLIANCES

    def _appliances(self) -> dict[str, Any]:
        return {item.subentry_id: item for item in self.others if item.subentry_type == "cycle"}

    def form(self) -> Form:
        """Ask what it is, how long it takes and when it is due."""
        fields = [
            NAME,
            Field("appliance", choice("appliance", [*PRESETS, "other"]), "dishwasher"),
            CONTROL,
            Field("duration", DURATION, {"hours": 3, "minutes": 0}),
            Field(CONF_READY_BY, TIME, "07:00:00"),
            *self.other_load_field("after", "cycle"),
        ]
        return Form(
            fields,
            {
                "schedule": [
                    Field(CONF_NOT_BEFORE, TIME, optional=True),
                    Field(CONF_WEEKDAYS, DAYS, optional=True),
                    Field("runs", number(1, 12, step=1), 1),
                ],
                "advanced": [
                    Field("energy_kwh", number(0.01, 100, "kWh"), optional=True),
                    Field("phases", rows("phases", PHASE), optional=True),
                    Field("leave_on", sel.BooleanSelector(), False),
                ],
                "control": [
                    POWER_ENTITY,
                    Field("capture", sel.BooleanSelector(), False),
                    Field("loaded_entity", entity(["binary_sensor"]), optional=True),
                    *control_fields(stops=False),
                ],
            },
        )

    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Check that the programme is known, fits its window and follows no circle."""
        stored: dict[str, Any] = answers | {
            "duration_minutes": to_minutes(answers["duration"]),
            "runs": int(answers["runs"]),
        }
        del stored["duration"]
        self.check_control(stored, stops=False)
        plug = stored.get(CONF_CONTROL, "").startswith(SWITCHES)
        if stored["capture"] and not (plug and POWER_ENTITY.key in stored):
            raise FormError("capture", "capture_needs_plug")
        if stored["appliance"] == "cooker" and stored.keys() & {CONF_CONTROL, "start_actions"}:
            raise FormError(CONF_CONTROL, "cooker_not_switched")
        if stored["appliance"] not in PRESETS and not stored.keys() & {"energy_kwh", "phases"}:
            raise FormError("energy_kwh", "no_energy")
        if not 1 <= stored["duration_minutes"] <= MAX_MINUTES:
            raise FormError("duration", "programme_length", hours=str(MAX_MINUTES // 60))
        profile = profile_of(stored)
        if abs((minutes := profile.duration / MINUTE) - stored["duration_minutes"]) > 1:
            raise FormError("phases", "phases_differ", minutes=f"{minutes:g}")
        ready_by = stored[CONF_READY_BY]
        self.check_fits(
            "duration", minutes * stored["runs"], stored.get(CONF_NOT_BEFORE, ready_by), ready_by
        )
        self.check_power("energy_kwh", max(kw for _, kw in profile.phases))
        appliances, leader = self._appliances(), stored.get("after")
        while leader in appliances:
            leader = appliances.pop(leader).data.get("after")
        if leader is not None and leader == self.context.get("subentry_id"):
            raise FormError("after", "circular_order")
        return stored

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Forget an appliance to follow that has been removed."""
        if stored.get("after") not in self._appliances():
            stored.pop("after", None)
        return stored | {"duration": to_duration(stored["duration_minutes"])}
