"""One heat pump for several rooms and a tank: its capacity and its meter, shared out."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from homeassistant.core import HomeAssistant
import numpy as np

from ...devices.hvac_units import RoomUnit
from ...planner import Floats
from ...sources.recorded import async_states
from .settings import UnitSettings

# A meter that has shown nearly the sum of the powers entered has units of their own behind it.
NEARLY_ALL = 0.8
# The pump turns to its tank alone, so that outweighs any room.
TANK_WEIGHT = 1e6
# What the pump draws while nobody calls for heat goes to the rooms, by their size.
IDLE_WEIGHT = 1e-3


@dataclass(frozen=True, kw_only=True, eq=False)
class Taker:
    """One unit of a room or a tank."""

    load_id: str
    index: int
    unit: UnitSettings
    device: RoomUnit | None
    # None for a tank.
    area_m2: float | None
    # The id of the room whose heat pump the user has said that it shares.
    partner_id: str | None
    # The most that its meter has shown.
    peak_kw: float

    @property
    def is_pump(self) -> bool:
        """Whether its heat comes from a compressor."""
        return self.unit.type != "heater"

    def shares_with(self, other: Taker) -> bool:
        """Tell whether two have one meter, or are said to have one pump."""
        if self.unit.power_entity is not None and self.unit.power_entity == other.unit.power_entity:
            return True
        named = self.partner_id == other.load_id or other.partner_id == self.load_id
        return named and self.is_pump and other.is_pump


class HeatSource:
    """What one unit shares with others. Most have their source to themselves."""

    def __init__(self, hass: HomeAssistant, own: Taker, takers: Sequence[Taker]) -> None:
        """Find those among all units that are joined to this one, also through others."""
        self._hass = hass
        self._own = own
        self.members = [own]
        for member in self.members:
            self.members += [
                other for other in takers if other not in self.members and member.shares_with(other)
            ]
        self._rooms = [item for item in self.members if item.is_pump and item.area_m2 is not None]
        self.meter = own.unit.power_entity
        if self.meter is None and own in self._rooms:
            self.meter = next(filter(None, (item.unit.power_entity for item in self._rooms)), None)
        self._on_meter = [
            item for item in self.members if item.unit.power_entity in (None, self.meter)
        ]

    @property
    def rival_ids(self) -> set[str]:
        """For a tank: the rooms that get no heat while it does."""
        own = self._own
        return {item.load_id for item in self._rooms if own.area_m2 is None and own.is_pump}

    @property
    def power_kw(self) -> float:
        """The unit's part of the source's power: each room has entered the whole pump's."""
        return self._power_kw(self._own)

    def _power_kw(self, taker: Taker) -> float:
        entered_kw = [item.unit.power_kw for item in self._rooms]
        peak_kw = max((item.peak_kw for item in self._rooms), default=0)
        if taker not in self._rooms or peak_kw >= NEARLY_ALL * sum(entered_kw):
            return taker.unit.power_kw
        area_m2 = sum(item.area_m2 or 0 for item in self._rooms)
        return max(entered_kw) * (taker.area_m2 or 0) / area_m2

    def _part(self, calls: Sequence[Floats]) -> Floats:
        """Return this unit's part of the meter, from how much each calls for heat."""
        claims = []
        for taker, call in zip(self._on_meter, calls, strict=True):
            if taker.area_m2 is None and taker.is_pump:
                claims.append(TANK_WEIGHT * np.nan_to_num(call))
            else:
                claims.append(self._power_kw(taker) * (np.nan_to_num(call, nan=1) + IDLE_WEIGHT))
        return np.asarray(claims[0] / np.maximum(sum(claims), 1e-9))

    def part_now(self) -> float:
        """Return its part of what the meter shows."""
        if len(self._on_meter) == 1:
            return 1
        calls = []
        for taker in self._on_meter:
            state = self._hass.states.get(taker.unit.entity_id or "")
            call = taker.device.working(state) if taker.device and state else None
            calls.append(np.array([call], dtype=np.float64))
        return float(self._part(calls)[0])

    async def async_past_parts(self, edges_s: Floats, since: datetime, now: datetime) -> Floats:
        """Return the same for each of some past steps."""
        steps = len(edges_s) - 1
        if len(self._on_meter) == 1:
            return np.ones(steps)
        calls = []
        for taker in self._on_meter:
            call = np.full(steps, np.nan)
            if (device := taker.device) and device.entity_id:
                past = await async_states(self._hass, device.entity_id, since, now, device.working)
                call = past.per_slot(edges_s)
            calls.append(call)
        tanks = [
            np.nan_to_num(call) * (taker.area_m2 is None and taker.is_pump)
            for taker, call in zip(self._on_meter, calls, strict=True)
        ]
        # A tank has the meter only for as much of a step as it ran.
        tank_share = np.max(tanks, axis=0)
        without = [np.where(tank, 0, call) for tank, call in zip(tanks, calls, strict=True)]
        return np.asarray(tank_share * self._part(calls) + (1 - tank_share) * self._part(without))
