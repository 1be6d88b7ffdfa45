"""A car's settings. The stored keys never change."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import time
from typing import Any

from ...devices.settings import ChargerSettings
from ...helpers.serialize import stored_as
from ..settings import ExtraSettings

CHARGER_KEYS = ("control_entity", "start_actions", "current_entity", "current_actions")


def charger_of(data: Mapping[str, Any]) -> object:
    """Return what starts a car's charger, if Slotwise does. Cars with the same one share it."""
    return None if "dispatch_entity" in data else starter_of(data)


def starter_of(data: Mapping[str, Any]) -> object:
    """Return what starts a car's charger, whoever schedules it."""
    return next((data[key] for key in CHARGER_KEYS if data.get(key)), None)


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
    # On a shared charger: the car's own word on its cable, or that it stands for any other car.
    car_plug_entity: str | None = None
    car_plugged_states: tuple[str, ...] = ()
    guest: bool = False
    # The supplier's schedule. With it, the controls are not used.
    dispatch_entity: str | None = None

    @property
    def driven_entities(self) -> list[str]:
        """The charger's controls, unless the supplier has them."""
        return [] if self.dispatch_entity else super().driven_entities

    @property
    def efficiency(self) -> float:
        """The share of the energy that reaches the battery."""
        return 1 - self.losses_pct / 100
