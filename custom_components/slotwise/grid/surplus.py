"""Share the measured surplus out among the loads that follow it."""

from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
import math

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.util import dt as dt_util

from ..helpers.timeline import MINUTE
from ..loads.controller import Controller
from ..loads.runner import Runner
from .meter import GridMeter

LOOK_EVERY = timedelta(seconds=30)
# A gain has to last before it is believed; a loss is paid for at once.
RISING = timedelta(seconds=90)
FALLING = timedelta(seconds=40)
# A load starts once the surplus covers this share of it, and stops below the second.
START_SHARE = 0.95
STOP_SHARE = 0.7
# The least time between two changes: of the current, and between on and off.
STEP_EVERY = 2 * MINUTE
SWITCH_EVERY = 5 * MINUTE
# Once the forecast has promised sun that was not there, it is not tried again for this long.
DISTRUST_FOR = 15 * MINUTE
IMPORTING_KW = 0.2


class SurplusFollower:
    """The followers' own draw counts as surplus, and what a battery gives does not."""

    def __init__(
        self,
        hass: HomeAssistant,
        meter: GridMeter,
        runners: Callable[[], Iterable[Runner]],
        circuit_room_kw: Callable[[Controller, datetime], float],
        unused_sun_kw: Callable[[datetime], float | None],
    ) -> None:
        """Begin to watch the meter."""
        self._meter = meter
        self._runners = runners
        self._circuit_room_kw = circuit_room_kw
        self._unused_sun_kw = unused_sun_kw
        self._distrusted_until: datetime | None = None
        self._spare_kw: float | None = None
        self._changed_at: dict[str, datetime] = {}
        self._cancel = async_track_time_interval(hass, self._look, LOOK_EVERY)

    def stop(self) -> None:
        """Leave the loads to the plan."""
        self._cancel()
        for runner in self._runners():
            runner.load.sun_level = None

    @callback
    def _look(self, _: datetime) -> None:
        now = dt_util.utcnow()
        grid_kw = self._meter.kw
        followers = [runner for runner in self._runners() if runner.load.follows_surplus]
        if grid_kw is None:
            self._spare_kw = None
            for runner in followers:
                self._offer(runner, None, now)
            return
        spare_kw = self._measure_kw(followers, grid_kw, now)
        if self._spare_kw is not None:
            smoothing = RISING if spare_kw > self._spare_kw else FALLING
            spare_kw += (self._spare_kw - spare_kw) * math.exp(-LOOK_EVERY / smoothing)
        self._spare_kw = spare_kw
        for runner in sorted(followers, key=lambda runner: runner.load.slack(now)):
            load = runner.load
            level_before = load.progress.level
            self._offer(runner, self._afforded(runner, spare_kw, now), now)
            # One that is on but rests on its own thermostat leaves its share to the next.
            unchanged = load.progress.level == level_before and load.running
            spare_kw -= load.drawn_kw if unchanged else load.draws_kw[load.progress.level]

    def _measure_kw(self, followers: list[Runner], grid_kw: float, now: datetime) -> float:
        """Return what the followers could share."""
        loads = [runner.load for runner in self._runners()]
        given_kw = sum(max(-load.net_kw, 0) for load in loads)
        taken_kw = sum(runner.load.drawn_kw for runner in followers)
        spare_kw = taken_kw - grid_kw - given_kw
        if taken_kw and grid_kw + given_kw > IMPORTING_KW:
            self._distrusted_until = now + DISTRUST_FOR
        if given_kw > IMPORTING_KW or (self._distrusted_until and now < self._distrusted_until):
            return spare_kw
        # At the export limit the inverter throttles, and only trying shows what it could give.
        if (sun_kw := self._unused_sun_kw(now)) is None:
            return spare_kw
        others_kw = sum(max(load.power_kw, 0) for load in loads) - taken_kw
        return max(spare_kw, sun_kw - max(others_kw, 0))

    def _afforded(self, runner: Runner, spare_kw: float, now: datetime) -> int:
        load = runner.load
        before = runner.load.sun_level
        if not load.wants_sun(now):
            return 0
        room_kw = self._circuit_room_kw(load, now)
        afforded_kw = [
            kw for kw in load.draws_kw[1:] if kw * START_SHARE <= spare_kw and kw <= room_kw
        ]
        level = len(afforded_kw)
        if (
            load.progress.level
            and spare_kw >= STOP_SHARE * load.draws_kw[1]
            and load.draws_kw[1] <= room_kw
        ):
            level = max(level, 1)
        if before is None or before >= len(load.draws_kw) or load.draws_kw[before] > room_kw:
            return level
        wait = STEP_EVERY if level and before else SWITCH_EVERY
        return level if now - self._changed_at.get(load.id, now - wait) >= wait else before

    def _offer(self, runner: Runner, level: int | None, now: datetime) -> None:
        if level != runner.load.sun_level:
            runner.load.sun_level = level
            self._changed_at[runner.load.id] = now
            runner.act()
