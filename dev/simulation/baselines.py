"""The family house without Slotwise: unmanaged, on night timers, or in the cheapest hours."""

from datetime import datetime, time, timedelta
import math

from homeassistant.util import dt as dt_util

from .days import QUARTER, quarter_start
from .family_house import (
    CAR_HOURS,
    CAR_KW,
    CAR_KWH,
    CAR_PCT,
    COMFORT_HOURS,
    IDEAL_C,
    LIMIT_KW,
    MACHINES,
    MODULATED,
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
# Once a week the tank is heated against Legionella, first this long after the account is opened.
HYGIENE_C = 62
HYGIENE_AFTER = timedelta(hours=42)
HYGIENE_LASTS = timedelta(hours=2)
WEEK = timedelta(days=7)
NIGHT_HOURS = (0, 6)
# By day, a tank on a night timer is only kept from running cold.
TANK_DAY_C = 52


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
        self._opened_at = self.now

    def room_c(self, name: str, local: datetime) -> float:
        """Return a room's setpoint. An inverter heat pump is best left at one."""
        warm = COMFORT_HOURS[0] - EARLY_H <= local.hour < COMFORT_HOURS[1]
        if self.idealised:
            return DAY_C if warm else NIGHT_C
        warm = COMFORT_HOURS[0] - EARLY_H / 2 <= local.hour < COMFORT_HOURS[1]
        return IDEAL_C if warm or name == MODULATED else NIGHT_C

    def tank_c(self, local: datetime) -> float:
        """Return the tank's setpoint."""
        is_due = (self.now - self._opened_at - HYGIENE_AFTER) % WEEK < HYGIENE_LASTS
        return HYGIENE_C if is_due and not self.idealised else TANK_SET_C

    def _set_car_timer(self, local: datetime) -> None:
        home = self.homecoming(local.date())
        if home is None or home.at != time(local.hour, local.minute):
            return
        kwh = (CAR_PCT[1] - home.level_pct) / 100 * CAR_KWH / self.car.efficiency
        leaves = dt_util.as_utc(local.replace(hour=CAR_HOURS[1], minute=0) + timedelta(days=1))
        # Half as long again, since the rest of the house takes some of the limit.
        quarters = math.ceil(6 * kwh / CAR_KW)
        self._timers["Car"] = self.when(
            "Car", quarter_start(local), quarter_start(leaves), quarters
        )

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

    def run(self, local: datetime) -> None:
        """Set every switch and thermostat."""
        if not local.minute:
            self._set_timers(local)
        self._set_car_timer(local)
        now = quarter_start(local)
        boosted = self.boosted(local)
        car = self.car
        for name, machine in self.machines.items():
            machine.switch.set(now in self._timers.get(name, ()) or machine.started_at is not None)
        self.pump.switch.set(now in self._timers.get("Pump", ()))
        for name, room in self.rooms.items():
            room.thermostats[0].setpoint_c = self.room_c(name, local) + BOOST_K * boosted
        self.tank.switch.set(True)
        self.tank.setpoint_c = TANK_BOOST_C if boosted else self.tank_c(local)
        car.switch.set(False)
        self.publish()
        timer = self._timers.get("Car", [now])
        if car.level_pct < CAR_PCT[1] and (now in timer or now > timer[-1]):
            room_kw = LIMIT_KW - self.grid_kw + self.battery.power_kw
            amps = min(int(16 * room_kw / CAR_KW), 16)
            car.current.change(lambda: setattr(car.current, "_attr_native_value", amps))
            car.switch.set(True)


class NightTimers(Unmanaged):
    """A house whose car, dishwasher and tank wait for the night, whatever the prices."""

    def when(self, name: str, opens: datetime, closes: datetime, quarters: int) -> list[datetime]:
        """Begin at midnight, where the window has one."""
        midnight = dt_util.as_utc(dt_util.start_of_local_day(dt_util.as_local(closes)))
        return super().when(name, max(opens, midnight), closes, quarters)

    def tank_c(self, local: datetime) -> float:
        """Fill the tank at night, which also serves its hygiene."""
        return TANK_BOOST_C if NIGHT_HOURS[0] <= local.hour < NIGHT_HOURS[1] else TANK_DAY_C


class CheapestHours(Unmanaged):
    """A house in which each load alone takes the lowest prices, all known in advance."""

    def room_c(self, name: str, local: datetime) -> float:
        """Make up for the boost, so that the rooms are no warmer on the whole."""
        return super().room_c(name, local) - (0 if self.idealised else BOOST_K * BOOST_HOURS / 24)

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
