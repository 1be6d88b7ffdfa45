"""The house: moves its devices' physics on with the clock, and keeps the true bill."""

from collections import defaultdict
from collections.abc import Callable
from datetime import datetime, timedelta
import math
from typing import TYPE_CHECKING

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback, split_entity_id
from homeassistant.helpers.entity_component import DATA_INSTANCES
from homeassistant.helpers.event import async_call_later
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from .days import Days, Quarter, made_up

if TYPE_CHECKING:
    from .entities import Simulated

STEP = timedelta(minutes=1)
HOUR = timedelta(hours=1)


class Device:
    """A thing in the house that draws power or has a state that moves."""

    def __init__(self, house: House) -> None:
        """Join the house."""
        self.house = house
        self.energy_kwh = 0.0
        house.devices.append(self)

    @property
    def power_kw(self) -> float:
        """What it draws now."""
        return 0.0

    def step(self, hours: float) -> None:
        """Let time pass."""

    def settle(self) -> None:
        """React to a command, or to the time that has passed."""

    def lose_power(self) -> None:
        """Come back from a power cut."""


class House:
    """The simulated house. It knows nothing of Slotwise, and so can judge it."""

    def __init__(
        self,
        hass: HomeAssistant,
        days: Days = made_up,
        *,
        pv_peak_kw: float = 0,
        export_price: float = 0,
    ) -> None:
        """Start empty."""
        self.hass = hass
        self.days = days
        self.pv_peak_kw = pv_peak_kw
        self.export_price = export_price
        # How far the host's clock is ahead of the true time.
        self.clock_error = timedelta()
        self.now = dt_util.utcnow()
        self.devices: list[Device] = []
        self.entities: list[Simulated] = []
        # Called each minute, for what the residents do and for what a test watches.
        self.routines: list[Callable[[datetime], None]] = []
        self.prices_late_h = 0
        # The inverter throttles the panels to keep this.
        self.export_limit_kw = math.inf
        self.bill = 0.0
        self.peak_kw = 0.0
        # The import in each quarter of an hour, counted from the epoch.
        self.imported_kwh: defaultdict[int, float] = defaultdict(float)
        # For how long the import has been at each power, in steps of 10 W.
        self.seconds_at_kw: defaultdict[float, float] = defaultdict(float)
        self._quarter: tuple[Days, datetime, Quarter] | None = None
        self._added: list[Simulated] = []
        self._cancel: CALLBACK_TYPE | None = None

    @property
    def quarter(self) -> Quarter:
        """The prices and the weather now."""
        if self._quarter is None or self._quarter[:2] != (self.days, self.now):
            self._quarter = self.days, self.now, self.days(self.now)
        return self._quarter[2]

    def pv_kw(self, moment: datetime) -> float:
        """Return what the panels give."""
        if not self.pv_peak_kw:
            return 0
        return self.pv_peak_kw * self.days(moment).irradiance_w_m2 / 1000

    @property
    def grid_kw(self) -> float:
        """What the meter sees; negative is export."""
        loads_kw = sum(device.power_kw for device in self.devices)
        return max(self.quarter.house_kw + loads_kw - self.pv_kw(self.now), -self.export_limit_kw)

    @property
    def produced_kw(self) -> float:
        """What the panels really give."""
        loads_kw = sum(device.power_kw for device in self.devices)
        return self.quarter.house_kw + loads_kw - self.grid_kw

    def true_time(self) -> datetime:
        """Return the time, whatever the host's clock says."""
        return dt_util.utcnow() - self.clock_error

    def lose_power(self) -> None:
        """Have a power cut, after which each device is in the state in which it starts."""
        self.advance()
        for device in self.devices:
            device.lose_power()
        self.publish()

    async def async_start(self) -> None:
        """Add the entities that are new to Home Assistant, and let time run."""
        for entity in self.entities[len(self._added) :]:
            domain = split_entity_id(entity.entity_id)[0]
            await async_setup_component(self.hass, domain, {})
            if owner := entity.owner:
                await owner.async_add(entity)
            else:
                await self.hass.data[DATA_INSTANCES][domain].async_add_entities([entity])
            self._added.append(entity)
        if self._cancel is None:
            self._arm()
        self.publish()

    def stop(self) -> None:
        """Stop time."""
        if self._cancel is not None:
            self._cancel()
            self._cancel = None

    def _arm(self) -> None:
        wait_s = 60 - self.true_time().timestamp() % 60
        self._cancel = async_call_later(self.hass, wait_s, self._on_minute)

    @callback
    def _on_minute(self, _: datetime) -> None:
        self._arm()
        self.advance()
        for routine in self.routines:
            routine(self.now)
        self.publish()

    def advance(self) -> None:
        """Bring the physics up to the clock. Call this before changing anything."""
        now = self.true_time()
        while self.now < now:
            until = min(now, self.now.replace(second=0, microsecond=0) + STEP)
            hours = (until - self.now) / HOUR
            grid_kw = self.grid_kw
            self.bill += (
                hours * grid_kw * (self.quarter.import_price if grid_kw > 0 else self.export_price)
            )
            self.imported_kwh[int(self.now.timestamp() // 900)] += hours * max(grid_kw, 0)
            # What flows for an instant, while two relays change over, trips no fuse.
            if hours > 2 / 3600:
                self.peak_kw = max(self.peak_kw, grid_kw)
                self.seconds_at_kw[round(grid_kw, 2)] += hours * 3600
            for device in self.devices:
                device.energy_kwh += hours * device.power_kw
            for device in self.devices:
                device.step(hours)
            self.now = until
            self._settle()

    def _settle(self) -> None:
        for device in self.devices:
            device.settle()

    def publish(self) -> None:
        """Let the entities report."""
        self._settle()
        for entity in self._added:
            entity.report()
