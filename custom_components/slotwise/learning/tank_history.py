"""A tank's recent readings, and when its heater was really at work."""

from dataclasses import dataclass
from functools import cached_property
import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from .samples import Floats

type Mask = NDArray[np.bool_]

# A shower, and what a thermostat does about it, are over within a few of these.
STEP_H = 1 / 12
# A sensor that moves by less than this share of the heating's effect is not being heated.
FLAT_SHARE = 0.35
# Heating by this much shows on any sensor.
CLEAR_K = 3
LEAST_RISE_K = 1.5
# The most heat that can go into the water below a high sensor before that notices.
HIDDEN_K = 38
# The same for a low sensor, which may be a third of the way up.
HIDDEN_LOW_K = 12
# A sensor in the cloud may be asked only this seldom.
POLLED_STEPS = 6
# A meter shows the heater from this share of its power on.
DRAWING_SHARE = 0.2


def stretches(mask: Mask) -> list[tuple[int, int]]:
    """Return the start and the end of each stretch in which something holds."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


@dataclass(frozen=True, kw_only=True, eq=False)
class TankHistory:
    """Means over five minutes from `start_s` on; NaN where unknown."""

    start_s: float
    # What the heater adds to the whole tank in a step.
    step_k: float
    reading_c: Floats
    # The share of the step for which it was switched on.
    enabled: Floats
    # Those of its own thermostat, where it shows them.
    setpoint_c: Floats
    own_c: Floats
    # The share of its power that a meter saw.
    drawn: Floats
    at_home: Floats

    def __len__(self) -> int:
        """Return the number of steps."""
        return len(self.reading_c)

    @cached_property
    def sensor_c(self) -> Floats:
        """The readings, with the stairs that a polled sensor makes of a rise smoothed out."""
        sensor_c = self.reading_c.copy()
        moves_k = np.diff(sensor_c)
        for start, end in stretches(np.abs(moves_k) < 1e-6):
            inside = start > 0 and end < len(moves_k) and end - start < POLLED_STEPS
            if inside and moves_k[start - 1] > 0 and moves_k[end] > 0:
                stair_c = sensor_c[start : end + 2]
                stair_c[:] = np.linspace(stair_c[0], stair_c[-1], len(stair_c))
        return sensor_c

    @cached_property
    def thermostat_c(self) -> Floats:
        """What its own thermostat goes by, as far as that is known."""
        return np.where(np.isnan(self.own_c), self.sensor_c, self.own_c)

    @cached_property
    def asked(self) -> Floats:
        """The share of each step for which it was on, and below its setpoint."""
        satisfied = self.setpoint_c - self.thermostat_c <= 0.2
        return np.where(satisfied | np.isnan(self.sensor_c), 0, np.nan_to_num(self.enabled))

    @cached_property
    def commanded(self) -> Mask:
        """The steps in which it was switched on, or its setpoint was raised."""
        switched = np.diff(self.enabled > 0, prepend=True) & (self.enabled > 0)
        raised = np.diff(self.setpoint_c, prepend=np.nan) > 0.5
        commanded: Mask = (switched | raised) & (self.asked > 0)
        return commanded

    @property
    def patience(self) -> int:
        """The steps after which heating must have shown."""
        return min(max(math.ceil(CLEAR_K / self.step_k), 3), 24)

    @property
    def hidden_steps(self) -> int:
        """The same for a sensor high up in a tank that is cold below it."""
        return math.ceil(HIDDEN_K / self.step_k)

    @cached_property
    def pace(self) -> Floats:
        """How fast the sensor rises; 1 is the whole tank being heated."""
        half = math.ceil(self.patience / 3)
        padded_c = np.pad(self.sensor_c, half, mode="edge")
        return np.nan_to_num(padded_c[2 * half :] - padded_c[: -2 * half]) / (
            2 * half * self.step_k
        )

    @cached_property
    def rises(self) -> list[tuple[int, int]]:
        """The stretches in which the sensor was being heated."""
        return [
            (start, end)
            for start, end in stretches(self.pace > FLAT_SHARE)
            if self.pace[start:end].sum() * self.step_k >= LEAST_RISE_K
        ]

    @cached_property
    def rising(self) -> Mask:
        """The same for each step."""
        rising = np.zeros(len(self), dtype=np.bool_)
        for start, end in self.rises:
            rising[start:end] = True
        return rising

    @cached_property
    def tapped_k(self) -> Floats:
        """By how much the sensor fell in each step, where that was too fast for mere cooling."""
        padded_c = np.pad(self.sensor_c, 1, mode="edge")
        steep = padded_c[:-2] - padded_c[2:] > 1.1
        return np.where(steep, np.maximum(padded_c[:-2] - padded_c[1:-1], 0), 0)

    def peak_c(self, end: int) -> float:
        """Return the temperature that a rise led to."""
        return float(np.nanmax(self.sensor_c[end - 1 : end + 1]))

    def resting(self, *, prompt: bool, low: bool = False) -> Mask:
        """Find the steps in which it was asked to heat, and did not.

        Without a meter a flat temperature gives them away, since no tap takes just what the heater
        gives for long. A sensor that is not `prompt` is also flat at the start of a run,
        and so is a `low` one, for a shorter time.
        """
        length = self.patience
        if len(self) <= length:
            return np.zeros(len(self), dtype=np.bool_)
        asked = sliding_window_view(self.asked[:-1] > 0, length).all(axis=1)
        spans_c = sliding_window_view(self.sensor_c, length + 1)
        flat = np.ptp(spans_c, axis=1) < FLAT_SHARE * length * self.step_k
        idle = sliding_window_view(self.drawn[:-1], length).max(axis=1)
        lasting = asked & np.where(np.isnan(idle), flat, idle < DRAWING_SHARE)
        resting: Mask = (np.convolve(lasting, np.ones(length + 1)) > 0) & (self.asked > 0)
        resting &= ~(self.drawn >= DRAWING_SHARE)
        for start, end in stretches(resting & np.isnan(self.drawn)):
            after = slice(end - 1, end + 2)
            late = self.rising[after].any() and not self.commanded[after].any()
            if late and end - start <= POLLED_STEPS and not self.rising[start]:
                # The sensor only told of the heating late.
                resting[start:end] = False
        if not prompt:
            for start in np.flatnonzero(self.commanded & np.isnan(self.drawn)).tolist():
                ahead = slice(start, start + self.hidden_steps)
                over = np.flatnonzero(self.rising[ahead] | (self.asked[ahead] == 0))
                if len(over) or ahead.stop > len(self):
                    resting[start : start + over[0] + 2 if len(over) else None] = False
        return resting & ~self._heating_below if low else resting

    @cached_property
    def _heating_below(self) -> Mask:
        """The steps in which the cold water under a low sensor was heated, as no meter tells.

        A thermostat starts upon a command or a tap, so a rise that soon follows one began there.
        """
        below = np.zeros(len(self), dtype=np.bool_)
        steps = math.ceil(HIDDEN_LOW_K / self.step_k)
        for start, _ in self.rises:
            first = max(start - steps, 0)
            causes = np.flatnonzero(self.commanded[first:start] | (self.tapped_k[first:start] > 0))
            if causes.size:
                below[first + causes[-1] : start + 2] = True
        first = max(len(self) - steps, 0)
        commands = first + np.flatnonzero(self.commanded[first:])
        if commands.size and not self.rising[commands[0] :].any():
            # The rise may be yet to come.
            below[commands[0] :] = True
        below &= np.isnan(self.drawn)
        return below

    def heating(self, resting: Mask) -> Floats:
        """Return the share of each step for which it heated."""
        seen = np.where(self.rising, self.pace.clip(0, 1), 0)
        heating = np.where(resting, seen, self.asked)
        for start, end in stretches((self.asked > 0) & ~resting):
            if end < len(self) and resting[end] and not self.rising[start:end].any():
                # Water was drawn, but too little to wake its thermostat.
                heating[start:end] = 0
        for start, end in self.rises:
            if not self.asked[start:end].any():
                # Its timetable, its normal mode or another source.
                heating[start:end] = seen[start:end]
        return np.where(np.isnan(self.drawn), heating, self.drawn)
