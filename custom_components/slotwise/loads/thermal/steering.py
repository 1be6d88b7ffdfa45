"""The shifts that a room's modulating units take, and how often they may change."""

from abc import ABC, abstractmethod
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from ...devices.hvac_units import RoomUnit, SetpointThermostat
from ...devices.steered_units import CurveUnit, StatesUnit
from ...helpers.states import to_celsius
from ...helpers.timeline import DAY, HOUR
from ...learning.response import Change, Response
from ...planner import Floats
from .settings import RoomSettings

MOST_WRITES_A_DAY = 12
SHORTEST_SHIFT = timedelta(minutes=90)
KEPT_CHANGES = 80
SETPOINT_STEP_K = 0.5
# A curve moves by at most this, and by twice as much once the room is well known.
CURVE_REACH = 2
# Grid operators block a heat pump for no longer, and makers size for that.
LONGEST_BLOCK = 2 * HOUR
# How long a room takes to follow a unit that does not look at its temperature.
SETTLES_IN_H = 8


class Steering(ABC):
    """One way to ask for more or less. A positive shift is more heating, or more cooling."""

    guess: Response
    # Shifts up and down do the same.
    even = True
    smallest = 1.0
    pull = 0.0
    # The unit holds the room's temperature, and so answers to sun and people by itself.
    is_thermostat = False
    # It is only nudged for a while, so its own setting decides how warm it is on the whole.
    keeps_own_level = False

    def __init__(self, changes: list[Change]) -> None:
        """Keep `changes`, which is stored, up to date."""
        self._changes = changes

    @abstractmethod
    def shifts(self, direction: int, reach_k: float) -> Floats:
        """Return those that it takes, in order."""

    def normal(self, shifts: Floats, direction: int) -> int:
        """Return the index of the shift that leaves the unit to itself."""
        return int(np.abs(shifts).argmin())

    def writes(self, before: float, after: float) -> int:
        """Return how many commands a change takes."""
        return 1

    def bars(self, shift: float, now: datetime) -> bool:
        """Tell whether a shift must not be used just now."""
        return False

    def settles_in_h(self, response: Response, full_k_per_h: float) -> float:
        """Return the time constant with which a shift's extra heat dies away."""
        return SETTLES_IN_H

    @property
    def shift(self) -> float:
        """The one in force."""
        return self._changes[-1].shift if self._changes else 0.0

    def note(self, shift: float, now: datetime) -> None:
        """Take the shift that is being sent."""
        if shift != self.shift:
            # The clock may have been set back.
            kept = [change for change in self._changes if change.at <= now]
            self._changes[:] = [*kept[1 - KEPT_CHANGES :], Change(now, shift)]

    def writes_left(self, now: datetime) -> int:
        """Return how many commands the last 24 hours leave."""
        shifts = pairwise([Change(now, 0.0), *self._changes])
        recent = ((a.shift, b.shift) for a, b in shifts if now - b.at <= DAY)
        return MOST_WRITES_A_DAY - sum(self.writes(*pair) for pair in recent)

    def is_fresh(self, now: datetime, shortest: timedelta) -> bool:
        """Tell whether the shift in force is too new to change."""
        lasts = max(SHORTEST_SHIFT, shortest) - timedelta(minutes=1)
        return bool(self._changes) and timedelta() <= now - self._changes[-1].at < lasts

    def past_shifts(self, moments_s: Floats) -> Floats:
        """Return the shift that was in force at each of some moments."""
        times_s = [change.at.timestamp() for change in self._changes]
        shifts = np.array([0.0, *(change.shift for change in self._changes)])
        return shifts[np.searchsorted(times_s, moments_s)]


