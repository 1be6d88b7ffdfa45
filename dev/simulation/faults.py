"""What real devices and hosts do wrong, for any house."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from random import Random
from typing import Protocol

from homeassistant.core import Context, HassJob, callback
from homeassistant.helpers.event import async_call_later

from .appliances import Car, Machine, SwitchedLoad
from .batteries import OPTIONS, HomeBattery
from .entities import Sensor, Simulated
from .house import Device, House
from .rooms import Room
from .tanks import Tank

MINUTE = timedelta(minutes=1)
# How long Slotwise lets a change by hand stand.
BY_HAND_FOR = 120 * MINUTE
# Names in the log, beside those of the loads.
HOST = "host"
GRID_METER = "grid meter"
OVEN = "oven"
CLOCK_ERRORS = tuple(timedelta(hours=hours) for hours in (-0.1, 0.2, -3, 3, -24 * 40, 24 * 40))


class Host(Protocol):
    """What can be done to the machine that runs Home Assistant."""

    async def restart(self, down: timedelta) -> None:
        """Shut down, and start again."""

    async def crash(self, down: timedelta, *, house_too: bool, clock_error: timedelta) -> None:
        """Lose power, and start again."""

    async def run(self, time: timedelta) -> None:
        """Let time pass."""

    def set_clock(self, error: timedelta) -> None:
        """Make the clock jump."""


class Oven(Device):
    """A load that Slotwise knows nothing of."""

    rated_kw = 0.0

    @property
    def power_kw(self) -> float:
        """What it draws now."""
        return self.rated_kw


@dataclass(frozen=True)
class Victim:
    """A managed device, with the entities that drive it and those that show it."""

    name: str
    device: Device
    controls: Sequence[Simulated]
    sensors: Sequence[Sensor] = ()
    meter: Sensor | None = None


@dataclass(kw_only=True)
class Incident:
    """One fault, and until when it hinders its victim."""

    kind: str
    name: str
    start: datetime
    end: datetime
    # Nothing in Home Assistant could tell it from a person, or it was one.
    looks_personal: bool = False


@dataclass
class Faults:
    """The catalogue. Each fault takes a victim, a length, and a number from 0 to 1 to vary it."""

    house: House
    host: Host
    grid_meter: Sensor
    oven: Oven
    log: list[Incident] = field(default_factory=list)

    def _note(self, kind: str, name: str, lasts: timedelta, *, personal: bool = False) -> Incident:
        now = self.house.true_time()
        incident = Incident(
            kind=kind, name=name, start=now, end=now + lasts, looks_personal=personal
        )
        self.log.append(incident)
        return incident

    def _set(self, owner: object, name: str, value: object, lasts: timedelta, rest: object) -> None:
        """Change an attribute of a device for a while, and then set it to `rest`."""

        def put(new: object) -> None:
            self.house.advance()
            setattr(owner, name, new)
            self.house.publish()

        put(value)
        job = HassJob(callback(lambda _: put(rest)), cancel_on_shutdown=True)
        async_call_later(self.house.hass, lasts, job)

    async def refuse(self, victim: Victim, lasts: timedelta, variant: float) -> None:
        """Lose a few commands, silently or with an error."""
        control = _pick(victim.controls, variant)
        control.raises = round(variant * 100) % 2 == 0
        self._note("refuse", victim.name, lasts)
        self._set(control, "lose", 1 + round(variant * 1000) % 3, lasts, 0)

    async def revert(self, victim: Victim, lasts: timedelta, variant: float) -> None:
        """Show a command or two, and take them back."""
        control = _pick(victim.controls, variant)
        control.shown_s = _pick((2, 30, 90), variant * 10 % 1)
        self._note("revert", victim.name, lasts + 2 * MINUTE)
        self._set(control, "revert", 1 + round(variant * 1000) % 2, lasts, 0)

    async def flicker(self, victim: Victim, lasts: timedelta, variant: float) -> None:
        """Show the old setting once more after a command."""
        self._note("flicker", victim.name, lasts)
        self._set(_pick(victim.controls, variant), "flicker", 2, lasts, 0)

    async def answer_late(self, victim: Victim, lasts: timedelta, variant: float) -> None:
        """Take a while over each command."""
        self._note("answer_late", victim.name, lasts + 2 * MINUTE)
        self._set(_pick(victim.controls, variant), "delay_s", 5 + variant * 10 % 1 * 85, lasts, 0)

    async def go_away(self, victim: Victim, lasts: timedelta, variant: float) -> None:
        """Make an entity unavailable."""
        self._note("go_away", victim.name, lasts)
        entity = _pick([*victim.controls, *victim.sensors], variant)
        self._set(entity, "_attr_available", False, lasts, True)

    async def report_late(self, victim: Victim, lasts: timedelta, variant: float) -> None:
        """Poll a sensor only every few minutes, or not at all."""
        if victim.sensors:
            self._note("report_late", victim.name, lasts)
            poll_s = _pick((90, 300, 600, 3600), variant * 10 % 1)
            self._set(_pick(victim.sensors, variant), "poll_s", poll_s, lasts, 0)

    async def chatter(self, victim: Victim, lasts: timedelta, variant: float) -> None:
        """Report the power each second."""
        if victim.meter is not None:
            self._note("chatter", "", timedelta())
            victim.meter.chatter(1, min(lasts, 2 * MINUTE).total_seconds())

    async def pause_itself(self, victim: Victim, lasts: timedelta, variant: float) -> None:
        """Stop without being told to."""
        device = victim.device
        if isinstance(device, Car) and variant < 0.7:
            self._note("pause_itself", victim.name, lasts)
            if variant < 0.35:
                self._set(device, "accepts", False, lasts, True)
            else:
                self._set(device, "asleep", True, lasts, False)
            return
        self._note("pause_itself", victim.name, timedelta(), personal=True)
        values = {Room: 16.0, HomeBattery: OPTIONS["self_use"]}
        victim.controls[0].by_itself(_for_kind(values, device, False))

    async def start_itself(self, victim: Victim, lasts: timedelta, variant: float) -> None:
        """Start without being told to. A machine's plug only powers it."""
        if not isinstance(victim.device, Machine):
            self._note("start_itself", victim.name, timedelta(), personal=True)
            values = {Room: 22.5, HomeBattery: OPTIONS["charge"]}
            victim.controls[0].by_itself(_for_kind(values, victim.device, True))

    async def be_full(self, victim: Victim, lasts: timedelta, variant: float) -> None:
        """Take nothing more, for having had enough."""
        device = victim.device
        if isinstance(device, Car):
            self._note("be_full", victim.name, lasts)
            self._set(device, "limit_pct", 5 * (device.level_pct // 5 + 1), lasts, 100)
        elif isinstance(device, SwitchedLoad):
            self._note("be_full", "", lasts)
            self._set(device, "rests", True, lasts, False)
        elif isinstance(device, Tank):
            self._note("be_full", victim.name, lasts)
            self._set(device, "setpoint_c", 50, lasts, 75)
        elif isinstance(device, HomeBattery):
            self._note("be_full", "", timedelta())
            self._set(device, "reserve_pct", 100, lasts, 10)

    async def reset_setting(self, victim: Victim, lasts: timedelta, variant: float) -> None:
        """Go back to a default: now, or at each start."""
        control = victim.controls[-1]
        if isinstance(victim.device, Car) and variant < 0.5:
            self._note("reset_setting", "", lasts)
            self._set(victim.device, "resets_current", True, 6 * lasts, False)
        elif len(victim.controls) > 1:
            # The first reset is known for the device's. A second soon after could be a person's.
            repeated = any(
                item.name == victim.name and item.kind in ("reset_setting", "expire")
                for item in self.log
            )
            self._note("reset_setting", victim.name, timedelta(), personal=repeated)
            control.by_itself(control.default)

    async def expire(self, victim: Victim, lasts: timedelta, variant: float) -> None:
        """Let each setting last only so long."""
        if isinstance(victim.device, Machine):
            return
        control = _pick(victim.controls, variant)
        lifetime = _pick((30, 60), variant * 10 % 1) * MINUTE
        # Only inverters and currents are known to do this, and only one habit can be learned.
        known = isinstance(victim.device, HomeBattery) or control is not victim.controls[0]
        repeated = any(item.name == victim.name for item in self.log)
        self._note("expire", victim.name, 3 * lasts + lifetime, personal=repeated or not known)
        self._set(control, "expires_s", lifetime.total_seconds(), 3 * lasts, None)

    async def person(self, victim: Victim, lasts: timedelta, variant: float) -> None:
        """Have someone change the device in the app."""
        control = victim.controls[0]
        if isinstance(victim.device, Machine) or not control.available:
            return
        on = variant < 0.5
        calls: dict[str, tuple[str, dict[str, object]]] = {
            "switch": ("turn_on" if on else "turn_off", {}),
            "climate": ("set_temperature", {"temperature": 22.5 if on else 17}),
            "select": ("select_option", {"option": OPTIONS["charge" if on else "self_use"]}),
        }
        action, data = calls[control.domain]
        self._note("person", victim.name, BY_HAND_FOR, personal=True)
        control.lose = 0
        await self.house.hass.services.async_call(
            control.domain,
            action,
            {"entity_id": control.entity_id, **data},
            blocking=True,
            # An automation's call, which needs no user account.
            context=Context(parent_id="01RESIDENT"),
        )

    async def bake(self, _: Victim, lasts: timedelta, variant: float) -> None:
        """Draw power that Slotwise knows nothing of."""
        self._note("bake", OVEN, lasts)
        self._set(self.oven, "rated_kw", round(2 + 5 * variant, 1), lasts, 0)

    async def lose_grid_meter(self, _: Victim, lasts: timedelta, variant: float) -> None:
        """Let the grid meter go away, or stop reporting."""
        self._note("lose_grid_meter", GRID_METER, lasts)
        if variant < 0.5:
            self._set(self.grid_meter, "_attr_available", False, lasts, True)
        else:
            self._set(self.grid_meter, "poll_s", 86400, lasts, 0)

    async def publish_prices_late(self, _: Victim, lasts: timedelta, variant: float) -> None:
        """Hold tomorrow's prices back for some hours."""
        self._note("publish_prices_late", "", timedelta())
        self._set(self.house, "prices_late_h", 2 + round(7 * variant), 12 * lasts, 0)

    async def restart(self, _: Victim, lasts: timedelta, variant: float) -> None:
        """Restart Home Assistant."""
        self._note("restart", HOST, lasts / 6)
        await self.host.restart(lasts / 6)

    async def lose_power(self, _: Victim, lasts: timedelta, variant: float) -> None:
        """Take the power from the host or the whole house. The host may boot with a stale clock."""
        down = lasts / 2
        stale = variant * 10 % 1 < 0.4
        house_too = variant < 0.5
        self._note(
            "power_cut" if house_too else "crash",
            HOST,
            down + (3 * MINUTE if stale else timedelta()),
        )
        await self.host.crash(
            down, house_too=house_too, clock_error=-down if stale else timedelta()
        )
        if stale:
            await self.host.run(3 * MINUTE)
            self.host.set_clock(timedelta())

    async def step_clock(self, _: Victim, lasts: timedelta, variant: float) -> None:
        """Set the clock wrong for a few minutes."""
        self._note("step_clock", HOST, lasts / 10 + MINUTE)
        self.host.set_clock(_pick(CLOCK_ERRORS, variant))
        await self.host.run(lasts / 10)
        self.host.set_clock(timedelta())


type Fault = Callable[[Faults, Victim, timedelta, float], Awaitable[None]]

COMMAND_FAULTS: list[Fault] = [Faults.refuse, Faults.revert, Faults.flicker, Faults.answer_late]
OWN_MOVES: list[Fault] = [
    Faults.pause_itself,
    Faults.start_itself,
    Faults.be_full,
    Faults.reset_setting,
    Faults.expire,
]
READING_FAULTS: list[Fault] = [
    Faults.go_away,
    Faults.report_late,
    Faults.chatter,
    Faults.lose_grid_meter,
]
HOST_FAULTS: list[Fault] = [Faults.restart, Faults.lose_power, Faults.step_clock]
RESIDENTS: list[Fault] = [Faults.person, Faults.bake]
ALL_FAULTS = [*COMMAND_FAULTS, *OWN_MOVES, *READING_FAULTS, *HOST_FAULTS, *RESIDENTS]
ALL_FAULTS.append(Faults.publish_prices_late)


def draw(random: Random, victims: Sequence[Victim]) -> tuple[Fault, Victim, timedelta, float]:
    """Return a fault with its arguments."""
    lasts = random.randint(5, 60) * MINUTE
    return random.choice(ALL_FAULTS), random.choice(victims), lasts, random.random()


def _pick[T](choices: Sequence[T], variant: float) -> T:
    return choices[min(int(variant * len(choices)), len(choices) - 1)]


def _for_kind(values: dict[type, object], device: Device, otherwise: object) -> object:
    return next((value for kind, value in values.items() if isinstance(device, kind)), otherwise)
