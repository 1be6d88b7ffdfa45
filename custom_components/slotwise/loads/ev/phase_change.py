"""Change a charger between one and three phases, which it may do only without load."""

from collections.abc import Awaitable, Callable
from datetime import datetime, timedelta

from homeassistant.util import dt as dt_util

from ...devices.phase_switch import PhaseSwitch
from ...helpers.timeline import HOUR, MINUTE
from .progress import EvProgress

# The car's current dies down in this time after a stop.
DYING_DOWN = timedelta(seconds=15)
# A car looks at its phases only when a charge begins, and needs this long to end the last.
PAUSE = MINUTE
SETTLING = timedelta(seconds=10)
# A car must not stay paused for a switch that does not answer.
GIVE_UP_AFTER = 4 * MINUTE
TRY_AGAIN_AFTER = HOUR
# The power shows whether a change has worked from this long after it, for some minutes.
JUDGED_BETWEEN = (MINUTE, 12 * MINUTE)
# Of what three phases should give, one gives a share in this range.
ONE_OF_THREE = (0.25, 0.42)


class PhaseChange:
    """The steps of a change: stop, wait for the power to end, switch, and wait again."""

    def __init__(self, switch: PhaseSwitch, progress: EvProgress) -> None:
        """Start with no change under way."""
        self.switch = switch
        self._progress = progress
        self._off_since: datetime | None = None
        self._still_draws = False
        self._began_at: datetime | None = None
        self._ended_at: datetime | None = None
        self._stuck_until: datetime | None = None
        # A change that the power does not bear out is made once more.
        self._repeat = False
        self._repeated = False

    @property
    def phases(self) -> int:
        """The phases that the charger is on, or was last seen on."""
        return self._progress.phase_mode

    @property
    def stuck(self) -> bool:
        """Whether a change has failed lately, so that the charger stays as it is."""
        return self._stuck_until is not None

    def try_again(self) -> None:
        """Give the switch another chance."""
        if self.stuck:
            self._stuck_until = None
            self.switch.let_go()

    def observe(self, now: datetime, *, on: bool | None, drawing: bool, overdraws: bool) -> None:
        """Follow the switch, and the pause."""
        progress = self._progress
        phases = self.switch.read() or progress.phase_mode
        if phases != progress.phase_mode:
            progress.phase_mode = phases
            progress.phases_changed_at = now
            self._repeated = False
        if on is not None:
            self._off_since = None if on else self._off_since or now
        # A slow sensor goes on showing the last charge, so it holds things up only for a while.
        self._still_draws = overdraws or (drawing and not self._off_for(PAUSE, now))
        if self._stuck_until is not None and now >= self._stuck_until:
            self.try_again()

    def judge(self, now: datetime, share: float) -> None:
        """Take the share of the expected power that flows, since a command may be lost unseen."""
        if self._ended_at is None or self._repeated or self.switch.changing:
            return
        if not JUDGED_BETWEEN[0] <= now - self._ended_at <= JUDGED_BETWEEN[1]:
            return
        share = share if self.phases == 3 else 1 / share
        if ONE_OF_THREE[0] <= share <= ONE_OF_THREE[1]:
            self._repeat = True
            self._repeated = True

    def _off_for(self, time: timedelta, now: datetime) -> bool:
        return self._off_since is not None and now - self._off_since >= time

    async def async_reach(self, phases: int, stop: Callable[[], Awaitable[None]]) -> bool:
        """Take the next step towards these phases, and tell whether the charger may be on."""
        switch = self.switch
        now = dt_util.utcnow()
        if self.stuck:
            switch.changing = phases != self.phases
            return not switch.changing
        if not switch.changing:
            if phases == self.phases and not self._repeat:
                if switch.read() == phases:
                    # With a target, a person's change is noticed.
                    await switch.async_set(phases)
                return True
            if not switch.available:
                return self._give_up(now)
            switch.let_go()
            if self._repeat:
                switch.send_again()
            self._repeat = False
            switch.changing = True
            self._began_at = now
        if self._began_at is not None and now - self._began_at >= GIVE_UP_AFTER:
            return self._give_up(now)
        await stop()
        if self._still_draws or not self._off_for(DYING_DOWN, now):
            return False
        await switch.async_set(phases)
        settled = switch.sent_at is None or now - switch.sent_at >= SETTLING
        if not (switch.shows_target and settled and self._off_for(PAUSE, now)):
            return False
        switch.changing = False
        self._ended_at = now
        return True

    def _give_up(self, now: datetime) -> bool:
        """Stay on these phases. The change is over once a level on them has been chosen."""
        self.switch.let_go()
        self.switch.changing = True
        self._repeat = False
        self._stuck_until = now + TRY_AGAIN_AFTER
        return False

    def rest(self) -> None:
        """Drop a change that is no longer needed, since the charger is to be off."""
        if self.switch.changing:
            self.switch.let_go()

    def wake_times(self, now: datetime) -> list[datetime | None]:
        """Look often during a change, and once when its result should show."""
        if self.switch.changing:
            return [now + SETTLING / 2]
        return [self._stuck_until, self._ended_at and self._ended_at + JUDGED_BETWEEN[0]]