class BySetpoint(Steering):
    """A thermostat's setpoint, in kelvin from the ideal temperature."""

    guess = Response(up=0.4, down=0.4)
    smallest = SETPOINT_STEP_K
    is_thermostat = True

    def __init__(
        self, changes: list[Change], unit: RoomUnit | None, settings: RoomSettings
    ) -> None:
        """Go by the steps of one of the thermostats."""
        super().__init__(changes)
        self._setpoint = unit.setpoint if isinstance(unit, SetpointThermostat) else None
        self._settings = settings

    def shifts(self, direction: int, reach_k: float) -> Floats:
        """Return all between the room's limits, since an absence may need them."""
        settings = self._settings
        low_c, high_c = settings.limits_c
        values_c = np.arange(low_c, high_c + 1e-6, SETPOINT_STEP_K).tolist()
        if (setpoint := self._setpoint) is not None:
            unit = setpoint.hass.config.units.temperature_unit
            values_c = [to_celsius(setpoint.fit(c, low_c, high_c), unit) for c in values_c]
        return np.unique((direction * (np.array(values_c) - settings.ideal_c)).round(2))

    def normal(self, shifts: Floats, direction: int) -> int:
        """Of two steps that are as near to the ideal, keep the one that it is set to."""
        if self._setpoint is None or (value := self._setpoint.read()) is None:
            return super().normal(shifts, direction)
        unit = self._setpoint.hass.config.units.temperature_unit
        set_c = to_celsius(value[0 if direction > 0 else -1], unit) or 0
        present = direction * (set_c - self._settings.ideal_c)
        return int((np.abs(shifts) + 0.01 * np.abs(shifts - present)).argmin())

    def settles_in_h(self, response: Response, full_k_per_h: float) -> float:
        """Return how long its extra heat takes to move the room by the shift."""
        return 1 / max(response.up * full_k_per_h, 0.02)


class ByCurve(Steering):
    """A heating curve's offset, or a flow temperature."""

    # As for a pump on which one step is about a kelvin in the room; most do less.
    guess = Response(up=0.14, down=0.14)

    def __init__(self, changes: list[Change], unit: CurveUnit) -> None:
        """Take the unit."""
        super().__init__(changes)
        self._unit = unit

    def shifts(self, direction: int, reach_k: float) -> Floats:
        """Return a few steps to each side."""
        step = self._unit.step
        count = max(int(CURVE_REACH * (2 if reach_k >= 1 else 1) / step), 1)
        shifts = (step * np.arange(-count, count + 1)).round(2).tolist()
        return np.array([item for item in shifts if not item or self._unit.takes(direction * item)])


class ByStates(Steering):
    """SG-Ready, a select or actions. The lowered state is taken for a block."""

    guess = Response(up=0.35, down=0.6)
    even = False
    # The unit makes up for so coarse a step afterwards, at a load that nobody has planned.
    pull = 0.12
    keeps_own_level = True

    def __init__(self, changes: list[Change], unit: StatesUnit) -> None:
        """Take the unit."""
        super().__init__(changes)
        self._unit = unit

    def shifts(self, direction: int, reach_k: float) -> Floats:
        """Return its states."""
        return np.array(sorted(self._unit.states), dtype=np.float64)

    def writes(self, before: float, after: float) -> int:
        """Ask the unit."""
        return self._unit.writes(before, after)

    def bars(self, shift: float, now: datetime) -> bool:
        """End a block in time, and let the unit run for as long before the next."""
        if shift >= 0 or not self._changes:
            return False
        long_ago = now - LONGEST_BLOCK + timedelta(minutes=1)
        if self.shift < 0:
            return self._changes[-1].at <= long_ago
        return any(a.shift < 0 and b.at > long_ago for a, b in pairwise(self._changes))


def make_steering(unit: RoomUnit | None, settings: RoomSettings, changes: list[Change]) -> Steering:
    """Return the way in which a unit is steered."""
    if isinstance(unit, CurveUnit):
        return ByCurve(changes, unit)
    if isinstance(unit, StatesUnit):
        return ByStates(changes, unit)
    return BySetpoint(changes, unit, settings)
