"""An appliance's settings. The field names are stored keys, and never change."""

from dataclasses import dataclass
from datetime import time

from ...devices.settings import OnOffSettings


@dataclass(frozen=True, kw_only=True)
class Phase:
    """A part of a programme."""

    minutes: float
    power_kw: float


@dataclass(frozen=True, kw_only=True)
class ApplianceSettings(OnOffSettings):
    """What an appliance is, how long it takes, and when it is due."""

    duration_minutes: float
    appliance: str = "dishwasher"
    energy_kwh: float | None = None
    phases: tuple[Phase, ...] = ()
    ready_by: time = time(7)
    not_before: time | None = None
    # The days of a standing schedule.
    weekdays: tuple[str, ...] = ()
    runs: int = 1
    # The id of the appliance that has to finish first.
    after: str | None = None
    leave_on: bool = False
    capture: bool = False
    loaded_entity: str | None = None
    # For a remote start that stays on: the status values of a machine that could start now.
    ready_states: tuple[str, ...] = ()
    door_entity: str | None = None

    @property
    def opens_at(self) -> time:
        """When its window opens."""
        return self.ready_by if self.not_before is None else self.not_before
