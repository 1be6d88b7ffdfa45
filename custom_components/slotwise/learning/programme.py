"""An appliance's programme, from the runs that were measured."""

from collections.abc import Sequence
from dataclasses import dataclass, field
import math

import numpy as np

VERSION = 1
PHASE_MINUTES = 5
KEPT_RUNS = 5
# Anything less was a rinse, or a door opened for a forgotten sock.
LEAST_MINUTES = 10
LEAST_KWH = 0.05
MOST_MINUTES = 8 * 60


@dataclass(kw_only=True)
class MeasuredRun:
    """The energy in each five minutes of a run, and when it last drew power."""

    version: int = VERSION
    kwh: list[float] = field(default_factory=list)
    minutes: float = 0.0

    def add(self, from_minute: float, to_minute: float, power_kw: float) -> None:
        """Book a stretch of power."""
        to_minute = min(to_minute, MOST_MINUTES + 1)
        self.minutes = to_minute
        end = math.ceil(to_minute / PHASE_MINUTES)
        self.kwh += [0.0] * (end - len(self.kwh))
        for phase in range(max(int(from_minute // PHASE_MINUTES), 0), end):
            minutes = min(to_minute, (phase + 1) * PHASE_MINUTES) - max(
                from_minute, phase * PHASE_MINUTES
            )
            self.kwh[phase] = round(self.kwh[phase] + power_kw * minutes / 60, 6)

    def end_at(self, minute: float) -> None:
        """Drop what was booked after the programme's end."""
        if minute < self.minutes:
            self.minutes = minute
            del self.kwh[max(math.ceil(minute / PHASE_MINUTES), 0) :]

    @property
    def plausible(self) -> bool:
        """Whether it was a whole programme."""
        return LEAST_MINUTES <= self.minutes <= MOST_MINUTES and sum(self.kwh) >= LEAST_KWH


def typical_phases(runs: Sequence[MeasuredRun]) -> tuple[tuple[float, float], ...]:
    """Return minutes and kW: the runs' mean shape, at their median length and energy."""
    minutes = float(np.median([run.minutes for run in runs]))
    edges = np.linspace(0, 1, math.ceil(minutes / PHASE_MINUTES) + 1)
    shares = np.zeros(len(edges) - 1)
    for run in runs:
        done = np.minimum(PHASE_MINUTES * np.arange(len(run.kwh) + 1), run.minutes) / run.minutes
        shares += (
            np.diff(np.interp(edges, done, np.cumsum([0, *run.kwh]))) / sum(run.kwh) / len(runs)
        )
    phase_minutes = minutes / len(shares)
    energy_kwh = float(np.median([sum(run.kwh) for run in runs]))
    return tuple(
        (phase_minutes, share * energy_kwh * 60 / phase_minutes) for share in shares.tolist()
    )
