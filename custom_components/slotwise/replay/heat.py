"""Tanks and rooms: the heat that they really needed, bought earlier or later.

The temperature is counted from the one that they were held at, so sun, showers and weather
act as they really did. For a unit that cools, "warmer" means cooler.
"""

from dataclasses import dataclass
import math

import numpy as np

from ..learning.samples import HEAT_SOURCES
from ..loads.thermal.physics import output_factors, power_factors
from ..planner import Comfort, Floats, Load, LoadPlan, Mode, Site, Thermal
from ..sources.series import HISTORY_DAYS
from .forecast import usual
from .history import History
from .player import PARTS, LoadModel, Player

# A room's need follows the weather, so only the last days say much about it.
ROOM_DAYS = 2
# With less use than this expected in an hour, it is out of season and runs as it did.
IDLE_KW = 0.02
# A thermometer counts if it has this share of the hours.
ENOUGH_READINGS = 0.9


@dataclass(frozen=True, kw_only=True)
class HeatStore(LoadModel):
    """A tank or a room, as the planner has it."""

    is_room: bool
    time_constant_h: float
    # For each way to run, the weakest first: the power, and the kelvin that it adds in an hour.
    powers_kw: tuple[float, ...]
    rates_k_per_h: tuple[float, ...]
    # The temperature that it was held at, and how far a plan may go to each side.
    held_c: float
    below_k: float
    above_k: float
    # What a kelvin-hour away from that counts as, in kWh.
    comfort_kwh: float = 0.0
    # One of HEAT_SOURCES, where the weather changes its efficiency.
    source: str = "heater"

    def player(self, history: History, stretch: range) -> Player:
        """Begin a stretch."""
        return _HeatPlayer(self, history, stretch)


class _HeatPlayer(Player):
    def __init__(self, store: HeatStore, history: History, stretch: range) -> None:
        super().__init__(history, store.id, stretch)
        self._store = store
        self._kept = math.exp(-1 / store.time_constant_h)
        self._powers_kw = np.array([0, *store.powers_kw])
        self._rates = np.array([0, *store.rates_k_per_h])
        if len(store.powers_kw) < PARTS:
            parts_kw = np.linspace(0, store.powers_kw[-1], PARTS + 1)
            self._rates = np.interp(parts_kw, self._powers_kw, self._rates)
            self._powers_kw = parts_kw
        self._k_per_kwh = float(self._rates[-1] / self._powers_kw[-1])
        hours = slice(stretch.start, stretch.stop)
        self.moved_kw[hours] = self.past_kw[hours].clip(max=self._powers_kw[-1])
        self._efficiency = self._weather_factors()
        heat_k = np.interp(self.past_kw, self._powers_kw, self._rates) * self._efficiency
        self._was_k, needed_k = self._needed_k(heat_k)
        self._demand_k = np.where(np.isfinite(history.loads_kw[store.id]), needed_k, np.nan)
        self._offset_k = float(self._was_k[stretch.start])
        # Since it was last settled: the sum of a room's offsets, and what was ahead then.
        self._kelvin_hours = 0.0
        self._settled_k = 0.0

    def _weather_factors(self) -> Floats:
        outdoor_c = self.history.outdoor_c
        factors = output_factors(outdoor_c) / power_factors(outdoor_c)
        return np.nan_to_num(factors[:, HEAT_SOURCES.index(self._store.source)], nan=1)

    def _needed_k(self, heat_k: Floats) -> tuple[Floats, Floats]:
        """Return how warm it was, and what each hour took. Without a record, it was steady."""
        store = self._store
        measured_c = self.history.temperatures_c.get(store.id, np.full(len(heat_k), np.nan))
        seen = np.isfinite(measured_c)
        if seen[self.stretch.start : self.stretch.stop].mean() < ENOUGH_READINGS:
            return np.zeros(len(heat_k)), heat_k
        was_k = np.interp(np.arange(len(seen)), np.flatnonzero(seen), measured_c[seen])
        was_k -= store.held_c
        # An hour's mean temperature has half of that hour's heat in it.
        taken_k = heat_k.cumsum() - heat_k / 2 - was_k - was_k.cumsum() * (1 - self._kept)
        return was_k, np.gradient(taken_k)

    def need(self, now: int, site: Site) -> Load | None:
        store = self._store
        days = ROOM_DAYS if store.is_room else HISTORY_DAYS
        demand_k = usual(self._demand_k, now, site.slots, days)
        if demand_k.mean() < IDLE_KW * self._k_per_kwh:
            return None
        factors = usual(self._efficiency, now, site.slots, ROOM_DAYS)
        modes = (
            Mode(power_kw, rate / (1 - self._kept), tuple(factors.tolist()))
            for power_kw, rate in zip(self._powers_kw[1:], self._rates[1:], strict=True)
        )
        # Being cooler must not pay by itself, or a room would save by giving less comfort.
        holding_kwh = (1 - self._kept) / self._k_per_kwh
        target_c = 0 if store.is_room else None
        return Thermal(
            id=self.id,
            time_constant_h=store.time_constant_h,
            initial_c=self._offset_k,
            modes=tuple(modes),
            comfort=(Comfort(0, site.slots, -store.below_k, store.above_k, target_c),),
            comfort_price=max(store.comfort_kwh, holding_kwh) * site.typical_price,
            ambient_c=0,
            draw_c=tuple(demand_k.tolist()),
        )

    def run(self, now: int, plan: LoadPlan | None, slot: int, room_kw: float) -> float:
        """Aim at the planned temperature while it is to run, and else only keep the band."""
        store = self._store
        efficiency = float(self._efficiency[now])
        unheated_k = self._offset_k * self._kept - float(np.nan_to_num(self._demand_k[now]))

        def reaching_kw(aim_k: float) -> float:
            rate = (aim_k - unheated_k) / efficiency
            return float(np.interp(rate, self._rates, self._powers_kw))

        if plan is None or plan.outcome.temperature_c is None:
            power_kw = float(self.moved_kw[now])
        else:
            aim_k = min(float(plan.outcome.temperature_c[slot]), store.above_k)
            wanted_kw = min(reaching_kw(aim_k), room_kw) if plan.schedule.levels[slot] else 0
            power_kw = max(wanted_kw, reaching_kw(-store.below_k))
        heat_k = float(np.interp(power_kw, self._powers_kw, self._rates)) * efficiency
        self._offset_k = unheated_k + heat_k
        self._kelvin_hours += self._offset_k * store.is_room
        return power_kw

    def settle(self, now: int) -> float:
        """Also take back what a room has saved by being cooler on the whole."""
        ahead_k = self._offset_k - float(self._was_k[now])
        gained_k = ahead_k - self._settled_k + min(self._kelvin_hours, 0) * (1 - self._kept)
        self._settled_k = ahead_k
        self._kelvin_hours = 0.0
        return gained_k / self._k_per_kwh
