"""The forms for a room: comfort first, then each of its units."""

from typing import Any

from homeassistant.components.climate.const import ClimateEntityFeature
from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import ATTR_SUPPORTED_FEATURES

from ...const import CONF_OUTDOOR, CONF_OUTDOOR_SENSOR, CONF_POWER_KW
from ...devices.climate import sets_water
from ...devices.on_off import SELECTS, SWITCHES
from ...devices.power_number import NUMBERS
from ...helpers.states import known_state, read_celsius
from ...loads.thermal.physics import LOSS_KW_PER_M2_K
from ...loads.thermal.settings import RoomSettings
from ..form import Answers, Field, Form, FormError
from ..pickers import entity, may_heat
from ..selectors import PERIOD, choice, number, rows
from ..temperatures import degree_fields, from_stored, to_stored
from .base import LoadFlow
from .fields import (
    BUDGET,
    NAME,
    POWER_ENTITY,
    SHORTEST,
)
from .prefill import siblings
from .room_unit import ACTION_KEYS, ACTIONS, SG_READY, UnitForm, is_curve, is_steered
from .steps import Steps

TEMPERATURES_C = {
    "floor_c": RoomSettings.floor_c,
    "min_c": RoomSettings.min_c,
    "ideal_c": RoomSettings.ideal_c,
    "max_c": RoomSettings.max_c,
    "ceiling_c": RoomSettings.ceiling_c,
}
RATES = ("cooling_c_per_h", "warming_c_per_h")
DEVICES = ("climate", *SWITCHES, *NUMBERS, *SELECTS)
STEERINGS = ("setpoint", "on_off", SG_READY, ACTIONS)
# Different units make up to 2^N modes.
MAX_UNITS = 6
SETPOINTS = ClimateEntityFeature.TARGET_TEMPERATURE | ClimateEntityFeature.TARGET_TEMPERATURE_RANGE


