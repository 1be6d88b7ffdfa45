"""Judge a day by the devices alone, and by what Slotwise told its user."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial

from homeassistant.config_entries import ConfigEntryState

from dev.simulation.appliances import Car, Machine
from dev.simulation.batteries import OPTIONS, HomeBattery
from dev.simulation.faults import BY_HAND_FOR, GRID_METER, HOST, OVEN
from dev.simulation.host import HOUR, MINUTE
from dev.simulation.phases import VOLTS

LONGEST_OVERLOAD_MINUTES = 3
# After a fault has passed, a retry or a poll may take this long.
AFTERMATH = 3 * MINUTE
# With this much time beyond the work that is left, a deadline could have been met.
SPARE = 45 * MINUTE
SLOWER = 1.2
# How long a failure may go unreported.
AWAY_MINUTES = 12
STALL_MINUTES = 45


@dataclass
class Deadline:
    name: str
    due: datetime
    # Returns the time that the work still takes.
    left: object
    # The loads whose faults hinder it.
    depends_on: tuple
    history: dict = field(default_factory=dict)


class Judge:
    def __init__(self, home, victims, faults, limit_kw, deadlines, phases=None):
        self.phases = phases
        self.home = home
        self.victims = victims
        self.log = faults.log
        self.limit_kw = limit_kw
        self.deadlines = deadlines
        self.complaints = []
        self.seen = Counter()
        self._minutes = Counter()
        self._overrides = Counter()
        home.house.routines.append(self._watch)

    def _complain(self, text):
        self.complaints.append(f"{self.home.house.now:%d %H:%M} UTC: {text}")

    def _hindered(self, name, now):
        return any(
            item.name == name
            and item.kind != "person"
            and item.start <= now <= item.end + AFTERMATH
            for item in self.log
        )

    def _count(self, subject, holds):
        """Return for how many minutes in a row something has held."""
        self._minutes[subject] = self._minutes[subject] + 1 if holds else 0
        return self._minutes[subject]

    def _watch(self, now):
        up = self.home.entry.state is ConfigEntryState.LOADED and not self._hindered(HOST, now)
        self._watch_limit(now, up)
        for victim in self.victims:
            self._watch_overrides(victim.name, now)
            self._watch_failures(victim, now, up)
        for deadline in self.deadlines:
            if now < deadline.due + MINUTE / 2:
                deadline.history[now] = deadline.left()
                if now >= deadline.due - MINUTE / 2:
                    self._judge_deadline(deadline)

    def _watch_limit(self, now, up):
        self._watch_excess(
            "the limit", self.home.house.grid_kw - self.limit_kw, lambda _: 1, now, up
        )
        for name in self.phases.sensors if self.phases else ():
            excess_kw = (self.phases.amps(name) - self.phases.fuse_amps) * VOLTS / 1000
            self._watch_excess(name, excess_kw, partial(self.phases.share, name=name), now, up)

    def _watch_excess(self, subject, excess_kw, share, now, up):
        sheddable_kw = sum(
            _sheddable_kw(victim.device) * share(victim.device)
            for victim in self.victims
            if not self._hindered(victim.name, now)
        )
        visible = up and not self._hindered(GRID_METER, now)
        self.seen["minutes over"] += excess_kw > 0.05
        minutes = self._count(subject, visible and 0.05 < excess_kw <= sheddable_kw)
        if minutes == LONGEST_OVERLOAD_MINUTES + 1:
            self._complain(f"{excess_kw:.1f} kW over {subject}, with {sheddable_kw:.1f} to shed")

    def _watch_overrides(self, name, now):
        count = len(self.home.events(name, "overridden"))
        if count == self._overrides[name]:
            return
        self._overrides[name] = count
        # An override is announced again when a limit or a fault has come between.
        if not any(
            item.name == name and item.looks_personal and now <= item.end + BY_HAND_FOR + HOUR
            for item in self.log
        ):
            self._complain(f"{name} is overridden without a person")

    def _watch_failures(self, victim, now, up):
        device = victim.device
        needed = not isinstance(device, Car) or (device.plugged and device.level_pct < 78)
        away = up and needed and not all(control.available for control in victim.controls)
        stalled = (
            up
            and isinstance(device, Car)
            and needed
            and device.switch.is_on
            and not device.power_kw
            and device.level_pct < device.limit_pct
            and not self._hindered(victim.name, now - HOUR)
        )
        too_long = (
            self._count((victim.name, "away"), away) == AWAY_MINUTES
            or self._count((victim.name, "stalled"), stalled) == STALL_MINUTES
        )
        if too_long and self.home.status(victim.name)[0] not in ("fault", "done"):
            self._complain(f"{victim.name} has failed, and is {self.home.status(victim.name)}")

    def _judge_deadline(self, deadline):
        left = deadline.left()
        self.seen["deadlines"] += 1
        if not left:
            return
        self.seen["missed"] += 1
        names = (*deadline.depends_on, HOST, OVEN, GRID_METER)
        ends = [item.end for item in self.log if item.name in names]
        clear_at = max([*ends, min(deadline.history)])
        left_then = next((v for at, v in deadline.history.items() if at >= clear_at), left)
        in_time = deadline.due - clear_at >= left_then * SLOWER + SPARE
        reasons = {
            event["reason"]
            for name in deadline.depends_on
            for event in self.home.events(name, "fault")
        }
        # A programme that may have been cut is the user's to start again.
        if in_time and "interrupted" not in reasons:
            self._complain(
                f"{deadline.name} lacks {left}, though nothing hindered it after {clear_at}"
            )
        warned = reasons or self.home.events(deadline.name, "at_risk")
        host_down = self._hindered(HOST, deadline.due - 5 * MINUTE) or self._hindered(
            HOST, deadline.due
        )
        if not (warned or host_down):
            self._complain(f"{deadline.name} lacks {left}, unreported")

    def judge_programmes(self, machines):
        """Check that each ran at most once, in order, and that no command of ours cut it."""
        for name, machine in machines.items():
            if len(machine.finished) > 1:
                self._complain(f"{name} ran {len(machine.finished)} times")
            if machine.cut_by_command:
                self._complain(f"{name} was cut")
        washer, dryer = machines.values()
        if dryer.first_start and not (
            washer.finished and washer.finished[0][1] <= dryer.first_start
        ):
            self._complain("the dryer did not wait for the washer")


def _sheddable_kw(device):
    if isinstance(device, Machine):
        return 0
    if isinstance(device, HomeBattery):
        return max(device.power_kw, 0) if device.mode.current_option == OPTIONS["charge"] else 0
    return device.power_kw
