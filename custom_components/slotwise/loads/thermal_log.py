"""A room's or a tank's recent history, in quarter-hours: from the recorder, then live."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from ..learning.samples import CHANNELS, STEP_H, Samples
from ..planner import Floats

STEP_S = STEP_H * 3600
KEPT_DAYS = 21
# The temperature, the outside temperature, the sun, and each channel's power.
COLUMNS = 3 + len(CHANNELS)


class ThermalLog:
    """Steps are counted from the epoch."""

    def __init__(self) -> None:
        """Start empty."""
        self.seeded = False
        # For each step: the sums of value times seconds, and of the seconds known.
        self._steps: dict[int, Floats] = {}
        self._last: tuple[float, Floats] | None = None

    def note(self, now: datetime, values: Sequence[float | None]) -> None:
        """Take readings that hold from now on, and book those that held until now."""
        until_s = now.timestamp()
        if self._last is not None:
            since_s, weights = self._last
            for step in range(
                int(max(since_s, until_s - 86400) // STEP_S), int(until_s // STEP_S) + 1
            ):
                if step not in self._steps:
                    self._steps.pop(step - round(KEPT_DAYS * 24 / STEP_H), None)
                    self._steps[step] = np.zeros((2, COLUMNS))
                self._steps[step] += weights * (
                    min(until_s, (step + 1) * STEP_S) - max(since_s, step * STEP_S)
                )
        self._last = until_s, _weights(np.array(values, dtype=np.float64))

    def seed(self, first_step: int, rows: Floats) -> None:
        """Add whole steps from the recorder, where nothing was seen live."""
        for step, row in enumerate(rows, start=first_step):
            if np.isfinite(row[0]):
                self._steps.setdefault(step, _weights(row) * STEP_S)

    def rows(self, since: datetime, now: datetime) -> tuple[int, Floats]:
        """Return the first step, and the means from there up to the running one."""
        last = int(now.timestamp() // STEP_S)
        first = min(max(int(since.timestamp() // STEP_S), min(self._steps, default=last)), last)
        empty = np.zeros((2, COLUMNS))
        sums, seconds = np.array(
            [self._steps.get(step, empty) for step in range(first, last + 1)]
        ).transpose(1, 0, 2)
        return first, np.where(seconds > 0, sums / np.maximum(seconds, 1e-9), np.nan)

    def samples(self, since: datetime, now: datetime) -> Samples:
        """Return the history from a moment on."""
        first, rows = self.rows(since, now)
        return Samples(
            start_s=first * STEP_S,
            temperature_c=rows[:, 0],
            outdoor_c=rows[:, 1],
            sun=rows[:, 2],
            input_kw=rows[:, 3:],
        )


def _weights(values: Floats) -> Floats:
    return np.array([np.nan_to_num(values), np.isfinite(values)])
