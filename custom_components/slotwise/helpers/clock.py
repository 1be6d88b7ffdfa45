"""The wall clock, which may jump: a host without a clock of its own boots with the wrong time."""

from collections.abc import Callable
from datetime import datetime, timedelta

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later
from homeassistant.util import dt as dt_util

TICK = timedelta(minutes=1)
SMALLEST_STEP = timedelta(seconds=30)
# Without a tick for this long the host was suspended, and nothing of that time was watched.
LONGEST_SILENCE = timedelta(minutes=20)


class Clock:
    """The time of day, held against the event loop's own clock, which never jumps."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Prepare; nothing is noticed before `start`."""
        self._hass = hass
        self._on_tick: Callable[[], None] = lambda: None
        self._on_step: Callable[[timedelta], None] = lambda _: None
        self._last: tuple[datetime, float] | None = None
        self._cancel_timer: CALLBACK_TYPE | None = None

    def start(self, on_tick: Callable[[], None], on_step: Callable[[timedelta], None]) -> None:
        """Begin to tick each minute, and to report jumps."""
        self._on_tick = on_tick
        self._on_step = on_step
        self._last = dt_util.utcnow(), self._hass.loop.time()
        self._arm()

    def stop(self) -> None:
        """Stop ticking."""
        self._last = None
        if self._cancel_timer is not None:
            self._cancel_timer()
            self._cancel_timer = None

    def now(self) -> datetime:
        """Return the time. If it has jumped, that is dealt with before anyone sees it."""
        now = dt_util.utcnow()
        if self._last is None:
            return now
        last_wall, last_loop_s = self._last
        loop_s = self._hass.loop.time()
        self._last = now, loop_s
        watched = timedelta(seconds=loop_s - last_loop_s)
        if not timedelta() <= watched <= LONGEST_SILENCE:
            watched = timedelta()
        if abs(step := now - last_wall - watched) >= SMALLEST_STEP:
            self._on_step(step)
        return now

    def _arm(self) -> None:
        into_minute_s = dt_util.utcnow().timestamp() % TICK.total_seconds()
        wait_s = TICK.total_seconds() - into_minute_s
        if wait_s < 1:
            wait_s += TICK.total_seconds()
        self._cancel_timer = async_call_later(self._hass, wait_s, self._tick)

    @callback
    def _tick(self, _: datetime) -> None:
        self._arm()
        self.now()
        self._on_tick()
