"""The family house without Slotwise: on timers, or with each load in its own cheapest slots."""

from datetime import datetime, timedelta
import math

from homeassistant.util import dt as dt_util

from .days import QUARTER, quarter_start
from .family_house import (
    CAR_HOURS,
    CAR_KW,
    CAR_KWH,
    CAR_PCT,
    COMFORT_HOURS,
    LIMIT_KW,
    MACHINES,
    PUMP_HOURS,
    PUMP_WINDOW,
    FamilyHouse,
)

# With the thermostat's hysteresis, these just keep the band and a shower in reserve.
DAY_C = 20
NIGHT_C = 18.5
TANK_SET_C = 57
EARLY_H = 4
# In the day's cheapest hours, rooms and tank are turned up.
BOOST_HOURS = 4
BOOST_K = 1
TANK_BOOST_C = 65
MACHINE_QUARTERS = 4


class Unmanaged(FamilyHouse):
    """A house in which everything starts as soon as it may. Only the charger minds the limit."""

    def when(self, name: str, opens: datetime, closes: datetime, quarters: int) -> list[datetime]:
        """Return the quarter-hours in which a load is to run."""
        return [opens + index * QUARTER for index in range(quarters)]

    def boosted(self, local: datetime) -> bool:
        """Tell whether the thermostats are turned up."""
        return False

    def open_account(self) -> None:
        """Also forget the timers."""
        super().open_account()
        self._timers: dict[str, list[datetime]] = {}

    def _set_timers(self, local: datetime) -> None:
        def closes(hour: int) -> datetime:
            return dt_util.as_utc(local.replace(hour=hour) + timedelta(days=hour <= local.hour))

        now = quarter_start(local)
        timers = self._timers
        for name, (loaded_h, due_h, _) in MACHINES.items():
            if local.hour == loaded_h:
                opens = timers["Washer"][-1] + QUARTER if name == "Dryer" else now
                timers[name] = self.when(
                    name, opens, quarter_start(closes(due_h)), MACHINE_QUARTERS
                )
        if local.hour == PUMP_WINDOW[0]:
            timers["Pump"] = self.when(
                "Pump", now, quarter_start(closes(PUMP_WINDOW[1])), 4 * PUMP_HOURS
            )
        if local.hour == CAR_HOURS[0]:
            kwh = (CAR_PCT[1] - CAR_PCT[0]) / 100 * CAR_KWH / self.car.efficiency
            # Half as long again, since the rest of the house takes some of the limit.
            timers["Car"] = self.when(
                "Car", now, quarter_start(closes(CAR_HOURS[1])), math.ceil(6 * kwh / CAR_KW)
            )

    def run(self, local: datetime) -> None:
        """Set every switch and thermostat."""
        if not local.minute:
            self._set_timers(local)
        now = quarter_start(local)
        boosted = self.boosted(local)
        car = self.car
        for name, machine in self.machines.items():
            machine.switch.set(now in self._timers.get(name, ()) or machine.started_at is not None)
        self.pump.switch.set(now in self._timers.get("Pump", ()))
        warm = COMFORT_HOURS[0] - EARLY_H <= local.hour < COMFORT_HOURS[1]
        for room in self.rooms.values():
            room.thermostats[0].setpoint_c = (DAY_C if warm else NIGHT_C) + BOOST_K * boosted
        self.tank.switch.set(True)
        self.tank.setpoint_c = TANK_BOOST_C if boosted else TANK_SET_C
        car.switch.set(False)
        self.publish()
        timer = self._timers.get("Car", [now])
        if car.level_pct < CAR_PCT[1] and (now in timer or now > timer[-1]):
            room_kw = LIMIT_KW - self.grid_kw + self.battery.power_kw
            amps = min(int(16 * room_kw / CAR_KW), 16)
            car.current.change(lambda: setattr(car.current, "_attr_native_value", amps))
            car.switch.set(True)


class CheapestHours(Unmanaged):
    """A house in which each load alone takes the lowest prices, all known in advance."""

    def when(self, name: str, opens: datetime, closes: datetime, quarters: int) -> list[datetime]:
        """Return the cheapest quarter-hours, in a row for a machine."""
        starts = [opens + index * QUARTER for index in range((closes - opens) // QUARTER)]
        prices = {start: self.days(start).import_price for start in starts}
        if name not in MACHINES:
            return sorted(sorted(starts, key=prices.__getitem__)[:quarters])
        rows = (starts[first : first + quarters] for first in range(len(starts) - quarters + 1))
        return min(rows, key=lambda row: sum(prices[start] for start in row))

    def boosted(self, local: datetime) -> bool:
        """Tell whether this is one of the day's cheapest hours."""
        if "Boost" not in self._timers or not (local.hour or local.minute):
            midnight = dt_util.as_utc(dt_util.start_of_local_day(local))
            self._timers["Boost"] = self.when(
                "Boost", midnight, midnight + 96 * QUARTER, 4 * BOOST_HOURS
            )
        return quarter_start(local) in self._timers["Boost"]
