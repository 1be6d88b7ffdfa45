"""Switched loads, machines with a programme, and a car."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from homeassistant.components.sensor import SensorDeviceClass

from .entities import BinarySensor, Number, Sensor, Switch
from .house import Device, House


class SwitchedLoad(Device):
    """Draws its power while its switch is on."""

    def __init__(self, house: House, name: str, power_kw: float) -> None:
        """Add the switch."""
        super().__init__(house)
        self.switch = Switch(house, name)
        self.rated_kw = power_kw

    @property
    def power_kw(self) -> float:
        """What it draws now."""
        return self.rated_kw if self.switch.is_on else 0


class Machine(Device):
    """Runs its programme each time the power comes on; losing power ruins the run."""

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
        self.started_at: datetime | None = None
        self._powered = False
        # A real machine waits for its start button, and carries on after a power cut.
        self.starts_with_power = True
        self._done_minutes: float | None = None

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
        return self._phase_kw() or 0

    def start(self) -> None:
        """Begin the programme."""
        self.started_at = self.house.now

    def settle(self) -> None:
        """Finish, be cut, or start."""
        powered = bool(self.switch.is_on)
        if self.started_at is not None and self._phase_kw() is None:
            self.finished.append((self.started_at, self.house.now))
            self.started_at = None
        if self.started_at is not None and not powered:
            self.cut += 1
            if not self.starts_with_power:
                self._done_minutes = (self.house.now - self.started_at).total_seconds() / 60
            self.started_at = None
        if powered and not self._powered and self.starts_with_power:
            self.start()
        elif powered and self._done_minutes is not None:
            self.started_at = self.house.now - timedelta(minutes=self._done_minutes)
            self._done_minutes = None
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
        self.most_kw, self.capacity_kwh, self.efficiency = power_kw, capacity_kwh, efficiency
        self.level_pct = level_pct
        self.plugged = True
        # False while the car refuses to charge.
        self.accepts = True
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
        if not (self.switch.is_on and self.plugged and self.accepts and self.level_pct < 100):
            return 0
        amps = self.current.native_value or 0
        return self.most_kw * amps / 16 if amps >= 6 else 0

    def step(self, hours: float) -> None:
        """Charge."""
        gain_pct = 100 * self.power_kw * hours * self.efficiency / self.capacity_kwh
        self.level_pct = min(self.level_pct + gain_pct, 100)

    def arrive(self, level_pct: float) -> None:
        """Come home and plug in."""
        self.house.advance()
        self.level_pct, self.plugged = level_pct, True
        self.house.publish()

    def leave(self) -> None:
        """Unplug and drive off."""
        self.plug.change(lambda: setattr(self, "plugged", False))
