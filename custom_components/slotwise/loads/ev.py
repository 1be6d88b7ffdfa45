"""A car and its charger."""

from collections.abc import Hashable
from datetime import datetime, timedelta
from typing import Any

from homeassistant.config_entries import ConfigSubentry
from homeassistant.util import dt as dt_util

from ..const import (
    CONF_POWER_ENTITY,
    CONF_POWER_KW,
    CONF_TARGET_LEVEL,
)
from ..learning.arrivals import KEPT_DAYS, Arrival, next_arrival
from ..outlook import Agenda
from ..planner import Ev, Site
from ..readings import read_kw
from ..timeline import DAY, HOUR, Span, Timeline
from .car_battery import FORGIVEN_KWH, CarBattery, EvProgress
from .car_trips import AT_HOME, LEVEL_LAG, NEW_TRIP, Departures, async_past_arrivals
from .channel import Channel
from .charger import Current
from .controller import BY_HAND_FOR, Controller, Home
from .extras import chosen_level, worth_sun
from .progress import Override, Request, Tally
from .starters import make_starter, read_active, read_match
from .status import Reason, Status

# Many chargers switch themselves on when a cable goes in.
PLUG_SETTLING = timedelta(minutes=3)
SPARE = timedelta(minutes=15)


class EvController(Controller[EvProgress]):
    """Charges to a battery level, or by an amount of energy where no level is known."""

    kind = "ev"
    model = "Car"
    progress_type = EvProgress
    remaining_unit = "kWh"
    slack_is_to_deadline = True

    def __init__(self, home: Home, subentry: ConfigSubentry, progress: EvProgress) -> None:
        """Read the charger and the car."""
        super().__init__(home, subentry, progress)
        config, hass = self.config, self.hass
        self._switch = make_starter(hass, config, progress.running if progress.driven else None)
        self._current: Current | None = None
        if config.keys() & {"current_entity", "current_actions"}:
            self._current = Current(hass, config, progress.amps if progress.driven else None)
        self.channels = [channel for channel in (self._current, self._switch) if channel]
        self._battery = CarBattery(hass, config, progress)
        watched = ("level_entity", "plug_entity", "home_entity", "status_entity", CONF_POWER_ENTITY)
        self.sensors = [config.get(key) for key in watched]
        by_level = {CONF_TARGET_LEVEL} if "level_entity" in config else set()
        self.entity_keys = frozenset({"ready_by", "remaining", *by_level})
        self.request_fields = frozenset({"energy_kwh", *by_level})
        self._efficiency: float = 1 - config["losses_pct"] / 100
        self._departures = Departures(config)
        self._tally = Tally(progress)
        self._had_need = self._history_read = False
        self.draws_kw = (0, config[CONF_POWER_KW])
        self._read_steps()

    def _read_steps(self) -> None:
        """Take the charger's own steps. If they have changed, so has the meaning of the plan."""
        progress = self.progress
        if self._current is not None:
            progress.steps_a = self._current.steps() or progress.steps_a
            draws_kw = (0, *(amps * self._current.kw_per_amp for amps in progress.steps_a))
            if progress.steps_a and draws_kw != self.draws_kw:
                if self.agenda is not None:
                    progress.level = sum(kw <= self.draws_kw[progress.level] for kw in draws_kw) - 1
                self.draws_kw, self.agenda = draws_kw, None
        progress.level = min(progress.level, self._top)
        self.wanted_level = min(self.wanted_level, self._top)
        self.sun_level = self.sun_level and min(self.sun_level, self._top)

    @property
    def _top(self) -> int:
        return len(self.draws_kw) - 1

    @property
    def expected(self) -> bool:
        """Whether a car is there; many chargers' controls are unavailable without one."""
        return self.progress.plugged and self._battery.need_kwh() > 0

    @property
    def elsewhere(self) -> bool:
        """Whether the car is known to be away from home."""
        return read_match(self.hass, self.config.get("home_entity"), AT_HOME) is False

    def _charger_on(self) -> bool | None:
        """Read the switch, or the current where 0 A is the only way to pause."""
        if self._switch is not None:
            return self._switch.read()
        if self._current is None:
            return self.progress.level > 0
        return None if (amps := self._current.read()) is None else amps > 0

    @property
    def blind(self) -> bool:
        """Whether the battery level has not been seen since the car came."""
        return self._battery.blind

    @property
    def running(self) -> bool:
        """Whether the charger is on with a car at it."""
        on = self._charger_on()
        return self.progress.running if on is None else on and self.progress.plugged

    def _drawn_kw(self) -> float | None:
        """Return what flows now: measured if possible, else what the charger is set to."""
        if not self.progress.plugged:
            return 0
        if (measured_kw := read_kw(self.hass, self.config.get(CONF_POWER_ENTITY))) is not None:
            return max(measured_kw, 0)
        if not (on := self._charger_on()):
            return on
        if read_active(self.hass, self.config) is False:
            return 0
        if self._current is None or (amps := self._current.read()) is None:
            return self.draws_kw[-1]
        return min(amps * self._current.kw_per_amp, self.draws_kw[-1])

    def _plugged(self) -> bool | None:
        """Read the cable. A car's own sensor also says so at a charger far from home."""
        config = self.config
        if self.elsewhere:
            return False
        if "plug_entity" not in config:
            return True
        return read_match(self.hass, config["plug_entity"], config.get("plugged_states", ()))

    @property
    def power_kw(self) -> float:
        """What flows to the car."""
        return self._drawn_kw() or 0.0

    def observe(self, now: datetime) -> None:
        """Count the energy stored, and follow the cable and the level."""
        progress = self.progress
        self._read_steps()
        plugged = self._plugged()
        if plugged is not None and plugged != progress.plugged:
            away = now - (progress.plug_changed_at or now)
            if plugged and away >= NEW_TRIP:
                # The level from before the trip says nothing any more.
                progress.session_mark_kwh, progress.level_pct = progress.total_kwh, None
                recent = (item for item in progress.arrivals if now - item.at < KEPT_DAYS * DAY)
                progress.arrivals = [*recent, Arrival(at=now)]
            progress.plugged, progress.plug_changed_at, progress.level_step_pct = plugged, now, None
        if done := self._tally.step(now, self._drawn_kw()):
            span, power_kw = done
            progress.total_kwh += power_kw * self._efficiency * ((span.end - span.start) / HOUR)
        self._battery.read_level()
        self.finished |= self._had_need and progress.plugged and not self._battery.need_kwh()
        if progress.due is not None and progress.due <= now:
            progress.session_mark_kwh = progress.total_kwh
        progress.due = self._departures.window(now).end
        self._had_need = self._battery.need_kwh() > 0
        if (
            progress.arrivals
            and not progress.request
            and now - (last := progress.arrivals[-1]).at < LEVEL_LAG
        ):
            last.kwh = max(last.kwh, round(self._battery.need_kwh(), 1))

    async def async_prepare(self, now: datetime) -> None:
        """Read the past arrivals once, so that the next is expected from the first day."""
        if not self._history_read:
            self._history_read = True
            if not self.progress.arrivals:
                past = await async_past_arrivals(self.hass, self.config, now)
                self.progress.arrivals = self.progress.arrivals or past

    def _wants(self, now: datetime) -> dict[str, bool]:
        is_open = self._window(now).holds(now)
        return {
            "needed": is_open and self._battery.need_kwh() > 0,
            "extra": is_open and self._battery.extra_kwh() > 0,
        }

    def wants_sun(self, now: datetime) -> bool:
        """Tell whether the car has room for it."""
        return worth_sun(self, now, **self._wants(now))

    def _window(self, now: datetime) -> Span:
        request = self.progress.request
        return request.span if request else self._departures.window(now)

    def situation(self) -> Hashable:
        """Plan again when a car comes or goes, or begins or ceases to need energy."""
        lacks = (
            self._battery.need_kwh() > 0,
            self._battery.urgent_kwh() > 0,
            self._battery.extra_kwh() > 0,
        )
        return self.progress.plugged, lacks, self.draws_kw

    def need(self, timeline: Timeline, site: Site) -> Ev | None:
        """Ask for the missing energy; a deadline beyond the horizon asks for its share."""
        if not self.progress.plugged:
            return None
        window = self._window(timeline.now)
        start, end = timeline.inside(window)
        need_kwh = max(self._battery.need_kwh() - FORGIVEN_KWH / 2, 0)
        held = self.held(timeline, self._top)
        if (
            not self.progress.override
            and self.cap_kw is None
            and (urgent_kwh := self._battery.urgent_kwh())
        ):
            level = self._urgent_level(site)
            done = timeline.now + urgent_kwh / self._efficiency / self.draws_kw[level] * HOUR
            held = (level,) * timeline.covering(done)
            # What is charged before the window opens counts too.
            early_kwh = self.draws_kw[level] * float(site.hours[: min(start, len(held))].sum())
            need_kwh = max(need_kwh - min(early_kwh * self._efficiency, urgent_kwh), 0)
        slot_kwh = self.draws_kw[1] * site.slot_hours * self._efficiency
        if (share := timeline.share_in_sight(window)) < 1:
            most_kwh = self.draws_kw[-1] * site.hours[start:end].sum() * self._efficiency
            need_kwh = min(need_kwh * share, float(most_kwh))
        return Ev(
            id=self.id,
            levels_kw=tuple(self.draws_kw[1:]),
            efficiency=self._efficiency,
            min_kwh=need_kwh,
            max_kwh=need_kwh + slot_kwh if need_kwh or self._battery.extra_kwh() else 0,
            extra_kwh=self._battery.extra_kwh() or None,
            extra_price=self.config.get("extra_price"),
            start=start,
            end=end,
            held=held,
        )

    def foreseen(self, timeline: Timeline, site: Site) -> Ev | None:
        """Leave room for the usual charge of a car that is away.

        It is asked for as an extra, so that it never leaves a real need short. Under a peak fee
        it could raise a peak that is then paid for, whether or not the car comes.
        """
        if self.progress.plugged or site.peaks:
            return None
        arrival = next_arrival(self.progress.arrivals, dt_util.as_local(timeline.now))
        if arrival is None or not arrival.kwh:
            return None
        back = max(dt_util.as_utc(arrival.at), timeline.edge(2))
        window = self._departures.window(back)
        start, end = timeline.inside(Span(max(window.start, back), window.end))
        if start >= end:
            return None
        return Ev(
            id=self.id,
            levels_kw=tuple(self.draws_kw[1:]),
            efficiency=self._efficiency,
            min_kwh=0,
            max_kwh=0,
            extra_kwh=arrival.kwh * timeline.share_in_sight(window),
            extra_price=max(float(site.buy_price[start:end].max()), 0) + site.price_level / 10,
            start=start,
            end=end,
        )

    def _urgent_level(self, site: Site) -> int:
        """Return the highest level that the grid limit leaves room for."""
        room_kw = (site.import_limit_kw or float("inf")) - float(site.unmanaged_kw[0])
        return max(sum(kw <= room_kw for kw in self.draws_kw) - 1, 1)

    def slack(self, now: datetime) -> timedelta:
        """Return the time to spare before the departure."""
        if self.progress.override or self._battery.urgent_kwh():
            return timedelta()
        if not self._battery.need_kwh():
            return 7 * DAY
        return self._window(now).end - now - self._hours_needed() * HOUR

    def _hours_needed(self) -> float:
        return self._battery.need_kwh() / self._efficiency / self.draws_kw[-1]

    def why_running(self, now: datetime) -> Reason:
        """Tell charging to the minimum from planned charging."""
        if self._battery.urgent_kwh():
            return Reason.MINIMUM_LEVEL
        return super().why_running(now) if self._battery.need_kwh() else Reason.EXTRA

    def decide(self, now: datetime, agenda: Agenda) -> int:
        """Follow the plan, and stop as soon as the car has enough."""
        progress = self.progress
        if progress.override:
            level = self._top if progress.override.on else 0
        elif self._battery.urgent_kwh():
            level = agenda.level_at(now)
        else:
            level = chosen_level(self, now, **self._wants(now))
        progress.level = self.capped(level)
        if not self.channels:
            self._tally.step(now, self._drawn_kw())
        return progress.level

    def wake_at(self, now: datetime) -> datetime | None:
        """Wake when the need will be met, or else when the deadline passes."""
        if (power_kw := self._drawn_kw()) and (
            need_kwh := self._battery.urgent_kwh()
            or self._battery.need_kwh()
            or self._battery.extra_kwh()
        ):
            return now + min(need_kwh / self._efficiency / power_kw, 24) * HOUR
        return self.progress.due

    def remaining(self, now: datetime) -> float | None:
        """Return the kWh that the battery still has to take."""
        return None if self.blind else self._battery.need_kwh()

    def at_rest(self, now: datetime) -> tuple[Status, Reason] | None:
        """Tell an absent car from a charged one."""
        if not self.progress.plugged:
            return Status.IDLE, Reason.UNPLUGGED
        if self.blind:
            return Status.WAITING, Reason.SENSOR_UNAVAILABLE
        if not self._battery.need_kwh():
            return Status.DONE, Reason.NEED_MET
        return None if self._window(now).holds(now) else (Status.WAITING, Reason.WINDOW_CLOSED)

    def request(self, request: Request, now: datetime) -> None:
        """Replace the usual need until the request's deadline."""
        super().request(request, now)
        self.progress.request_mark_kwh = self.progress.total_kwh

    def run_now(self, now: datetime) -> None:
        """Charge at full power until the need is met, or for an hour if there is none."""
        self.override(Override(on=True, until=now + (self._hours_needed() or 1) * HOUR), now)

    def changed_by_hand(self, channel: Channel[Any], now: datetime) -> None:
        """Do not take the charger's own reaction to the cable or a full car for a person."""
        progress = self.progress
        settling = progress.plug_changed_at and now - progress.plug_changed_at < PLUG_SETTLING
        if not progress.plugged or settling or not (self.running or self._battery.need_kwh()):
            return
        # A car also pauses by itself, so a pause is not left to cost the morning's charge.
        lasts = (
            BY_HAND_FOR if self.running else min(max(self.slack(now) - SPARE, SPARE), BY_HAND_FOR)
        )
        self.override(Override(on=self.running, until=now + lasts, by_hand=True), now)

    def expire(self, now: datetime) -> None:
        """End a person's override with the visit of the car that it was for."""
        super().expire(now)
        if not self.progress.plugged and self.progress.override and self.progress.override.by_hand:
            self.progress.override = None

    async def async_drive(self, now: datetime) -> None:
        """Set the current before starting, so that the limit holds from the first second."""
        level = self.progress.level
        if not self.progress.plugged:
            for channel in self.channels:
                channel.let_go()
            return
        if self._current and (level or self._switch is None):
            await self._async_set_current(level)
        elif self._current:
            self._current.let_go()
        if self._switch:
            await self._switch.async_set(level > 0)

    async def _async_set_current(self, level: int) -> None:
        if self._current and self.progress.steps_a:
            self.progress.amps = amps = (0.0, *self.progress.steps_a)[level]
            await self._current.async_set(amps)

    async def async_hand_back(self) -> None:
        """Leave the charger on at full current, so that a car charges as it would without us."""
        await self._async_set_current(self._top)
        if self._switch:
            await self._switch.async_release(True)
