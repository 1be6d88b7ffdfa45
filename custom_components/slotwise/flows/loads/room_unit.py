"""The form for one of a room's units: what it is, and how it is told to do more or less."""

from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector as sel

from ...const import CONF_POWER_KW
from ...devices.climate import SetpointActuator, sets_water
from ...devices.on_off import SELECTS
from ...devices.power_number import NUMBERS, described, within_range
from ...devices.steered_units import CONTACTS
from ...helpers.states import from_celsius, known_state, read_number, to_celsius
from ...loads.thermal.physics import UNIT_TYPES
from ...loads.thermal.room_units import MODULATING, ON_OFF
from ..form import Answers, Field, Form, FormError
from ..selectors import choice, number, values_of
from .fields import POWER_ENTITY

SG_READY = "sg_ready"
ACTIONS = "actions"
OPTION_KEYS = ("lowered_option", "normal_option", "raised_option")
ACTION_KEYS = ("lowered_actions", "normal_actions", "raised_actions")
# Blocked, normal and raised in both versions of the standard.
USUAL_CONTACTS = ("on_off", "off_off", "off_on")


def is_curve(hass: HomeAssistant, entity_id: str) -> bool:
    """Tell whether an entity sets a curve's offset or a flow temperature."""
    return entity_id.partition(".")[0] in NUMBERS or sets_water(hass, entity_id)


def is_steered(hass: HomeAssistant, entity_id: str) -> bool:
    """Tell whether it is that or a select, and so takes no room temperature."""
    return is_curve(hass, entity_id) or entity_id.partition(".")[0] in SELECTS


class UnitForm:
    """The questions for one entity, for SG-Ready's contacts, or for actions."""

    def __init__(
        self, hass: HomeAssistant, entity_id: str | None, steering: str, second_id: str | None
    ) -> None:
        """Choose the questions."""
        self._hass = hass
        self._entity_id = entity_id or ""
        self._steering = steering
        self._second_id = second_id
        self._is_climate = self._entity_id.startswith("climate.")
        steered = self._steering_fields()
        self.types = self._types(steered=bool(steered))
        fields = [
            Field("type", choice("unit_type", self.types, listed=True), self.types[0]),
            Field(CONF_POWER_KW, number(0.05, 100, "kW"), 2),
            POWER_ENTITY,
            *steered,
        ]
        if self._is_climate and steering == "setpoint" and not steered:
            behaviours = choice("behaviour", [MODULATING, ON_OFF])
            fields.append(Field("behaviour", behaviours, optional=True))
        self.form = Form(fields)

    def _steering_fields(self) -> list[Field]:
        hass = self._hass
        if self._steering == ACTIONS:
            return [
                Field(key, sel.ActionSelector(), optional=key != "normal_actions")
                for key in ACTION_KEYS
            ]
        if self._steering == SG_READY:
            positions = CONTACTS if self._second_id else CONTACTS[:2]
            return [
                Field(key, choice("contacts", positions), optional=key != "normal_option")
                for key in OPTION_KEYS
            ]
        if self._entity_id.partition(".")[0] in SELECTS:
            options = values_of(hass, self._entity_id)
            return [Field(key, options, optional=key != "normal_option") for key in OPTION_KEYS]
        if self._steering == "setpoint" and is_curve(hass, self._entity_id):
            return [Field("normal_value", number(None, 1000))]
        return []

    def _types(self, *, steered: bool) -> list[str]:
        """Offer only what the entity can be."""
        if steered:
            return ["heat_pump", "heater", "cooler"]
        if self._entity_id and not self._is_climate:
            return [key for key, names in UNIT_TYPES.items() if len(names) == 1]
        state = known_state(self._hass, self._entity_id)
        modes = set(state.attributes.get("hvac_modes", ())) if state else set()
        modes |= {"heat", "cool"} if "heat_cool" in modes else set()
        able = [
            key
            for key, names in UNIT_TYPES.items()
            if all(("cool" if name == "cooler" else "heat") in modes for name in names)
        ]
        return able or [*UNIT_TYPES]

    def first_answers(self) -> dict[str, Any]:
        """Suggest the present setting as the normal one."""
        hass = self._hass
        found: dict[str, Any] = {}
        if self._steering == SG_READY:
            keys = OPTION_KEYS if self._second_id else OPTION_KEYS[:2]
            found = dict(zip(keys, USUAL_CONTACTS, strict=False))
        elif self._is_climate:
            setpoint = SetpointActuator(hass, self._entity_id).read()
            found = {"normal_value": setpoint and setpoint[0]}
        elif state := known_state(hass, self._entity_id):
            found = {
                "normal_value": read_number(hass, state.entity_id),
                "normal_option": state.state,
            }
        return {
            key: item for key, item in found.items() if key in self.form.by_key and item is not None
        }

    def to_answers(self, stored: Answers) -> dict[str, Any]:
        """Keep what is still asked, in the user's unit."""
        answers = {key: item for key, item in stored.items() if key in self.form.by_key}
        if self._is_climate and "normal_value" in answers:
            answers["normal_value"] = round(from_celsius(self._hass, answers["normal_value"]), 1)
        return answers

    def to_stored(self, answers: Answers) -> dict[str, Any]:
        """Check the answers, and return the unit's settings."""
        stored = dict(answers)
        self._check_states(answers, OPTION_KEYS)
        self._check_states(answers, ACTION_KEYS)
        attributes = described(self._hass, self._entity_id)
        options = attributes.get("options")
        for key in OPTION_KEYS:
            if options and key in answers and answers[key] not in options:
                raise FormError(key, "unknown_option", options=", ".join(options))
        if (value := answers.get("normal_value")) is not None:
            if self._is_climate:
                attributes = {"min": attributes.get("min_temp"), "max": attributes.get("max_temp")}
                unit = self._hass.config.units.temperature_unit
                stored["normal_value"] = round(to_celsius(value, unit) or 0, 3)
            if within_range(value, attributes) != value:
                low, high = (str(attributes.get(key)) for key in ("min", "max"))
                raise FormError("normal_value", "outside_range", low=low, high=high)
        entities = {"entity_id": self._entity_id, "second_entity": self._second_id}
        return stored | {key: item for key, item in entities.items() if item}

    def _check_states(self, answers: Answers, keys: tuple[str, str, str]) -> None:
        if keys[1] not in self.form.by_key:
            return
        states = [answers[key] for key in keys if key in answers]
        if keys[1] not in answers or len(states) < 2:
            raise FormError(keys[1], "too_few_states")
        if any(states.count(state) > 1 for state in states):
            raise FormError(keys[1], "same_states")
