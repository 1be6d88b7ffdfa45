"""Switched loads, machines with a programme, and a car."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from homeassistant.components.sensor import SensorDeviceClass

from .entities import BinarySensor, Number, Sensor, Switch
from .house import Device, House


class SwitchedLoad(Device):
    """A load that draws its power while its switch is on."""

    def __init__(self, house: House, name: str, power_kw: float) -> None:
        """Add the switch."""
        super().__init__(house)
        self.switch = Switch(house, name)
        self.rated_kw = power_kw
        # True while its own thermostat keeps it from drawing.
        self.rests = False
        self._meter: Sensor | None = None

    @property
    def meter(self) -> Sensor:
        """A power sensor, which it has once it is asked for."""
        if self._meter is None:
            name = f"{self.switch.name} power"
            power = SensorDeviceClass.POWER
            self._meter = Sensor(self.house, name, lambda: round(self.power_kw * 1000), "W", power)
        return self._meter

    def lose_power(self) -> None:
        """Come back off."""
        self.switch.set(False)

    @property
    def power_kw(self) -> float:
        """What it draws now."""
        return self.rated_kw if self.switch.is_on and not self.rests else 0


class Machine(Device):
    """A machine that runs its programme when the power comes on; losing power ruins the run."""

    def __init__(self, house: House, name: str, phases: Sequence[tuple[float, float]]) -> None:
        """Take the phases as minutes and kW."""
        super().__init__(house)
        self.switch = Switch(house, name)
        self.meter = Sensor(
            house,
            f"{name} power",
            lambda: round(self.power_kw * 1000),
            "W",
            SensorDeviceClass.POWER,
        )
        self.phases = phases
        self.finished: list[tuple[datetime, datetime]] = []
        self.cut = 0
        self.cut_by_command = 0
        self.first_start: datetime | None = None
        self.started_at: datetime | None = None
        self._powered = False
        # A real machine waits for its start button, and carries on after a power cut.
        self.starts_with_power = True
        self._done_minutes: float | None = None
        # It carries on when the power is back, although it would also start with it.
        self.resumes = False
        # After a run it turns its drum for a minute in every so many, for two hours.
        self.tumbles_every_minutes = 0

    def _phase_kw(self) -> float | None:
        if self.started_at is not None:
            # A relay's delay of a second or so does not count as cutting the run.
            minutes = (self.house.now - self.started_at).total_seconds() / 60 + 0.03
            for length, power_kw in self.phases:
                if (minutes := minutes - length) < 0:
                    return power_kw
        return None

    @property
    def power_kw(self) -> float:
        """What it draws now."""
        return self._phase_kw() or self._tumbling_kw()

    def _tumbling_kw(self) -> float:
        idle = self.started_at is None and self.switch.is_on
        if not (self.tumbles_every_minutes and self.finished and idle):
            return 0
        minute = int((self.house.now - self.finished[-1][1]).total_seconds() / 60 + 0.1) + 1
        return 0.15 if minute <= 120 and minute % self.tumbles_every_minutes == 0 else 0

    def lose_power(self) -> None:
        """Come back with the plug off."""
        self.switch.set(False)

    def start(self) -> None:
        """Begin the programme."""
        self.started_at = self.house.now
        self.first_start = self.first_start or self.house.now

    def settle(self) -> None:
        """Finish, be cut, or start."""
        powered = bool(self.switch.is_on)
        if self.started_at is not None and self._phase_kw() is None:
            self.finished.append((self.started_at, self.house.now))
            self.started_at = None
        if self.started_at is not None and not powered:
            self.cut += 1
            if self.switch.carried_out == (self.house.now, False):
                self.cut_by_command += 1
            if self.resumes or not self.starts_with_power:
                self._done_minutes = (self.house.now - self.started_at).total_seconds() / 60
            self.started_at = None
        if powered and self._done_minutes is not None:
            self.started_at = self.house.now - timedelta(minutes=self._done_minutes)
            self._done_minutes = None
        elif powered and not self._powered and self.starts_with_power:
            self.start()
        self._powered = powered


class Car(Device):
    """A car and its charger."""

    def __init__(
        self,
        house: House,
        name: str,
        *,
        power_kw: float,
        capacity_kwh: float,
        level_pct: float,
        efficiency: float = 0.9,
    ) -> None:
        """Start plugged in."""
        super().__init__(house)
        self.most_kw = power_kw
        self.most_amps = 16
        self.capacity_kwh = capacity_kwh
        self.efficiency = efficiency
        self.level_pct = level_pct
        self.plugged = True
        # False while the car refuses to charge.
        self.accepts = True
        # It sleeps until the charger has been off and on again.
        self.asleep = False
        # Its own limit, and the share of the charger's phases that it uses.
        self.limit_pct = 100.0
        self.phase_share = 1.0
        # Above this level its power falls steadily, to a fifth.
        self.taper_from_pct = 100.0
        # The charger goes back to its full current at each start, or never leaves it.
        self.resets_current = False
        self.ignores_current = False
        # The phases that the charger is set to, and when that changed, with the power just then.
        self.charger_phases = 3
        self.phase_changes: list[tuple[datetime, float]] = []
        self._was_on = False
        self._offered_asleep = False
        self.switch = Switch(house, f"{name} charger")
        self.current = Number(house, f"{name} charger current", 6, 16, "A")
        self.plug = BinarySensor(house, f"{name} plugged in", lambda: self.plugged)
        self.level = Sensor(
            house,
            f"{name} battery",
            lambda: int(self.level_pct + 1e-6),
            "%",
            SensorDeviceClass.BATTERY,
        )
        self.meter = Sensor(
            house,
            f"{name} charger power",
            lambda: round(self.power_kw, 2),
            "kW",
            SensorDeviceClass.POWER,
        )

    @property
    def power_kw(self) -> float:
        """What it draws now."""
        willing = self.accepts and not self.asleep and self.level_pct < self.limit_pct
        if not (self.switch.is_on and self.plugged and willing):
            return 0
        amps = self.most_amps if self.ignores_current else self.current.native_value or 0
        offered_kw = self.most_kw * amps / self.most_amps if amps >= 6 else 0
        tapered = max(self.level_pct - self.taper_from_pct, 0) / max(100 - self.taper_from_pct, 1)
        share = min(self.phase_share, self.charger_phases / 3)
        return share * min(offered_kw, self.most_kw * (1 - 0.8 * tapered))

    def set_phases(self, phases: int) -> None:
        """Put the charger on one phase or on three, which harms it under load."""
        if phases != self.charger_phases:
            self.phase_changes.append((self.house.now, self.power_kw))
        self.charger_phases = phases

    def settle(self) -> None:
        """React to a start."""
        on = bool(self.switch.is_on)
        if on and not self._was_on:
            if self.resets_current:
                self.current.put(16)
            if self._offered_asleep:
                self.asleep = False
        self._offered_asleep = self.asleep and (on or self._offered_asleep)
        self._was_on = on

    def lose_power(self) -> None:
        """Come back off."""
        self.switch.set(False)

    def step(self, hours: float) -> None:
        """Charge."""
        gain_pct = 100 * self.power_kw * hours * self.efficiency / self.capacity_kwh
        self.level_pct = min(self.level_pct + gain_pct, 100)

    def arrive(self, level_pct: float) -> None:
        """Come home and plug in."""
        self.house.advance()
        self.level_pct = level_pct
        self.plugged = True
        self.house.publish()

    def leave(self) -> None:
        """Unplug and drive off."""
        self.plug.change(lambda: setattr(self, "plugged", False))
