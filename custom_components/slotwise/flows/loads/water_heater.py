"""The form for a hot water tank."""

from typing import Any

from homeassistant.components.water_heater.const import WaterHeaterEntityFeature as Feature
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import ATTR_SUPPORTED_FEATURES, ATTR_UNIT_OF_MEASUREMENT, UnitOfTemperature
from homeassistant.core import State

from ...const import CONF_CONTROL, CONF_POWER_KW
from ...devices.on_off import SELECTS, SWITCHES
from ...devices.power_number import NUMBERS
from ...devices.water_heater import make_tank_unit
from ...helpers.states import THERMOSTATS, known_state, read_celsius
from ...helpers.text import degrees
from ...loads.thermal.hygiene import HYGIENE_C, NEARLY_K
from ...loads.thermal.settings import TankSettings
from ...loads.thermal.water_heater import WaterHeaterController
from ..form import Answers, Field, Form, FormError
from ..pickers import entity
from ..selectors import FLAG, choice, number, values_of
from ..temperatures import degree_fields, from_stored, to_stored
from .base import LoadFlow
from .fields import BUDGET, NAME, POWER_ENTITY, SHORTEST, START_ACTIONS, STOP_ACTIONS, domain_of
from .room import SETPOINTS
from .steps import Steps

CONTROLS = [*THERMOSTATS, *SWITCHES, *NUMBERS, *SELECTS]
BAND_C = {"min_c": TankSettings.min_c, "max_c": TankSettings.max_c}
# Less leaves no room between the reserve and the top.
NARROWEST_K = 5


def _may_heat_water(state: State) -> bool:
    """Rule out the numbers that set no temperature."""
    unit = state.attributes.get(ATTR_UNIT_OF_MEASUREMENT)
    return state.domain not in NUMBERS or not unit or unit in [*UnitOfTemperature]


def _takes_orders(state: State) -> bool:
    features = state.attributes.get(ATTR_SUPPORTED_FEATURES, 0)
    if state.domain == "climate":
        return bool(features & SETPOINTS)
    if state.domain == "water_heater":
        has_off = "off" in (state.attributes.get("operation_list") or ())
        return has_off or bool(features & (Feature.TARGET_TEMPERATURE | Feature.ON_OFF))
    return _may_heat_water(state)


class WaterHeaterFlow(LoadFlow[TankSettings]):
    """A tank's form. Temperatures are asked in the user's unit and stored in °C."""

    settings_type = TankSettings
    # What was learned may be out of date, so it is said only once.
    _said_learned = False

    def steps(self, answers: Answers) -> Steps:
        """Ask for the tank, its size and its band, and for a thermometer if it has none."""
        thermometer = Field("temperature_entity", entity(["sensor"], "temperature"), optional=True)
        main = [
            NAME,
            Field(CONF_CONTROL, entity(CONTROLS, fits=_may_heat_water), optional=True),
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
        has_own = self._measures(answers.get(CONF_CONTROL))
        option = values_of(self.hass, answers.get(CONF_CONTROL))
        details = [
            thermometer.when(not has_own and thermometer.key not in answers),
            *(
                Field(key, option, optional=True).when(domain_of(answers, CONF_CONTROL) in SELECTS)
                for key in ("on_option", "off_option", "release_option")
            ),
        ]
        return {
            "user": Form(main, {"advanced": advanced, "control": [START_ACTIONS, STOP_ACTIONS]}),
            "details": Form(details),
        }

    def _measures(self, control_id: str | None) -> bool:
        is_thermostat = (control_id or "").partition(".")[0] in THERMOSTATS
        return is_thermostat and read_celsius(self.hass, control_id) is not None

    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Store the temperatures in °C."""
        return to_stored(self.hass, answers)

    def check(self, settings: TankSettings) -> None:
        """Check that the tank can be measured and driven, and that the band has room."""
        self._check_control(settings)
        self.check_power(CONF_POWER_KW, settings.power_kw)
        own_id = settings.control_entity if settings.control_domain in THERMOSTATS else None
        sensor_id = settings.temperature_entity or own_id
        if sensor_id is None or (
            known_state(self.hass, sensor_id) and read_celsius(self.hass, sensor_id) is None
        ):
            raise FormError("temperature_entity", "no_tank_temperature")
        if settings.max_c < settings.min_c + NARROWEST_K:
            raise FormError("max_c", "band_too_narrow")
        if settings.hygiene and settings.max_c < HYGIENE_C:
            raise FormError("max_c", "too_cool_for_hygiene")
        self._check_reach(settings)

    def _check_control(self, settings: TankSettings) -> None:
        if settings.control_domain in ("", *SELECTS):
            self.check_control(settings, stops=True)
            return
        self.check_free(CONF_CONTROL, settings.control_entity)
        if settings.start_actions is not None or settings.stop_actions is not None:
            raise FormError("start_actions", "two_ways")
        if (state := known_state(self.hass, settings.control_entity)) and not _takes_orders(state):
            raise FormError(CONF_CONTROL, "cannot_drive", entity=state.entity_id)

    def _check_reach(self, settings: TankSettings) -> None:
        """Check that the heater gets as hot as is asked."""
        unit = make_tank_unit(self.hass, settings)
        if unit is not None and (highest_c := unit.highest_c) is not None:
            temperature = degrees(self.hass, highest_c)
            if highest_c <= settings.min_c:
                raise FormError("min_c", "beyond_the_heater", temperature=temperature)
            if settings.hygiene and highest_c < HYGIENE_C - NEARLY_K:
                raise FormError("hygiene", "heater_too_cool", temperature=temperature)
        learned_c = self._learned_highest_c(settings)
        if settings.hygiene and learned_c and learned_c < HYGIENE_C - NEARLY_K:
            self._said_learned = True
            raise FormError(
                "hygiene", "heater_stops_early", temperature=degrees(self.hass, learned_c)
            )

    def _learned_highest_c(self, settings: TankSettings) -> float | None:
        entry = self._get_entry()
        same = self.before and self.before.get(CONF_CONTROL) == settings.control_entity
        if self._said_learned or not same or entry.state is not ConfigEntryState.LOADED:
            return None
        load = entry.runtime_data.loads.controller(self.context.get("subentry_id"))
        return load.progress.heater.highest_c if isinstance(load, WaterHeaterController) else None

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Forget a room to share with that has been removed."""
        if stored.get("shares_with") not in self._get_entry().subentries:
            stored.pop("shares_with", None)
        return from_stored(self.hass, stored)
