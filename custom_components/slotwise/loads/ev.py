"""A car and its charger."""

from collections.abc import Hashable
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Any

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import WEEKDAYS

from ..const import (
    CONF_CONTROL,
    CONF_NOT_BEFORE,
    CONF_POWER_KW,
    CONF_READY_BY,
    CONF_TARGET_LEVEL,
    CONF_WEEKDAYS,
)
from ..outlook import Agenda
from ..planner import Ev, Site
from ..readings import read_kw, read_number, read_on
from ..timeline import HOUR, Daily, Span, Timeline
from .channel import Channel, NumberChannel, SwitchChannel
from .controller import Controller, Home
from .progress import Override, Progress, Request, Tally
from .status import Reason, Status

VOLTS = 230
# The least current at which an AC charger works.
MIN_AMPS = 6
FORGIVEN_KWH = 0.02
# A car that was away for less has only been moved, and keeps what it was given.
NEW_TRIP = timedelta(minutes=30)
# Many chargers switch themselves on when a cable goes in.
PLUG_SETTLING = timedelta(minutes=3)


@dataclass(kw_only=True)
class EvProgress(Progress):
    """`total_kwh` only grows; the marks are its readings when something began."""

    total_kwh: float = 0.0
    session_mark_kwh: float = 0.0
    request_mark_kwh: float = 0.0
    level_mark_kwh: float = 0.0
    level_pct: float | None = None
    # The last rise of the level sensor, which shows how often it reports.
    level_step_pct: float | None = None
    plugged: bool = True
    plug_changed_at: datetime | None = None
    due: datetime | None = None


