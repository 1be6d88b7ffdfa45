"""Share the measured surplus out among the loads that follow it."""

from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
import math

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.util import dt as dt_util

from .loads.runner import Runner
from .readings import read_kw
from .timeline import MINUTE

LOOK_EVERY = timedelta(seconds=30)
# A gain has to last before it is believed; a loss is paid for at once.
RISING, FALLING = timedelta(seconds=90), timedelta(seconds=40)
# A load starts once the surplus covers this share of it, and stops below the second.
START_SHARE = 0.95
STOP_SHARE = 0.7
# The least time between two changes: of the current, and between on and off.
STEP_EVERY = 2 * MINUTE
SWITCH_EVERY = 5 * MINUTE


class Follower:
    """The followers' own draw counts as surplus, and what a battery gives does not."""

    def __init__(
        self,
        hass: HomeAssistant,
        meter_id: str,
        runners: Callable[[], Iterable[Runner]],
        circuit_room_kw: Callable[[str], float],
    ) -> None:
        """Begin to watch the meter."""
        self._hass, self._meter_id, self._runners = hass, meter_id, runners
        self._circuit_room_kw = circuit_room_kw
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
        now, grid_kw = dt_util.utcnow(), read_kw(self._hass, self._meter_id)
        followers = [
            runner for runner in self._runners() if runner.load.config.get("follow_surplus")
        ]
        if grid_kw is None:
            self._spare_kw = None
            for runner in followers:
                self._offer(runner, None, now)
            return
        given_kw = sum(max(-r.load.power_kw, 0) for r in self._runners() if not r.load.consumes)
        spare_kw = sum(runner.load.power_kw for runner in followers) - grid_kw - given_kw
        if self._spare_kw is not None:
            smoothing = RISING if spare_kw > self._spare_kw else FALLING
            spare_kw += (self._spare_kw - spare_kw) * math.exp(-LOOK_EVERY / smoothing)
        self._spare_kw = spare_kw
        for runner in sorted(followers, key=lambda runner: runner.load.slack(now)):
            self._offer(runner, self._afforded(runner, spare_kw, now), now)
            spare_kw -= runner.load.draws_kw[runner.load.progress.level]

    def _afforded(self, runner: Runner, spare_kw: float, now: datetime) -> int:
        load, before = runner.load, runner.load.sun_level
        if not load.wants_sun(now):
            return 0
        room_kw = self._circuit_room_kw(load.id)
        level = sum(kw * START_SHARE <= spare_kw and kw <= room_kw for kw in load.draws_kw[1:])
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
            runner.load.sun_level, self._changed_at[runner.load.id] = level, now
            runner.act()
