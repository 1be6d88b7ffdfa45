"""The form for a hot water tank."""

from typing import Any

from homeassistant.components.water_heater.const import WaterHeaterEntityFeature as Feature
from homeassistant.const import ATTR_SUPPORTED_FEATURES

from ...const import CONF_CONTROL, CONF_POWER_KW
from ...devices.on_off import SWITCHES
from ...helpers.states import known_state, read_celsius
from ...loads.thermal.settings import TankSettings
from ...loads.thermal.water_heater import HYGIENE_C
from ..form import Answers, Field, Form, FormError
from ..pickers import entity
from ..selectors import FLAG, choice, number
from ..temperatures import degree_fields, from_stored, to_stored
from .base import LoadFlow
from .fields import (
    BUDGET,
    NAME,
    POWER_ENTITY,
    SHORTEST,
)
from .steps import Steps

BAND_C = {"min_c": TankSettings.min_c, "max_c": TankSettings.max_c}
# Less leaves no room between the reserve and the top.
NARROWEST_K = 5


class WaterHeaterFlow(LoadFlow[TankSettings]):
    """A tank's form. Temperatures are asked in the user's unit and stored in °C."""

    settings_type = TankSettings

    def steps(self, answers: Answers) -> Steps:
        """Ask for the tank, its size and its band, and for a thermometer if it has none."""
        thermometer = Field("temperature_entity", entity(["sensor"], "temperature"), optional=True)
        main = [
            NAME,
            Field(CONF_CONTROL, entity(["water_heater", *SWITCHES]), optional=True),
            Field("volume_l", number(10, 5000, "L"), TankSettings.volume_l),
            Field("type", choice("unit_type", ["heater", "heat_pump"]), TankSettings.type),
            Field(CONF_POWER_KW, number(0.1, 100, "kW"), TankSettings.power_kw),
            *degree_fields(self.hass, BAND_C, 20, 95).values(),
        ]
        advanced = [
            thermometer,
            Field("hygiene", FLAG, TankSettings.hygiene),
            *self.other_load_field("shares_with", "room"),
            POWER_ENTITY,
            *SHORTEST,
            BUDGET,
        ]
        has_own = read_celsius(self.hass, answers.get(CONF_CONTROL)) is not None
        return {
            "user": Form(main, {"advanced": advanced}),
            "details": Form([thermometer.when(not has_own and thermometer.key not in answers)]),
        }

    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Store the temperatures in °C."""
        return to_stored(self.hass, answers)

    def check(self, settings: TankSettings) -> None:
        """Check that the tank can be measured and driven, and that the band has room."""
        control_id = settings.control_entity or ""
        self.check_free(CONF_CONTROL, control_id or None)
        self.check_power(CONF_POWER_KW, settings.power_kw)
        tank = control_id.startswith("water_heater.")
        if tank and (state := known_state(self.hass, control_id)):
            features = state.attributes.get(ATTR_SUPPORTED_FEATURES, 0)
            has_off = "off" in (state.attributes.get("operation_list") or ())
            if not (has_off or features & (Feature.TARGET_TEMPERATURE | Feature.ON_OFF)):
                raise FormError(CONF_CONTROL, "cannot_drive", entity=control_id)
        sensor_id = settings.temperature_entity or (control_id if tank else None)
        if sensor_id is None or (
            known_state(self.hass, sensor_id) and read_celsius(self.hass, sensor_id) is None
        ):
            raise FormError("temperature_entity", "no_tank_temperature")
        if settings.max_c < settings.min_c + NARROWEST_K:
            raise FormError("max_c", "band_too_narrow")
        if settings.hygiene and settings.max_c < HYGIENE_C:
            raise FormError("max_c", "too_cool_for_hygiene")

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Forget a room to share with that has been removed."""
        if stored.get("shares_with") not in self._get_entry().subentries:
            stored.pop("shares_with", None)
        return from_stored(self.hass, stored)
