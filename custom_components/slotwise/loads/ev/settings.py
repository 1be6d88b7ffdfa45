"""A car's settings. The stored keys never change."""

from dataclasses import dataclass, field
from datetime import time

from ...devices.settings import ChargerSettings
from ...helpers.serialize import stored_as
from ..settings import ExtraSettings


@dataclass(frozen=True, kw_only=True)
class Departure:
    """A time of departure that holds on some days."""

    ready_by: time
    weekdays: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class EvSettings(ChargerSettings, ExtraSettings):
    """A car, its charger and its departures."""

    plug_entity: str | None = None
    plugged_states: tuple[str, ...] = ()
    home_entity: str | None = None
    soc_entity: str | None = field(default=None, metadata=stored_as("level_entity"))
    limit_entity: str | None = None
    capacity_kwh: float = 60
    losses_pct: float = 10
    target_pct: float = field(default=80, metadata=stored_as("target_level"))
    min_pct: float | None = field(default=None, metadata=stored_as("min_level"))
    extra_pct: float | None = field(default=None, metadata=stored_as("extra_level"))
    # Without a state of charge: the energy for each departure, and what is welcome on top.
    energy_kwh: float | None = None
    extra_kwh: float | None = None
    ready_by: time = time(7)
    not_before: time | None = None
    weekdays: tuple[str, ...] = ()
    departures: tuple[Departure, ...] = ()
    # This much of the charge is kept for just before the departure.
    late_minutes: float | None = None

    @property
    def efficiency(self) -> float:
        """The share of the energy that reaches the battery."""
        return 1 - self.losses_pct / 100
