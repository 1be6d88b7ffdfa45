"""The form for a home battery."""

from typing import Any

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import ATTR_UNIT_OF_MEASUREMENT, PERCENTAGE, UnitOfElectricCurrent
from homeassistant.helpers import entity_registry as er, selector as sel

from ...const import CONF_CONTROL
from ...devices.inverter_settings import ALWAYS, FORCED, ModeSetting
from ...devices.on_off import SELECTS
from ...devices.power_number import NUMBERS, UNITS
from ...helpers.states import to_number
from ...loads.battery.controller import BatteryController
from ...loads.battery.settings import BatterySettings
from ...planner import BatteryMode
from ..form import Answers, Field, Form, FormError
from ..pickers import entity, is_control, is_level
from ..selectors import FLAG, choice, number, rows, values_of
from ..tariff import price_box
from .base import LoadFlow
from .battery_prefill import DOMAINS, async_from_dashboard, from_inverter
from .fields import (
    BUDGET,
    NAME,
    POWER_ENTITY,
)
from .steps import Steps

ON_OFF = ("switch", "input_boolean")
SETTING = (
    Field("mode", choice("battery_mode", [ALWAYS, *(mode.key for mode in BatteryMode)])),
    Field("entity_id", entity([*SELECTS, *NUMBERS, *ON_OFF])),
    Field("value", sel.TextSelector()),
)


