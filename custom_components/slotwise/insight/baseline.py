"""What rooms, tanks and batteries would have done without planning."""

import numpy as np

from ..outlook import Outlook
from ..planner import Battery, Floats, Site, Thermal
from ..timeline import DAY
from .quotes import rates


def thermostat_price(need: Thermal, outlook: Outlook) -> float:
    """Return what a plain thermostat would pay for a kWh, over the plan's first day."""
    site, day = outlook.problem.site, slice(DAY // outlook.timeline.slot)
    drawn_kw = _thermostat_kw(need, site)
    weights = (drawn_kw * site.hours)[day]
    if not weights.any():
        drawn_kw, weights = np.full(site.slots, need.draws_kw.max()), site.hours[day]
    return float(np.average(rates(site, drawn_kw)[day], weights=weights))


def _thermostat_kw(need: Thermal, site: Site) -> Floats:
    """Hold the ideal temperature in the comfort periods, and the limits outside them."""
    room, table_kw = need.room(site), need.table_kw(site.slots)
    low_c, high_c = room.low_c.copy(), room.high_c.copy()
    for period in need.comfort:
        if period.target_c is not None:
            low_c[period.start : period.end] = high_c[period.start : period.end] = period.target_c
    # Heat that the plan has stored, or let run down, is not the thermostat's.
    temperature_c = low_c[0] if any(p.start == 0 for p in need.comfort) else need.initial_c
    drawn_kw = np.zeros(site.slots)
    for slot, push_c in enumerate(room.push_c.T):
        temperature_c = room.inertia[slot] * temperature_c + push_c[0]
        lacking_k = min(max(temperature_c, low_c[slot]), high_c[slot]) - temperature_c
        level = int((push_c * np.sign(lacking_k)).argmax())
        if full_k := push_c[level] - push_c[0]:
            share = min(lacking_k / full_k, 1)
            temperature_c += share * full_k
            drawn_kw[slot] = share * table_kw[level, slot]
    return drawn_kw


def self_consumption(
    battery: Battery, level_kwh: float, house_kwh: float, hours: float
) -> tuple[float, float]:
    """Store what is spare and cover what is lacking; return the kWh drawn, and the new level."""
    efficiency = battery.efficiency
    if house_kwh < 0:
        room_kwh = max(battery.max_kwh - level_kwh, 0) / efficiency
        drawn_kwh = min(-house_kwh, battery.charge_kw * hours, room_kwh)
        return drawn_kwh, level_kwh + drawn_kwh * efficiency
    left_kwh = max(level_kwh - battery.min_kwh, 0) * efficiency
    given_kwh = min(house_kwh, battery.discharge_kw * hours, left_kwh)
    return -given_kwh, level_kwh - given_kwh / efficiency
