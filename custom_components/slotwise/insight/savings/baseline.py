"""What rooms, tanks and batteries would have done without planning."""

from dataclasses import dataclass
import math

import numpy as np

from ...planner import Battery, Floats, Site, Thermal

# A thermostat swings about its setpoint, so that has to be this far inside the band.
SWING_K = 0.3
# A room's air follows our own switching, which the thermostat would mirror unless it is spread.
ROOM_SPREAD_S = 3600


@dataclass(frozen=True)
class ThermostatUnit:
    """All that heats, or all that cools; `k_per_kwh` is negative for cooling."""

    power_kw: float
    k_per_kwh: float


@dataclass(frozen=True, kw_only=True)
class Thermostat:
    """A plain thermostat in one slot.

    Its room is the measured one, shifted by what the two drew differently. So sun, showers
    and a wrong model act on both alike.
    """

    low_c: float
    high_c: float
    time_constant_h: float
    # Its energy is laid onto at least this much of the past.
    spread_s: float
    # By direction: 1 heats, -1 cools.
    units: dict[int, ThermostatUnit]

    def step(self, temperature_c: float, offset_k: float, hours: float) -> tuple[float, float]:
        """Return the kWh that it draws, and how much warmer its room then is."""
        offset_k *= math.exp(-hours / self.time_constant_h)
        own_c = temperature_c + offset_k
        lacking_k = min(max(own_c, self.low_c), self.high_c) - own_c
        if (unit := self.units.get(int(np.sign(lacking_k)))) is None:
            return 0.0, offset_k
        drawn_kwh = min(lacking_k / unit.k_per_kwh, unit.power_kw * hours)
        return drawn_kwh, offset_k + drawn_kwh * unit.k_per_kwh


def thermostat_for(need: Thermal, site: Site, slot: int) -> Thermostat:
    """Hold what Slotwise would hold at one price, and start early enough to get there."""
    room = need.room(site)
    table_kw = need.table_kw(site.slots)
    effects_k = room.push_c[:, slot] - room.push_c[0, slot]
    units = {}
    for direction in (1, -1):
        level = int((direction * effects_k).argmax())
        if direction * effects_k[level] > 0 and (power_kw := float(table_kw[level, slot])):
            units[direction] = ThermostatUnit(
                power_kw, effects_k[level] / (power_kw * site.hours[slot])
            )
    low_c = room.low_c + SWING_K
    high_c = room.high_c - SWING_K
    k_per_kwh = max((abs(unit.k_per_kwh) for unit in units.values()), default=math.inf)
    worth_it = need.comfort_price * need.time_constant_h * k_per_kwh > site.typical_price
    for period in need.comfort:
        slots = slice(period.start, period.end)
        if need.ambient_c is not None:
            # A tank's thermostat knows nothing of the showers to come.
            low_c[slots] = np.maximum(low_c[slots], ((need.floor_c or 0) + period.max_c) / 2)
        elif period.target_c is not None and worth_it:
            low_c[slots] = period.target_c
            high_c[slots] = period.target_c
    if need.ambient_c is None:
        low_c = _in_time(low_c, room.inertia, room.push_c.max(axis=0))
        high_c = -_in_time(-high_c, room.inertia, -room.push_c.min(axis=0))
    return Thermostat(
        low_c=float(low_c[slot]),
        high_c=float(high_c[slot]),
        time_constant_h=need.time_constant_h,
        spread_s=ROOM_SPREAD_S if need.ambient_c is None else 1,
        units=units,
    )


def _in_time(least_c: Floats, inertia: Floats, push_c: Floats) -> Floats:
    """Raise each slot's least temperature to that from which full power reaches the next."""
    least_c = least_c.copy()
    for slot in range(len(least_c) - 1, 0, -1):
        before_c = min((least_c[slot] - push_c[slot]) / inertia[slot], least_c[slot])
        least_c[slot - 1] = max(least_c[slot - 1], before_c)
    return least_c


def self_consumption(
    battery: Battery, soc_kwh: float, house_kwh: float, hours: float
) -> tuple[float, float]:
    """Store what is spare and cover what is lacking; return the kWh drawn, and the new charge."""
    efficiency = battery.efficiency
    if house_kwh < 0:
        room_kwh = max(battery.max_kwh - soc_kwh, 0) / efficiency
        drawn_kwh = min(-house_kwh, battery.charge_kw * hours, room_kwh)
        return drawn_kwh, soc_kwh + drawn_kwh * efficiency
    left_kwh = max(soc_kwh - battery.min_kwh, 0) * efficiency
    given_kwh = min(house_kwh, battery.discharge_kw * hours, left_kwh)
    return -given_kwh, soc_kwh - given_kwh / efficiency


def wear(battery: Battery, drawn_kwh: float) -> float:
    """Return the cost of wear, which is on the energy that a battery gives."""
    return (battery.wear_cost or 0) * max(-drawn_kwh, 0)


def stored_price(battery: Battery, price: float) -> float:
    """Return the worth of a kWh in the battery, after the losses and the wear of using it."""
    return battery.efficiency * max(price - (battery.wear_cost or 0), 0)
