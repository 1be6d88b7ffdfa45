"""How a load's device is driven and read. The field names are stored keys, and never change."""

from dataclasses import dataclass
from typing import Any

from ..helpers.wiring import Wiring

# What an action selector gives.
type Actions = Any


@dataclass(frozen=True, kw_only=True)
class DeviceSettings:
    """The settings that every kind of load has."""

    control_entity: str | None = None
    power_entity: str | None = None
    status_entity: str | None = None
    daily_commands: int | None = None
    # `l1`, `l2`, `l3` or `all`; without it, that is learned.
    phase: str | None = None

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
    # What changes it between one and three phases. The options are the entity's states.
    phase_switch_entity: str | None = None
    one_phase_option: str | None = None
    three_phase_option: str | None = None
    phase_actions: Actions = None
    one_phase_min_amps: float = 6
    one_phase_max_amps: float = 16
    three_phase_min_amps: float = 6

    def phases_on(self, wiring: Wiring) -> int:
        """Return how many phases it has. With fewer than three in the house, that is one."""
        return self.phases if wiring.phases in (None, 3) else 1

    def switches_phases(self, wiring: Wiring) -> bool:
        """Tell whether it is changed between one and three phases."""
        has_means = self.phase_switch_entity is not None or self.phase_actions is not None
        return has_means and self.has_current and self.phases_on(wiring) == 3

    @property
    def has_current(self) -> bool:
        """Whether its current can be set."""
        return self.current_entity is not None or self.current_actions is not None

    @property
    def driven_entities(self) -> list[str]:
        """The controls, the current and the phase switch."""
        own = filter(None, [self.current_entity, self.phase_switch_entity])
        return [*super().driven_entities, *own]
