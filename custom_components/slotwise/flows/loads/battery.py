"""The form for a home battery."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import ATTR_UNIT_OF_MEASUREMENT, CONF_NAME, PERCENTAGE, UnitOfPower
from homeassistant.helpers import selector as sel

from ...const import CONF_CONTROL, CONF_POWER_ENTITY
from ...devices.inverter import FORCED, mapped_modes
from ...devices.on_off import SELECTS
from ...helpers.states import known_state, read_kwh, to_number
from ...loads.battery.controller import BatteryController
from ...planner import BatteryMode
from ...sources.energy_dashboard import async_energy_sources
from ..form import Field, Form, FormError, entity, number
from ..tariff import price_box
from .base import BUDGET, NAME, POWER_ENTITY, LoadFlow

NUMBERS = ("number", "input_number")
FLAG = sel.BooleanSelector()


class BatteryFlow(LoadFlow):
    """Its size is enough to plan around it; controls are optional."""

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Start from what the Energy dashboard knows."""
        if any(other.subentry_type == BatteryController.kind for other in self.others):
            return self.async_abort(reason="one_battery")
        if self._prefilled is None:
            source = next(iter(await async_energy_sources(self.hass, "battery")), None) or {}
            capacity_kwh = source.get("capacity") or read_kwh(
                self.hass, source.get("entity_capacity")
            )
            found = {CONF_NAME: source.get("name"), "capacity_kwh": capacity_kwh}
            for key, theirs in (("level_entity", "stat_soc"), (CONF_POWER_ENTITY, "stat_rate")):
                found[key] = self.hass.states.get(source.get(theirs) or "") and source[theirs]
            self._prefilled = {key: value for key, value in found.items() if value}
        return await super().async_step_user(user_input)

    def form(self) -> Form:
        """Ask for its size, what it may do, and how to tell it."""
        return Form(
            [
                NAME,
                Field("level_entity", entity(["sensor", *NUMBERS])),
                Field("capacity_kwh", number(0.1, 10_000, "kWh"), 10),
                Field("charge_kw", number(0.1, 10_000, "kW"), 5),
                Field("discharge_kw", number(0.1, 10_000, "kW"), 5),
                Field("reserve_pct", number(0, 99, PERCENTAGE, 1), 10),
            ],
            {
                "control": [
                    Field(CONF_CONTROL, entity([*SELECTS, *NUMBERS]), optional=True),
                    *(
                        Field(f"{mode.key}_value", sel.TextSelector(), optional=True)
                        for mode in BatteryMode
                    ),
                    *(
                        Field(f"{mode.key}_power_entity", entity(NUMBERS), optional=True)
                        for mode in FORCED
                    ),
                ],
                "actions": [
                    *(
                        Field(f"{mode.key}_actions", sel.ActionSelector(), optional=True)
                        for mode in BatteryMode
                    ),
                    Field("repeat_minutes", number(1, 1440, "min", 1), optional=True),
                ],
                "permissions": [
                    Field("grid_charge", FLAG, True),
                    Field("export", FLAG, False),
                    Field("feed_car", FLAG, False),
                ],
                "advanced": [
                    Field("efficiency_pct", number(50, 100, PERCENTAGE), 90),
                    Field("wear_cost", price_box(self.hass, 0), 0),
                    POWER_ENTITY,
                    Field("positive_charges", FLAG, False),
                    BUDGET,
                ],
            },
        )

    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Check that the modes can be set, and that there is a way back to self-use."""
        self.check_soc(answers["level_entity"])
        self.check_actions(answers)
        for key in (CONF_CONTROL, "charge_power_entity", "discharge_power_entity"):
            self.check_free(key, answers.get(key))
        values = {key: value for key, value in answers.items() if key.endswith("_value")}
        actions = [key for key in answers if key.endswith("_actions")]
        if actions and (values or CONF_CONTROL in answers):
            raise FormError(actions[0], "two_ways")
        modes = mapped_modes(answers)
        if (modes or CONF_CONTROL in answers) and (
            len(modes) < 2 or BatteryMode.SELF_USE not in modes
        ):
            raise FormError(f"self_use_{'actions' if actions else 'value'}", "too_few_modes")
        if values:
            self._check_values(answers.get(CONF_CONTROL), values)
        for key in (f"{mode.key}_power_entity" for mode in FORCED):
            state = known_state(self.hass, answers.get(key))
            units = (UnitOfPower.WATT, UnitOfPower.KILO_WATT)
            if state and state.attributes.get(ATTR_UNIT_OF_MEASUREMENT) not in units:
                raise FormError(key, "not_a_power", entity=state.entity_id)
        if answers.get("charge_power_entity", 0) == answers.get("discharge_power_entity", 1):
            raise FormError("discharge_power_entity", "same_power_entity")
        return answers

    def _check_values(self, control_id: str | None, values: Mapping[str, str]) -> None:
        if control_id is None:
            raise FormError(CONF_CONTROL, "no_control")
        state = known_state(self.hass, control_id)
        attributes = state.attributes if state else {}
        if len(set(values.values())) < len(values):
            raise FormError(CONF_CONTROL, "same_value")
        for key, value in values.items():
            if control_id.partition(".")[0] in SELECTS:
                if value not in (options := attributes.get("options", [value])):
                    raise FormError(key, "unknown_mode", value=value, options=", ".join(options))
            elif (amount := to_number(value)) is None or not (
                attributes.get("min", amount) <= amount <= attributes.get("max", amount)
            ):
                raise FormError(key, "bad_value", value=value, entity=control_id)
