"""Defend the import limit and the month's peak between slots, from the measured grid power."""

from collections.abc import Callable, Iterable
from datetime import datetime, timedelta

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later, async_track_state_change_event
from homeassistant.util import dt as dt_util

from .issues import report
from .loads.runner import Runner
from .readings import read_kw
from .timeline import MINUTE

# The time that a device and the meter get to show a change.
SETTLE = timedelta(seconds=20)
LOOK_EVERY_S = 10
# At first a load resumes only with this to spare; later it is enough that it fits.
MARGIN_KW = 0.2
MARGIN_FOR = 5 * MINUTE
# There has to be room this long before a load resumes; each relapse doubles it.
CALM = 2 * MINUTE
LONGEST_CALM = 16 * MINUTE
RELAPSE = 15 * MINUTE
REPORT_AFTER = 2 * MINUTE
# Without the meter, the plan alone keeps the limit again.
BLIND_FOR = 5 * MINUTE
REMEMBERED = 60 * MINUTE
URGENT = 15 * MINUTE


class Guard:
    """Turns loads down, least urgent first. A running programme is never touched."""

    def __init__(
        self,
        hass: HomeAssistant,
        meter_id: str,
        limit_kw: float,
        peak_allows_kw: Callable[[], float | None],
        runners: Callable[[], Iterable[Runner]],
    ) -> None:
        """Begin to watch the meter."""
        self._hass, self._meter_id, self._limit_kw, self._runners = (
            hass,
            meter_id,
            limit_kw,
            runners,
        )
        self._peak_allows_kw, self._peak_kw = peak_allows_kw, limit_kw
        self._calm = CALM
        self._over_since: datetime | None = None
        self._room_since: datetime | None = None
        self._read_at = self._changed_at = self._resumed_at = dt_util.utcnow() - REMEMBERED
        # What has been shed, but may not show on the meter yet.
        self._coming_kw = 0.0
        self._shed_from_kw = 0.0
        self._cancel_timer: CALLBACK_TYPE | None = None
        self._unsubscribe = async_track_state_change_event(hass, meter_id, self.look)

    def stop(self) -> None:
        """Stop watching, and lift every cap."""
        self._unsubscribe()
        self._look_again(False)
        for runner in self._runners():
            runner.load.cap_kw = None
        report(self._hass, "limit_exceeded", False)

    @property
    def _capped(self) -> list[Runner]:
        return [runner for runner in self._runners() if runner.load.cap_kw is not None]

    @property
    def unmanaged_kw(self) -> float | None:
        """What the rest of the house draws from the grid, while that is holding loads back.

        It is still told for a while after, or the next plan would bring the overload back.
        """
        grid_kw = read_kw(self._hass, self._meter_id)
        lately = dt_util.utcnow() - max(self._changed_at, self._resumed_at) < REMEMBERED
        if grid_kw is None or not (self._capped or self._over_since or lately):
            return None
        return grid_kw - sum(runner.load.power_kw for runner in self._runners())

    @callback
    def look(self, _: object = None) -> None:
        """Shed or resume as the reading calls for."""
        now, grid_kw = dt_util.utcnow(), read_kw(self._hass, self._meter_id)
        if grid_kw is None:
            self._over_since = self._room_since = None
            if now - self._read_at >= BLIND_FOR:
                for runner in self._capped:
                    runner.cap(None)
        else:
            allowed_kw, over = self._peak_allows_kw(), grid_kw > self._limit_kw
            self._peak_kw = (
                self._limit_kw if allowed_kw is None else min(allowed_kw, self._limit_kw)
            )
            self._read_at, self._over_since = now, (self._over_since or now) if over else None
            if grid_kw > self._peak_kw:
                self._shed(grid_kw, now)
            if over:
                self._room_since = None
            else:
                self._resume(grid_kw + MARGIN_KW * (now - self._changed_at < MARGIN_FOR), now)
        lasting = self._over_since is not None and now - self._over_since >= REPORT_AFTER
        report(self._hass, "limit_exceeded", lasting, limit=f"{self._limit_kw:g}")
        self._look_again(bool(self._capped or (grid_kw is not None and grid_kw > self._peak_kw)))

    def _limit_for(self, runner: Runner, now: datetime) -> float:
        """Return a load's limit: what is urgent gives way to the fuse, but not to a fee."""
        return self._peak_kw if runner.load.slack(now) > URGENT else self._limit_kw

    def _look_again(self, wanted: bool) -> None:
        if self._cancel_timer is not None:
            self._cancel_timer()
        self._cancel_timer = (
            async_call_later(self._hass, LOOK_EVERY_S, self.look) if wanted else None
        )

    def _shed(self, grid_kw: float, now: datetime) -> None:
        coming_kw, metered_kw = 0.0, grid_kw
        if now - self._changed_at < SETTLE:
            coming_kw = max(self._coming_kw - max(self._shed_from_kw - grid_kw, 0), 0)
        # At a slot's start, one load may be on before the one that it replaces is off.
        lowered = filter(None, (runner.lowered for runner in self._runners()))
        grid_kw -= sum(less_kw for at, less_kw in lowered if now - at < SETTLE)
        shed = []
        for runner in sorted(
            self._runners(), key=lambda runner: runner.load.slack(now), reverse=True
        ):
            load, excess_kw = runner.load, grid_kw - coming_kw - self._limit_for(runner, now)
            drawn_kw = min(load.power_kw, load.draws_kw[load.progress.level])
            if excess_kw <= 0 or not load.sheddable or drawn_kw <= 0:
                continue
            cap_kw = max(kw for kw in load.draws_kw if kw <= max(drawn_kw - excess_kw, 0))
            coming_kw += drawn_kw - cap_kw
            shed.append((runner, cap_kw))
        if shed:
            if self._changed_at <= self._resumed_at:
                self._calm = (
                    min(2 * self._calm, LONGEST_CALM) if now - self._resumed_at < RELAPSE else CALM
                )
            self._changed_at, self._coming_kw, self._shed_from_kw = now, coming_kw, metered_kw
        # Where nothing more can go, nothing more may start.
        shed += [
            (runner, 0.0)
            for runner in self._runners()
            if runner.load.cap_kw is None
            and (
                not runner.load.progress.level
                if runner.load.consumes
                else runner.load.power_kw <= 0
            )
            and grid_kw - coming_kw > (self._limit_kw if runner.load.consumes else self._peak_kw)
        ]
        for runner, cap_kw in shed:
            runner.cap(cap_kw)

    def _resume(self, grid_kw: float, now: datetime) -> None:
        """Ease the caps that there is room for, most urgent first, with one start at a time."""
        for runner in sorted(self._capped, key=lambda runner: runner.load.slack(now)):
            load, room_kw = runner.load, self._limit_for(runner, now) - grid_kw
            drawn_kw = load.draws_kw[load.progress.level]
            fitting_kw = max(kw for kw in load.draws_kw if kw <= drawn_kw + max(room_kw, 0))
            # One that is planned off for now must still have room for its lowest level.
            wanted_kw = load.draws_kw[load.wanted_level] or min(load.draws_kw[1:])
            if room_kw < 0 or (
                fitting_kw < wanted_kw and fitting_kw <= max(drawn_kw, load.cap_kw or 0)
            ):
                continue
            self._room_since = self._room_since or now
            if now - self._room_since < self._calm or now - self._changed_at < SETTLE:
                return
            runner.cap(None if fitting_kw >= wanted_kw else fitting_kw)
            self._resumed_at = now
            if load.draws_kw[load.progress.level] > drawn_kw:
                self._changed_at, self._coming_kw = now, 0
                return
        self._room_since = None
