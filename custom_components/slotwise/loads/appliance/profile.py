"""An appliance's power over its programme."""

from dataclasses import dataclass
from datetime import timedelta
import math
from typing import Self

import numpy as np

from ...helpers.timeline import MINUTE, OVERHANG
from .settings import ApplianceSettings

# Minutes and kW of each phase, from Tables 5 and 6 of Arikiez et al. (2017).
PRESETS: dict[str, tuple[tuple[float, float], ...]] = {
    "dishwasher": ((5, 0.2), (15, 2.7), (15, 0.2), (20, 2.7), (5, 0.2)),
    "washer": ((10, 2.2), (20, 0.28), (10, 2.2), (20, 0.28)),
    "dryer": ((15, 3.2), (10, 0.28), (5, 0), (20, 3.2), (10, 0.28)),
    "cooker": ((60, 2.5),),
}


@dataclass(frozen=True)
class Profile:
    """A programme's phases, as (minutes, kW)."""

    phases: tuple[tuple[float, float], ...]

    @classmethod
    def stretched(cls, preset: str, minutes: float, energy_kwh: float | None) -> Self:
        """Fit a preset's shape to a programme's length, keeping its energy unless given."""
        shape = cls(PRESETS[preset])
        longer = minutes * MINUTE / shape.duration
        stronger = (energy_kwh or shape.energy_kwh) / shape.energy_kwh / longer
        if stronger > 1 and not energy_kwh:
            stronger = 1
        return cls(tuple((length * longer, kw * stronger) for length, kw in shape.phases))

    @property
    def duration(self) -> timedelta:
        """The programme's length."""
        return sum(minutes for minutes, _ in self.phases) * MINUTE

    @property
    def energy_kwh(self) -> float:
        """The programme's energy."""
        return sum(minutes * kw for minutes, kw in self.phases) / 60

    def per_slot(self, elapsed: timedelta, first: timedelta, slot: timedelta) -> tuple[float, ...]:
        """Return the mean kW of each slot from `elapsed` on, the first being `first` long."""
        slots = 1 + max(math.ceil((self.duration - OVERHANG - elapsed - first) / slot), 0)
        lengths = np.array([first / MINUTE, *[slot / MINUTE] * (slots - 1)])
        edges = elapsed / MINUTE + np.concatenate([[0], np.cumsum(lengths)])
        minutes, kw = np.array([(0, 0), *self.phases]).T
        energy = np.interp(edges, np.cumsum(minutes), np.cumsum(minutes * kw))
        return tuple((np.diff(energy) / lengths).round(6).tolist())


def profile_of(settings: ApplianceSettings) -> Profile:
    """Return the user's phases, else the preset's shape, else an even draw."""
    if phases := settings.phases:
        return Profile(tuple((item.minutes, item.power_kw) for item in phases))
    minutes = settings.duration_minutes
    if settings.appliance in PRESETS:
        return Profile.stretched(settings.appliance, minutes, settings.energy_kwh)
    return Profile(((minutes, (settings.energy_kwh or 0) * 60 / minutes),))
