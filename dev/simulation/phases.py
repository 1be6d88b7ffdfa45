"""A three-phase connection: what each phase really carries, and a meter that shows it."""

from homeassistant.components.sensor import SensorDeviceClass

from .appliances import Car
from .entities import Sensor
from .house import Device, House

VOLTS = 230
NAMES = ("l1", "l2", "l3")


class PhaseMeter(Device):
    """The phases' currents. A device that is not `wired` to one draws evenly on all."""

    def __init__(self, house: House, fuse_amps: float) -> None:
        """Add a sensor for each phase, which shows no direction."""
        super().__init__(house)
        self.fuse_amps = fuse_amps
        self.wired: dict[Device, str] = {}
        self.longest_over_s = 0.0
        self._over_s = dict.fromkeys(NAMES, 0.0)
        self.sensors = {name: self._sensor(name) for name in NAMES}

    def _sensor(self, name: str) -> Sensor:
        def read() -> float:
            # No real meter stands still.
            return round(abs(self.amps(name)) + 0.01 * (self.house.now.minute % 2), 2)

        return Sensor(self.house, f"Current {name}", read, "A", SensorDeviceClass.CURRENT)

    @property
    def answers(self) -> dict[str, object]:
        """What the site's form needs to know of it."""
        sensors = {f"{name}_entity": item.entity_id for name, item in self.sensors.items()}
        return {"grid_phases": "3", "fuse_amps": self.fuse_amps, **sensors}

    def share(self, device: Device, name: str) -> float:
        """Return the part of a device's power that a phase carries."""
        phase = self.wired.get(device)
        if isinstance(device, Car):
            single = device.charger_phases == 1 or device.phase_share < 0.5 or device.most_kw < 4
            phase = (phase or NAMES[0]) if single else None
        return 1 / 3 if phase is None else float(phase == name)

    def amps(self, name: str) -> float:
        """Return a phase's current; negative is export."""
        devices = self.house.devices
        even_kw = self.house.grid_kw - sum(device.power_kw for device in devices)
        own_kw = sum(device.power_kw * self.share(device, name) for device in devices)
        return 1000 * (even_kw / 3 + own_kw) / VOLTS

    def step(self, hours: float) -> None:
        """Time each overload."""
        for name, over_s in self._over_s.items():
            over = self.amps(name) > self.fuse_amps + 0.05
            self._over_s[name] = over_s + hours * 3600 if over else 0
        self.longest_over_s = max(self.longest_over_s, *self._over_s.values())
