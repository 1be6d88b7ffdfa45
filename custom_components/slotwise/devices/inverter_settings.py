"""How an inverter is told each mode. The field names are stored keys, and never change."""

from dataclasses import dataclass, replace
from functools import cached_property
import json
from typing import NamedTuple

from ..planner import BatteryMode
from .settings import Actions, DeviceSettings

FORCED = (BatteryMode.CHARGE, BatteryMode.DISCHARGE)
# In place of a mode: the setting holds while Slotwise is in control, unless a mode changes it.
ALWAYS = "always"
# In place of a value: the planned power, with this sign.
POWER_SIGNS = {"power": 1, "-power": -1}
# In place of a value: the battery's reserve in percent.
RESERVE = "reserve"


@dataclass(frozen=True)
class ModeSetting:
    """The value that one entity has in one mode."""

    mode: str
    entity_id: str
    value: str

    @property
    def is_power(self) -> bool:
        """Whether it takes the planned power."""
        return self.value in POWER_SIGNS


class ModeFields(NamedTuple):
    """What the form's own fields say of one mode."""

    value: str | None
    actions: Actions
    power_entity: str | None = None


@dataclass(frozen=True, kw_only=True)
class InverterSettings(DeviceSettings):
    """The settings of a battery's inverter: for each mode, entities' values and actions."""

    charge_kw: float = 5
    discharge_kw: float = 5
    reserve_pct: float = 10
    mode_settings: tuple[ModeSetting, ...] = ()
    # The short way to give the settings of an inverter with one select or number.
    self_use_value: str | None = None
    hold_value: str | None = None
    charge_value: str | None = None
    discharge_value: str | None = None
    charge_power_entity: str | None = None
    discharge_power_entity: str | None = None
    self_use_actions: Actions = None
    hold_actions: Actions = None
    charge_actions: Actions = None
    discharge_actions: Actions = None
    repeat_minutes: float | None = None
    # Turns a power into a current.
    voltage_entity: str | None = None

    @property
    def fields(self) -> dict[BatteryMode, ModeFields]:
        """The same by mode."""
        return {
            BatteryMode.SELF_USE: ModeFields(self.self_use_value, self.self_use_actions),
            BatteryMode.HOLD: ModeFields(self.hold_value, self.hold_actions),
            BatteryMode.CHARGE: ModeFields(
                self.charge_value, self.charge_actions, self.charge_power_entity
            ),
            BatteryMode.DISCHARGE: ModeFields(
                self.discharge_value, self.discharge_actions, self.discharge_power_entity
            ),
        }

    @cached_property
    def all_settings(self) -> list[ModeSetting]:
        """Every entity's value in every mode, in the order in which they are sent."""
        powers = [
            ModeSetting(mode.key, given.power_entity, "power")
            for mode, given in self.fields.items()
            if given.power_entity
        ]
        values = [
            ModeSetting(mode.key, self.control_entity, given.value)
            for mode, given in self.fields.items()
            if given.value and self.control_entity
        ]
        return [*powers, *self.listed, *values]

    @cached_property
    def listed(self) -> list[ModeSetting]:
        """The rows of the form, with the reserve filled in."""
        return [
            replace(item, value=f"{self.reserve_pct:g}") if item.value == RESERVE else item
            for item in self.mode_settings
        ]

    def of(self, key: str) -> list[ModeSetting]:
        """Return the settings of one mode, or those that always hold."""
        return [item for item in self.all_settings if item.mode == key]

    @cached_property
    def actions(self) -> dict[BatteryMode, Actions]:
        """The actions for each mode that has some."""
        return {mode: given.actions for mode, given in self.fields.items() if given.actions}

    @cached_property
    def mapped_modes(self) -> list[BatteryMode]:
        """The modes that can be set. Self-use may be no more than putting the others back."""
        others = [
            mode
            for mode in BatteryMode
            if mode is not BatteryMode.SELF_USE
            and (mode in self.actions or any(not item.is_power for item in self.of(mode.key)))
        ]
        return [BatteryMode.SELF_USE, *others]

    def adjustable(self, mode: BatteryMode) -> bool:
        """Tell whether a forced mode's power can be set."""
        actions = json.dumps(self.actions.get(mode))
        by_setting = any(item.is_power for item in self.of(mode.key))
        return by_setting or "power_w" in actions or "power_kw" in actions

    def full_kw(self, mode: BatteryMode) -> float:
        """Return a forced mode's highest power."""
        return self.charge_kw if mode is BatteryMode.CHARGE else self.discharge_kw

    @property
    def driven_entities(self) -> list[str]:
        """Every entity that has a value in some mode."""
        return list(dict.fromkeys(item.entity_id for item in self.all_settings))