class RoomFlow(LoadFlow[RoomSettings]):
    """A room's form. Temperatures are asked in the user's unit and stored in °C."""

    settings_type = RoomSettings

    def __init__(self) -> None:
        """Start with no units."""
        super().__init__()
        self._waiting: list[str | None] = []

    @property
    def _unit(self) -> str:
        return self.hass.config.units.temperature_unit

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Insist on an outside temperature, without which no room can be predicted."""
        if (
            not self._get_entry().data.keys() & {CONF_OUTDOOR, CONF_OUTDOOR_SENSOR}
            and not self.before
        ):
            return self.async_abort(reason="no_outdoor")
        return await super().async_step_user(user_input)

    def steps(self, answers: Answers) -> Steps:
        """Ask for the devices and the room's size, and then for the comfort wanted."""
        thermometer = Field("temperature_entity", entity(["sensor"], "temperature"), optional=True)
        main = [
            NAME,
            Field("devices", entity(DEVICES, multiple=True, fits=may_heat), optional=True),
            Field("area_m2", number(1, 2000, "m²"), RoomSettings.area_m2),
            Field("insulation", choice("insulation", [*LOSS_KW_PER_M2_K]), RoomSettings.insulation),
            *self.other_load_field("heated_with", "room"),
        ]
        advanced = [
            thermometer,
            Field("steering", choice("steering", STEERINGS), RoomSettings.steering),
            *(Field(key, number(0.05, 20, f"{self._unit}/h"), optional=True) for key in RATES),
            *SHORTEST,
            BUDGET,
        ]
        has_thermostat = any(map(self._measures, answers.get("devices", ())))
        degrees = degree_fields(self.hass, TEMPERATURES_C, 0, 45)
        comfort = [
            thermometer.when(not has_thermostat and thermometer.key not in answers),
            degrees["min_c"],
            degrees["ideal_c"],
            degrees["max_c"],
            Field("periods", rows("periods", PERIOD), [{"start": "06:00:00", "end": "22:00:00"}]),
        ]
        away = entity(["binary_sensor", "input_boolean", "switch", "person", "zone"])
        presence = [
            Field("schedule_entity", entity(["schedule"]), optional=True),
            Field("away_entity", away, optional=True),
            Field("window_entities", entity(["binary_sensor"], multiple=True), optional=True),
        ]
        limits = [degrees["floor_c"], degrees["ceiling_c"]]
        return {
            "user": Form(main, {"advanced": advanced}),
            "need": Form(comfort, {"presence": presence, "limits": limits}),
        }

    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Store the temperatures in °C. Each device becomes a unit in a step of its own."""
        self._waiting = list(dict.fromkeys(answers.pop("devices", ()))) or [None]
        return to_stored(self.hass, answers) | {"units": []}

    def check(self, settings: RoomSettings) -> None:
        """Check that the room can be driven and measured, and the order of the temperatures."""
        devices = [entity_id for entity_id in self._waiting if entity_id is not None]
        if len(devices) > MAX_UNITS:
            raise FormError("devices", "too_many_units", most=str(MAX_UNITS))
        for entity_id in devices:
            self.check_free("devices", entity_id)
            self._check_steering(entity_id, settings.steering)
        self._check_alone(devices, settings.steering)
        self._check_measured(settings.temperature_entity, devices)
        if settings.max_c <= settings.min_c:
            raise FormError("max_c", "band_order")
        if settings.floor_c > settings.min_c:
            raise FormError("floor_c", "floor_order")
        if not settings.min_c <= settings.ideal_c <= settings.max_c:
            raise FormError("ideal_c", "ideal_order")
        if settings.ceiling_c < settings.max_c:
            raise FormError("ceiling_c", "ceiling_order")
        if not settings.periods and settings.schedule_entity is None:
            raise FormError("periods", "no_periods")

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """List the units' entities, and forget a room that has been removed."""
        keys = ("entity_id", "second_entity")
        devices = [unit[key] for unit in stored.get("units", ()) for key in keys if key in unit]
        if stored.get("heated_with") not in self._get_entry().subentries:
            stored.pop("heated_with", None)
        return from_stored(self.hass, {"periods": [], **stored}) | {"devices": devices}

    def _measures(self, entity_id: str) -> bool:
        return entity_id.startswith("climate.") and not sets_water(self.hass, entity_id)

    def _check_alone(self, devices: list[str], steering: str) -> None:
        """Check that a unit which takes no room temperature is the room's only one."""
        are_switches = all(item.partition(".")[0] in SWITCHES for item in devices)
        if steering == SG_READY and not (are_switches and 1 <= len(devices) <= 2):
            raise FormError("devices", "needs_contacts")
        if steering == ACTIONS and devices:
            raise FormError("devices", "actions_and_devices")
        for entity_id in devices:
            if is_steered(self.hass, entity_id) and len(devices) > 1:
                raise FormError("devices", "steered_alone", entity=entity_id)
            if (
                is_curve(self.hass, entity_id)
                and steering == "on_off"
                and "climate." not in entity_id
            ):
                raise FormError("steering", "no_off", entity=entity_id)

    def _check_steering(self, entity_id: str, steering: str) -> None:
        if (state := known_state(self.hass, entity_id)) is None or state.domain != "climate":
            return
        features = state.attributes.get(ATTR_SUPPORTED_FEATURES, 0)
        if steering == "setpoint" and not features & SETPOINTS:
            raise FormError("steering", "no_setpoint", entity=entity_id)
        if steering == "on_off" and "off" not in state.attributes.get("hvac_modes", ()):
            raise FormError("steering", "no_off", entity=entity_id)

    def _check_measured(self, sensor_id: str | None, devices: list[str]) -> None:
        """Accept a sensor that is away just now, but not one that has no temperature."""
        sensors = [sensor_id] if sensor_id else [item for item in devices if self._measures(item)]
        if all(
            known_state(self.hass, item) and read_celsius(self.hass, item) is None
            for item in sensors
        ):
            raise FormError("temperature_entity", "no_room_temperature")

    async def async_next(self) -> SubentryFlowResult:
        """Ask about each unit before storing."""
        return await (self.async_step_unit() if self._waiting else super().async_next())

    async def async_step_unit(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Ask what one unit is and draws. The last one's answers are offered again."""
        entity_id = self._waiting[0]
        units = self.data["units"]
        steering = self.data["steering"]
        second_id = next(iter(self._waiting[1:]), None) if steering == SG_READY else None
        unit_form = UnitForm(self.hass, entity_id, steering, second_id)
        form = unit_form.form
        error = None
        known = [
            unit_form.to_answers(unit)
            for unit in self.before.get("units", ())
            if unit.get("entity_id") == entity_id
        ]
        alike = [{key: unit[key] for key in ("type", CONF_POWER_KW)} for unit in reversed(units)]
        values: dict[str, Any] = next(
            (unit for unit in (*known, *alike) if unit["type"] in unit_form.types), {}
        )
        if not values.keys() & {"normal_value", "normal_option"}:
            values = unit_form.first_answers() | values
        if not known and (meter := siblings(self.hass, entity_id).get(POWER_ENTITY.key)):
            values = values | {POWER_ENTITY.key: meter}
        if user_input is not None:
            values = form.answers(user_input, values)
            try:
                self.plausibility.check(self.hass, form.fields, values, known[0] if known else {})
                self.check_power(CONF_POWER_KW, values[CONF_POWER_KW])
                for key in ACTION_KEYS:
                    self.check_actions(key, values.get(key))
                units.append(unit_form.to_stored(values))
            except FormError as err:
                error = err
            else:
                del self._waiting[: 2 if second_id else 1]
                return await self.async_next()
        state = self.hass.states.get(entity_id or "")
        return self.async_show_form(
            step_id="unit",
            last_step=False,
            **form.show(
                self.hass, values, error, unit=state.name if state else entity_id or self.title
            ),
        )
