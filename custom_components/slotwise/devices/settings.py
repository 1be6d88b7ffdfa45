"""How a load's device is driven and read. The field names are stored keys, and never change."""

from dataclasses import dataclass
from typing import Any

from ..planner import BatteryMode

# What an action selector gives.
type Actions = Any


@dataclass(frozen=True, kw_only=True)
class DeviceSettings:
    """The settings that every kind of load has."""

    control_entity: str | None = None
    power_entity: str | None = None
    status_entity: str | None = None
    daily_commands: int | None = None

    @property
    def control_domain(self) -> str:
        """The domain of the control, or an empty text if there is none."""
        return (self.control_entity or "").partition(".")[0]

    @property
    def driven_entities(self) -> list[str]:
        """The entities that commands are sent to."""
        return [self.control_entity] if self.control_entity else []


@dataclass(frozen=True, kw_only=True)
class OnOffSettings(DeviceSettings):
    """The settings of a device that is started and stopped."""

    on_option: str | None = None
    off_option: str | None = None
    release_option: str | None = None
    stop_entity: str | None = None
    start_actions: Actions = None
    stop_actions: Actions = None
    running_states: tuple[str, ...] = ()

    @property
    def has_feedback(self) -> bool:
        """Whether a sensor shows that it works."""
        return self.status_entity is not None or self.power_entity is not None

    @property
    def can_be_started(self) -> bool:
        """Whether there is a control or there are start actions."""
        return self.control_entity is not None or self.start_actions is not None

    @property
    def driven_entities(self) -> list[str]:
        """The control and the stop button."""
        return [item for item in (self.control_entity, self.stop_entity) if item]


@dataclass(frozen=True, kw_only=True)
class ChargerSettings(OnOffSettings):
    """The settings of a car's charger."""

    power_kw: float = 11
    phases: int = 3
    current_entity: str | None = None
    current_actions: Actions = None

    @property
    def has_current(self) -> bool:
        """Whether its current can be set."""
        return self.current_entity is not None or self.current_actions is not None

    @property
    def driven_entities(self) -> list[str]:
        """The controls and the current."""
        return [*super().driven_entities, *filter(None, [self.current_entity])]


@dataclass(frozen=True, kw_only=True)
class InverterSettings(DeviceSettings):
    """The settings of a battery's inverter: a value or actions for each mode."""

    self_use_value: str | None = None
    hold_value: str | None = None
    charge_value: str | None = None
    discharge_value: str | None = None
    self_use_actions: Actions = None
    hold_actions: Actions = None
    charge_actions: Actions = None
    discharge_actions: Actions = None
    charge_power_entity: str | None = None
    discharge_power_entity: str | None = None
    repeat_minutes: float | None = None

    @property
    def values(self) -> dict[BatteryMode, str]:
        """The control's value for each mode that has one."""
        given = self.self_use_value, self.hold_value, self.charge_value, self.discharge_value
        return {mode: value for mode, value in zip(BatteryMode, given, strict=True) if value}

    @property
    def actions(self) -> dict[BatteryMode, Actions]:
        """The actions for each mode that has some."""
        given = (
            self.self_use_actions,
            self.hold_actions,
            self.charge_actions,
            self.discharge_actions,
        )
        return {mode: steps for mode, steps in zip(BatteryMode, given, strict=True) if steps}

    @property
    def power_entities(self) -> dict[BatteryMode, str]:
        """The number that sets the power, for each forced mode that has one."""
        given = {
            BatteryMode.CHARGE: self.charge_power_entity,
            BatteryMode.DISCHARGE: self.discharge_power_entity,
        }
        return {mode: entity_id for mode, entity_id in given.items() if entity_id}

    @property
    def mapped_modes(self) -> list[BatteryMode]:
        """The modes that the user has told how to set."""
        return sorted({*self.values, *self.actions})

    @property
    def driven_entities(self) -> list[str]:
        """The mode's entity and those of the powers."""
        return [*super().driven_entities, *self.power_entities.values()]