class EvController(Controller[EvProgress]):
    """Charges to a battery level, or by an amount of energy where no level is known."""

    kind = "ev"
    model = "Car"
    progress_type = EvProgress
    remaining_unit = "kWh"

    def __init__(self, home: Home, subentry: ConfigSubentry, progress: EvProgress) -> None:
        """Read the charger and the car."""
        super().__init__(home, subentry, progress)
        config, hass = self.config, self.hass
        switch_id, current_id = config.get(CONF_CONTROL), config.get("current_entity")
        self._switch = SwitchChannel(hass, switch_id) if switch_id else None
        self._current = NumberChannel(hass, current_id) if current_id else None
        self.channels = [channel for channel in (self._current, self._switch) if channel]
        self._level_id: str | None = config.get("level_entity")
        self.sensors = [self._level_id, config.get("plug_entity"), config.get("power_entity")]
        by_level = {CONF_TARGET_LEVEL} if self._level_id else set()
        self.entity_keys = frozenset({"ready_by", "remaining", *by_level})
        self.request_fields = frozenset({"energy_kwh", *by_level})
        self._efficiency: float = 1 - config["losses_pct"] / 100
        self._kw_per_amp: float = config["phases"] * VOLTS / 1000
        self.levels_kw: tuple[float, ...] = (config[CONF_POWER_KW],)
        if self._current:
            most_amps = max(round(config[CONF_POWER_KW] / self._kw_per_amp), MIN_AMPS)
            steps = {round(MIN_AMPS + (most_amps - MIN_AMPS) * step / 4) for step in range(5)}
            self.levels_kw = tuple(amps * self._kw_per_amp for amps in sorted(steps))
        self._daily = Daily(
            time.fromisoformat(config.get(CONF_NOT_BEFORE, config[CONF_READY_BY])),
            time.fromisoformat(config[CONF_READY_BY]),
            config.get(CONF_WEEKDAYS) or WEEKDAYS,
            by_end=True,
        )
        self._tally = Tally(progress)
        self._had_need = False
        # The levels may have changed with the settings.
        progress.level = min(progress.level, len(self.levels_kw))

    @property
    def blind(self) -> bool:
        """Whether the battery level has never been seen."""
        return self._level_id is not None and self.progress.level_pct is None

    @property
    def running(self) -> bool:
        """Whether the charger is on with a car at it."""
        on = self._switch.read() if self._switch else super().running
        return self.progress.running if on is None else on and self.progress.plugged

    def _drawn_kw(self) -> float | None:
        """Return what flows now: measured if possible, else what the charger is set to."""
        progress = self.progress
        if not progress.plugged:
            return 0
        if (measured_kw := read_kw(self.hass, self.config.get("power_entity"))) is not None:
            return max(measured_kw, 0)
        if self._switch is None:
            return (0, *self.levels_kw)[progress.level]
        if not (on := self._switch.read()):
            return on
        amps = self._current.read() if self._current else None
        return (
            self.levels_kw[-1] if amps is None else min(amps * self._kw_per_amp, self.levels_kw[-1])
        )

    @property
    def power_kw(self) -> float:
        """What flows to the car."""
        return self._drawn_kw() or 0.0

    def observe(self, now: datetime) -> None:
        """Count the energy stored, and follow the cable and the level."""
        progress = self.progress
        plugged = (
            read_on(self.hass, plug_id) if (plug_id := self.config.get("plug_entity")) else True
        )
        if plugged is not None and plugged != progress.plugged:
            away = now - (progress.plug_changed_at or now)
            if plugged and away >= NEW_TRIP:
                progress.session_mark_kwh = progress.total_kwh
            progress.plugged, progress.plug_changed_at, progress.level_step_pct = plugged, now, None
        if done := self._tally.step(now, self._drawn_kw()):
            span, power_kw = done
            progress.total_kwh += power_kw * self._efficiency * ((span.end - span.start) / HOUR)
        self._read_level()
        self.finished |= self._had_need and progress.plugged and not self._need_kwh()
        if progress.due is not None and progress.due <= now:
            progress.session_mark_kwh = progress.total_kwh
        progress.due = self._daily.next(now).end
        self._had_need = self._need_kwh() > 0

    def _read_level(self) -> None:
        progress = self.progress
        level_pct = read_number(self.hass, self._level_id)
        if level_pct is None or not 0 <= level_pct <= 100 or level_pct == progress.level_pct:
            return
        rise_pct = 0 if progress.level_pct is None else level_pct - progress.level_pct
        progress.level_step_pct = rise_pct if rise_pct > 0 else None
        progress.level_pct, progress.level_mark_kwh = level_pct, progress.total_kwh

    def _need_kwh(self) -> float:
        """Return the energy that the battery still has to take."""
        progress, config, request = self.progress, self.config, self.progress.request
        if not progress.plugged or self.blind:
            return 0
        if request and request.energy_kwh is not None:
            need_kwh = request.energy_kwh - (progress.total_kwh - progress.request_mark_kwh)
        elif self._level_id and progress.level_pct is not None:
            target_pct = (request and request.target_level) or config[CONF_TARGET_LEVEL]
            need_kwh = (target_pct - progress.level_pct) / 100 * config["capacity_kwh"]
            need_kwh -= self._stored_since_reading_kwh()
        else:
            mark_kwh = progress.request_mark_kwh if request else progress.session_mark_kwh
            need_kwh = config["energy_kwh"] - (progress.total_kwh - mark_kwh)
        return float(need_kwh) if need_kwh > FORGIVEN_KWH else 0

    def _stored_since_reading_kwh(self) -> float:
        """Make up for a stale level, but not for a live one that has stopped rising."""
        progress = self.progress
        stored_kwh = progress.total_kwh - progress.level_mark_kwh
        measured = read_kw(self.hass, self.config.get("power_entity")) is not None
        live = (
            progress.level_step_pct is not None
            and read_number(self.hass, self._level_id) is not None
        )
        if live and not measured:
            most_pct = 2 * (progress.level_step_pct or 0)
            return float(min(stored_kwh, most_pct / 100 * self.config["capacity_kwh"]))
        return stored_kwh

    def _window(self, now: datetime) -> Span:
        if self.progress.request:
            return self.progress.request.span
        window = self._daily.next(now)
        return window if CONF_NOT_BEFORE in self.config else Span(now, window.end)

    def situation(self) -> Hashable:
        """Plan again when a car comes or goes, or begins or ceases to need energy."""
        return self.progress.plugged, self._need_kwh() > 0

    def need(self, timeline: Timeline, site: Site) -> Ev | None:
        """Ask for the missing energy; a deadline beyond the horizon asks for its share."""
        if not self.progress.plugged:
            return None
        window = self._window(timeline.now)
        start, end = timeline.inside(window)
        need_kwh = max(self._need_kwh() - FORGIVEN_KWH / 2, 0)
        slot_kwh = self.levels_kw[0] * site.slot_hours * self._efficiency
        if (share := timeline.share_in_sight(window)) < 1:
            most_kwh = self.levels_kw[-1] * site.hours[start:end].sum() * self._efficiency
            need_kwh = min(need_kwh * share, float(most_kwh))
        return Ev(
            id=self.id,
            levels_kw=self.levels_kw,
            efficiency=self._efficiency,
            min_kwh=need_kwh,
            max_kwh=need_kwh + slot_kwh if need_kwh else 0,
            start=start,
            end=end,
            held=self.held(timeline, len(self.levels_kw)),
        )

    def decide(self, now: datetime, agenda: Agenda) -> int:
        """Follow the plan, and stop as soon as the car has enough."""
        progress = self.progress
        if progress.override:
            progress.level = len(self.levels_kw) if progress.override.on else 0
        else:
            wanted = self._need_kwh() and self._window(now).holds(now)
            progress.level = agenda.level_at(now) if wanted else 0
        if self._switch is None:
            self._tally.step(now, self._drawn_kw())
        return progress.level

    def wake_at(self, now: datetime) -> datetime | None:
        """Wake when the need will be met, or else when the deadline passes."""
        if (power_kw := self._drawn_kw()) and (need_kwh := self._need_kwh()):
            return now + min(need_kwh / self._efficiency / power_kw, 24) * HOUR
        return self.progress.due

    def remaining(self, now: datetime) -> float | None:
        """Return the kWh that the battery still has to take."""
        return None if self.blind else self._need_kwh()

    def at_rest(self, now: datetime) -> tuple[Status, Reason] | None:
        """Tell an absent car from a charged one."""
        if not self.progress.plugged:
            return Status.IDLE, Reason.UNPLUGGED
        if self.blind:
            return Status.WAITING, Reason.SENSOR_UNAVAILABLE
        if not self._need_kwh():
            return Status.DONE, Reason.NEED_MET
        return None if self._window(now).holds(now) else (Status.WAITING, Reason.WINDOW_CLOSED)

    def request(self, request: Request, now: datetime) -> None:
        """Replace the usual need until the request's deadline."""
        super().request(request, now)
        self.progress.request_mark_kwh = self.progress.total_kwh

    def run_now(self, now: datetime) -> None:
        """Charge at full power until the need is met, or for an hour if there is none."""
        hours = self._need_kwh() / self._efficiency / self.levels_kw[-1] or 1
        self.override(Override(on=True, until=now + hours * HOUR), now)

    def changed_by_hand(self, channel: Channel[Any], now: datetime) -> None:
        """Do not take the charger's own reaction to the cable or a full car for a person."""
        progress = self.progress
        settling = progress.plug_changed_at and now - progress.plug_changed_at < PLUG_SETTLING
        if progress.plugged and not settling and (self.running or self._need_kwh()):
            super().changed_by_hand(channel, now)

    def expire(self, now: datetime) -> None:
        """End a person's override with the visit of the car that it was for."""
        super().expire(now)
        if not self.progress.plugged and self.progress.override and self.progress.override.by_hand:
            self.progress.override = None

    async def async_drive(self, now: datetime) -> None:
        """Set the current before switching on, so that the limit holds from the start."""
        level = self.progress.level
        if self._current and level:
            amps = round(self.levels_kw[level - 1] / self._kw_per_amp)
            await self._current.async_set(self._current.fit(amps))
        elif self._current:
            self._current.let_go()
        if self._switch:
            await self._switch.async_set(level > 0)

    async def async_hand_back(self) -> None:
        """Leave the charger on at full current, so that a car charges as it would without us."""
        if self._current:
            amps = round(self.levels_kw[-1] / self._kw_per_amp)
            await self._current.async_set(self._current.fit(amps))
        if self._switch:
            await self._switch.async_set(True)
