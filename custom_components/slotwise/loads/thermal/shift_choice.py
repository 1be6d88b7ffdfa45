"""Turn a modulating unit's planned heat into the shift that it is given now."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from ...devices.hvac_units import HEAT
from ...helpers.timeline import HOUR
from ...learning.response import Response
from ...planner import Floats, Site, Thermal
from ...planner.algorithms.thermal_dynamics import RoomModel
from ...planner.site import Ints
from .steering import MOST_WRITES_A_DAY, Steering
from .tracking import Tracking

LOOKS_AHEAD = 12 * HOUR
SURPRISE_LASTS = 3 * HOUR
# A setpoint this far beyond the band's edge still counts as on it.
EDGE_TOLERANCE_K = 0.05


@dataclass(frozen=True, kw_only=True)
class RecentHeat:
    """What the units gave in the last steps, as shares of their full heat."""

    moments_s: Floats
    shares: Floats


@dataclass(frozen=True, kw_only=True)
class SteeredRoom:
    """What is known of a room and its modulating units at one moment."""

    steering: Steering
    response: Response
    direction: int
    # The planner's level for their full heat, and how fast that moves the building's mass.
    full_level: int
    full_k_per_h: float
    # By how much their full heat moves the air away from the mass.
    air_k: float
    # The part of the outside temperature that the room follows.
    outdoor_share: float
    ideal_c: float
    target_c: float
    # Where the units would hold it by themselves.
    own_c: float
    reach_k: float
    # The largest shift of a setpoint that stays inside the band.
    most_k: float
    recent: RecentHeat | None

    def tracking(self, need: Thermal, site: Site, levels: Ints, slot: int) -> Tracking:
        """Describe the hours from a slot on, for the levels that are planned."""
        ahead = slice(slot, slot + round(LOOKS_AHEAD / HOUR / site.slot_hours))
        room = need.room(site)
        full_k = room.push_c[self.full_level] - room.push_c[0]
        planned = (room.push_c[levels, np.arange(site.slots)] - room.push_c[0]) / full_k
        # What was held only repeats the present, and is no reason to put a shift off.
        if 0 < len(need.held) < site.slots:
            planned[: len(need.held)] = planned[len(need.held)]
        unsteered = self._unsteered(room, site, levels, full_k)
        since_h = (np.cumsum(site.hours) - site.hours[: slot + 1].sum()).clip(min=0)
        fading = np.exp(-since_h / (SURPRISE_LASTS / HOUR))
        unsteered += self._surprise(float(unsteered[slot])) * fading
        shifts = self.steering.shifts(self.direction, self.reach_k)
        kicks = self.response.kick(shifts)
        steady = int((np.abs(kicks - self._steady_kick) + 1e-6 * np.abs(shifts)).argmin())
        allowed = self._allowed(room, shifts)
        allowed[steady] = True
        return Tracking(
            hours=site.hours[ahead],
            planned=planned[ahead].clip(0, 1),
            unsteered=unsteered[ahead],
            shifts=shifts,
            kicks=kicks,
            steady=steady,
            pull=self.steering.pull,
            allowed=allowed[:, ahead],
        )

    @property
    def _settling_k(self) -> float:
        """How far a shift that adds their full heat would move the room in the end."""
        settles_in_h = self.steering.settles_in_h(self.response, abs(self.full_k_per_h))
        return settles_in_h * self.full_k_per_h

    @property
    def _steady_kick(self) -> float:
        """The kick under which the room would settle at its target."""
        if self.steering.keeps_own_level:
            return 0
        return (self.target_c - self.own_c) / self._settling_k

    def _unsteered(self, room: RoomModel, site: Site, levels: Ints, full_k: Floats) -> Floats:
        """Return what the units would give at their own setting, at the planned temperatures."""
        planned_c = np.append(room.initial_c, room.trace(levels)[:-1])
        # Where the room would settle without heating.
        unheated_c = room.push_c[0] / (1 - room.inertia)
        if not self.steering.is_thermostat:
            # A curve knows the outside temperature, but nothing of the sun.
            weather_c = self.outdoor_share * site.outdoor_c
            unheated_c = weather_c + np.average(unheated_c - weather_c, weights=site.hours)
        holding = (planned_c - unheated_c) * (1 - room.inertia) / full_k
        return np.asarray(holding - (planned_c - self.own_c) / self._settling_k)

    def _surprise(self, unsteered: float) -> float:
        """Return how much more of their full heat the units have lately given than expected.

        A thermostat adds up how long it has been off its setpoint, and only the meter shows that.
        """
        if self.recent is None or not self.steering.is_thermostat:
            return 0.0
        kicks = self.response.kick(self.steering.past_shifts(self.recent.moments_s))
        expected = (unsteered + kicks).clip(0, 1)
        return float(np.nan_to_num(np.mean(self.recent.shares - expected)))

    def _allowed(self, room: RoomModel, shifts: Floats) -> np.ndarray:
        """Return whether each shift (rows) may be used in each slot."""
        allowed = np.ones((len(shifts), len(room.inertia)), dtype=np.bool_)
        if self.steering.is_thermostat:
            edge_c = room.low_c if self.direction == HEAT else room.high_c
            least_k = self.direction * (edge_c - self.ideal_c)
            allowed &= shifts[:, None] >= least_k - EDGE_TOLERANCE_K
            allowed &= shifts[:, None] <= min(self.reach_k, self.most_k) + 1e-6
        elif not self.steering.keeps_own_level:
            # The air follows at once, and has to stay within reach too.
            moved_k = np.abs(self.response.kick(shifts) - self._steady_kick) * self.air_k
            allowed &= moved_k[:, None] <= self.reach_k
        return allowed


def choose_shift(
    steering: Steering,
    tracking: Tracking,
    now: datetime,
    *,
    normal: int,
    strayed: int,
    shortest: timedelta,
) -> int:
    """Return the index of the shift for now, within the day's commands.

    `strayed` is 1 if the room has had too much of the units' work, and -1 if too little.
    """
    shifts = tracking.shifts.tolist()
    present = int(np.abs(tracking.shifts - steering.shift).argmin())
    left = steering.writes_left(now)
    allowed = tracking.allowed.copy()
    for index, shift in enumerate(shifts):
        # The way back to its own setting is always kept free.
        writes = steering.writes(steering.shift, shift) + (index != normal)
        if steering.bars(shift, now) or (index not in (present, normal) and writes > left):
            allowed[index, 0] = False
    # The measurement overrules the plan.
    allowed[strayed * (np.arange(len(shifts)) - tracking.steady) > 0, 0] = False
    allowed[normal, 0] |= not allowed[:, 0].any()
    # Stops for a window or a limit may have used up the way back, which is then still taken.
    is_spent = left <= 0 and present == normal
    if is_spent or (allowed[present, 0] and steering.is_fresh(now, shortest)):
        return present
    used = 1 - left / MOST_WRITES_A_DAY
    return replace(tracking, allowed=allowed).best(present, 1 + 4 * used**2)
