"""A room's or a tank's recent history, in quarter-hours: from the recorder, then live."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from ...learning.samples import HEAT_SOURCES, STEP_H, Samples
from ...planner import Floats

STEP_S = STEP_H * 3600
KEPT_DAYS = 21
KEPT_STEPS = round(KEPT_DAYS * 24 / STEP_H)
# The temperature, the outside temperature, the sun, and each heat source's power.
COLUMNS = 3 + len(HEAT_SOURCES)


class ThermalLog:
    """A ring of recent samples, in steps that are counted from the epoch."""

    step_s = STEP_S
    columns = COLUMNS

    def __init__(self) -> None:
        """Start empty."""
        self.seeded = False
        # The units between which its meters were divided.
        self.sharers: object = None
        # For each place: its step, and the sums of value times seconds and of the seconds known.
        self._steps = np.full(round(KEPT_STEPS * STEP_S / self.step_s), -1)
        self._sums = np.zeros((len(self._steps), 2, self.columns))
        self._last: tuple[float, Floats] | None = None

    def start_afresh(self, sharers: object) -> None:
        """Drop what was logged, unless that was before its first sharers were known."""
        if self.sharers is not None:
            self.seeded = False
            self._steps[:] = -1
        self.sharers = sharers

    def _add(self, step: int, sums: Floats) -> None:
        if self._steps[place := step % len(self._steps)] != step:
            self._steps[place] = step
            self._sums[place] = 0
        self._sums[place] += sums

    def note(self, now: datetime, values: Sequence[float | None]) -> None:
        """Take readings that hold from now on, and book those that held until now."""
        until_s = now.timestamp()
        if self._last is not None:
            since_s, weights = self._last
            step_s = self.step_s
            for step in range(
                int(max(since_s, until_s - 86400) // step_s), int(until_s // step_s) + 1
            ):
                seconds = min(until_s, (step + 1) * step_s) - max(since_s, step * step_s)
                self._add(step, weights * seconds)
        self._last = until_s, _weights(np.array(values, dtype=np.float64))

    def seed(self, first_step: int, rows: Floats) -> None:
        """Add whole steps from the recorder, where nothing was seen live."""
        for step, row in enumerate(rows, start=first_step):
            if np.isfinite(row[0]) and self._steps[step % len(self._steps)] < step:
                self._add(step, _weights(row) * self.step_s)

    def rows(self, since: datetime, now: datetime) -> tuple[int, Floats]:
        """Return the first step, and the means from there up to the running one."""
        last = int(now.timestamp() // self.step_s)
        oldest = int(self._steps.min(where=self._steps >= 0, initial=last))
        first = min(max(int(since.timestamp() // self.step_s), oldest), last)
        steps = np.arange(first, last + 1)
        kept = self._steps[places := steps % len(self._steps)] == steps
        sums, seconds = (self._sums[places] * kept[:, None, None]).transpose(1, 0, 2)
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
