"""The form for a home battery."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import ATTR_UNIT_OF_MEASUREMENT, CONF_NAME, PERCENTAGE, UnitOfPower
from homeassistant.helpers import selector as sel

from ...const import CONF_CONTROL, CONF_POWER_ENTITY
from ...devices.inverter import FORCED
from ...devices.on_off import SELECTS
from ...helpers.states import known_state, read_kwh, to_number
from ...loads.battery.controller import BatteryController
from ...loads.battery.settings import BatterySettings
from ...planner import BatteryMode
from ...sources.energy_dashboard import async_energy_sources
from ..form import Field, Form, FormError, entity, number
from ..tariff import price_box
from .base import BUDGET, NAME, POWER_ENTITY, LoadFlow

NUMBERS = ("number", "input_number")
FLAG = sel.BooleanSelector()


class BatteryFlow(LoadFlow[BatterySettings]):
    """The form of a home battery.

    Its size is enough to plan around it; controls are optional.
    """

    settings_type = BatterySettings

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
                Field("capacity_kwh", number(0.1, 10_000, "kWh"), BatterySettings.capacity_kwh),
                Field("charge_kw", number(0.1, 10_000, "kW"), BatterySettings.charge_kw),
                Field("discharge_kw", number(0.1, 10_000, "kW"), BatterySettings.discharge_kw),
                Field("reserve_pct", number(0, 99, PERCENTAGE, 1), BatterySettings.reserve_pct),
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
                    Field("grid_charge", FLAG, BatterySettings.grid_charge),
                    Field("export", FLAG, BatterySettings.export),
                    Field("feed_car", FLAG, BatterySettings.feed_car),
                ],
                "advanced": [
                    Field(
                        "efficiency_pct",
                        number(50, 100, PERCENTAGE),
                        BatterySettings.efficiency_pct,
                    ),
                    Field("wear_cost", price_box(self.hass, 0), BatterySettings.wear_cost),
                    POWER_ENTITY,
                    Field("positive_charges", FLAG, BatterySettings.positive_charges),
                    BUDGET,
                ],
            },
        )

    def check(self, settings: BatterySettings) -> None:
        """Check that the modes can be set, and that there is a way back to self-use."""
        self.check_soc(settings.soc_entity)
        for mode, actions in settings.actions.items():
            self.check_actions(f"{mode.key}_actions", actions)
        self.check_free(CONF_CONTROL, settings.control_entity)
        for mode, entity_id in settings.power_entities.items():
            self.check_free(f"{mode.key}_power_entity", entity_id)
        self._check_modes(settings)
        if settings.values:
            values = {f"{mode.key}_value": value for mode, value in settings.values.items()}
            self._check_values(settings.control_entity, values)
        self._check_powers(settings)

    def _check_modes(self, settings: BatterySettings) -> None:
        has_control = settings.control_entity is not None
        if settings.actions and (settings.values or has_control):
            raise FormError(f"{min(settings.actions).key}_actions", "two_ways")
        modes = settings.mapped_modes
        if (modes or has_control) and (len(modes) < 2 or BatteryMode.SELF_USE not in modes):
            field_key = "self_use_actions" if settings.actions else "self_use_value"
            raise FormError(field_key, "too_few_modes")

    def _check_powers(self, settings: BatterySettings) -> None:
        units = (UnitOfPower.WATT, UnitOfPower.KILO_WATT)
        for mode, entity_id in settings.power_entities.items():
            state = known_state(self.hass, entity_id)
            if state and state.attributes.get(ATTR_UNIT_OF_MEASUREMENT) not in units:
                raise FormError(f"{mode.key}_power_entity", "not_a_power", entity=entity_id)
        if len(set(settings.power_entities.values())) < len(settings.power_entities):
            raise FormError("discharge_power_entity", "same_power_entity")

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