class BatteryFlow(LoadFlow[BatterySettings]):
    """The form of a home battery.

    Its size is enough to plan around it; controls are optional.
    """

    settings_type = BatterySettings

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Start from what the Energy dashboard and the inverter know."""
        if any(other.subentry_type == BatteryController.kind for other in self.others):
            return self.async_abort(reason="one_battery")
        if self._prefilled is None and not self.before:
            known = any(map(self.hass.config_entries.async_has_entries, DOMAINS))
            return await self.async_step_device(None if known else {})
        return await super().async_step_user(user_input)

    async def async_step_device(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Offer to fill the form in from an inverter."""
        if user_input is not None:
            inverter = from_inverter(self.hass, user_input.get("device_id"))
            self._prefilled = await async_from_dashboard(self.hass) | inverter
            return await self.async_step_user()
        known = sel.DeviceSelectorConfig(filter=[{"integration": domain} for domain in DOMAINS])
        form = Form([Field("device_id", sel.DeviceSelector(known), optional=True)])
        return self.async_show_form(
            step_id="device", last_step=False, **form.show(self.hass, {}, None)
        )

    def steps(self, answers: Answers) -> Steps:
        """Ask for its size and how to tell it, and then what it may do."""
        level = entity(["sensor", *NUMBERS], fits=is_level)
        main = [
            NAME,
            Field("level_entity", level),
            Field("capacity_kwh", number(0.1, 10_000, "kWh"), BatterySettings.capacity_kwh),
            Field("charge_kw", number(0.1, 10_000, "kW"), BatterySettings.charge_kw),
            Field("discharge_kw", number(0.1, 10_000, "kW"), BatterySettings.discharge_kw),
            Field("reserve_pct", number(0, 99, PERCENTAGE, 1), BatterySettings.reserve_pct),
        ]
        power = entity(NUMBERS, fits=is_control)
        sections = {
            "control": [
                Field(CONF_CONTROL, entity([*SELECTS, *NUMBERS]), optional=True),
                *(Field(f"{mode.key}_power_entity", power, optional=True) for mode in FORCED),
            ],
            "settings": [
                Field("mode_settings", rows("mode_settings", SETTING), optional=True),
                Field("voltage_entity", entity(["sensor"], "voltage"), optional=True),
            ],
            "actions": [
                *(
                    Field(f"{mode.key}_actions", sel.ActionSelector(), optional=True)
                    for mode in BatteryMode
                ),
                Field("repeat_minutes", number(1, 1440, "min", 1), optional=True),
            ],
            "advanced": [
                Field(
                    "efficiency_pct", number(50, 100, PERCENTAGE), BatterySettings.efficiency_pct
                ),
                Field("wear_cost", price_box(self.hass, 0), BatterySettings.wear_cost),
                Field("ac_limit_kw", number(0.1, 10_000, "kW"), optional=True),
                Field("reserve_entity", level, optional=True),
                POWER_ENTITY,
                Field("positive_charges", FLAG, BatterySettings.positive_charges),
                BUDGET,
            ],
        }
        return {"user": Form(main, sections), "details": Form(self._details(answers))}

    def _details(self, answers: Answers) -> list[Field]:
        value = values_of(self.hass, answers.get(CONF_CONTROL))
        driven = answers.keys() & {CONF_CONTROL, "mode_settings", "self_use_actions"}
        return [
            *(
                Field(f"{mode.key}_value", value, optional=True).when(CONF_CONTROL in answers)
                for mode in BatteryMode
            ),
            Field("grid_charge", FLAG, BatterySettings.grid_charge).when(driven),
            Field("export", FLAG, BatterySettings.export).when(driven),
            Field("feed_car", FLAG, BatterySettings.feed_car).when(driven),
        ]

    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Store each setting's value as text."""
        if "mode_settings" not in answers:
            return answers
        if not all(
            len(row.keys() & {"mode", "entity_id", "value"}) == 3
            for row in answers["mode_settings"]
        ):
            raise FormError("mode_settings", "incomplete_setting")
        listed = [row | {"value": str(row["value"]).strip()} for row in answers["mode_settings"]]
        return answers | {"mode_settings": listed}

    def check(self, settings: BatterySettings) -> None:
        """Check that the modes can be set, and that there is a way back to self-use."""
        self.check_soc(settings.soc_entity)
        if settings.reserve_entity is not None:
            self.check_soc(settings.reserve_entity, "reserve_entity")
        for mode, actions in settings.actions.items():
            self.check_actions(f"{mode.key}_actions", actions)
        self._check_short_way(settings)
        for item in settings.listed:
            if not self._disabled_by_default(item.entity_id):
                self.check_free("mode_settings", item.entity_id)
            self._check_value("mode_settings", item, settings)
        self._check_modes(settings)

    def _check_short_way(self, settings: BatterySettings) -> None:
        control_id = settings.control_entity
        self.check_free(CONF_CONTROL, control_id)
        values = {mode: given.value for mode, given in settings.fields.items() if given.value}
        if values and control_id is None:
            raise FormError(CONF_CONTROL, "no_control")
        if control_id is not None and (len(values) < 2 or BatteryMode.SELF_USE not in values):
            raise FormError("self_use_value", "too_few_modes")
        for mode, given in settings.fields.items():
            if given.value and control_id:
                item = ModeSetting(mode.key, control_id, given.value)
                self._check_value(f"{mode.key}_value", item, settings)
            if given.power_entity:
                key = f"{mode.key}_power_entity"
                self.check_free(key, given.power_entity)
                self._check_value(key, ModeSetting(mode.key, given.power_entity, "power"), settings)

    def _check_modes(self, settings: BatterySettings) -> None:
        key = CONF_CONTROL if settings.control_entity else "mode_settings"
        if settings.actions and BatteryMode.SELF_USE not in settings.actions:
            raise FormError("self_use_actions", "too_few_modes")
        if (settings.actions or settings.mode_settings) and len(settings.mapped_modes) < 2:
            raise FormError("self_use_actions" if settings.actions else key, "too_few_modes")
        mapped = {ALWAYS, *(mode.key for mode in settings.mapped_modes)}
        if any(item.mode not in mapped for item in settings.listed):
            raise FormError("mode_settings", "only_a_power")
        pairs = [(item.mode, item.entity_id) for item in settings.all_settings]
        if len(set(pairs)) < len(pairs):
            raise FormError(key, "set_twice")
        seen = []
        for mode in settings.mapped_modes:
            layers = (ALWAYS, BatteryMode.SELF_USE.key, mode.key)
            values = {item.entity_id: item.value for name in layers for item in settings.of(name)}
            # The sign of a power may be all that tells charging from discharging.
            fixed = {entity_id: value for entity_id, value in values.items() if value != "power"}
            if (told := (fixed, settings.actions.get(mode))) in seen:
                raise FormError(key, "same_value")
            seen.append(told)

    def _check_value(self, key: str, item: ModeSetting, settings: BatterySettings) -> None:
        state = self.hass.states.get(item.entity_id)
        attributes = state.attributes if state else {}
        domain = item.entity_id.partition(".")[0]
        if domain in SELECTS:
            if item.value not in (options := attributes.get("options", [item.value])):
                raise FormError(key, "unknown_mode", value=item.value, options=", ".join(options))
            return
        if item.is_power and domain in NUMBERS and item.mode in [mode.key for mode in FORCED]:
            unit = attributes.get(ATTR_UNIT_OF_MEASUREMENT)
            if state is not None and unit not in UNITS:
                raise FormError(key, "not_a_power", entity=item.entity_id)
            if unit == UnitOfElectricCurrent.AMPERE and settings.voltage_entity is None:
                raise FormError("voltage_entity", "no_voltage", entity=item.entity_id)
            if item.value == "-power" and attributes.get("min", -1) >= 0:
                raise FormError(key, "bad_value", value=item.value, entity=item.entity_id)
            return
        fits = item.value in ("on", "off")
        if domain in NUMBERS:
            amount = to_number(item.value)
            fits = amount is not None and (
                attributes.get("min", amount) <= amount <= attributes.get("max", amount)
            )
        if not fits:
            raise FormError(key, "bad_value", value=item.value, entity=item.entity_id)

    def _disabled_by_default(self, entity_id: str) -> bool:
        entry = er.async_get(self.hass).async_get(entity_id)
        return entry is not None and entry.disabled_by is er.RegistryEntryDisabler.INTEGRATION

    async def async_step_save(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Enable the settings that their integration ships disabled, and store the battery."""
        for row in self.data.get("mode_settings", ()):
            if self._disabled_by_default(row["entity_id"]):
                er.async_get(self.hass).async_update_entity(row["entity_id"], disabled_by=None)
        return await super().async_step_save()
