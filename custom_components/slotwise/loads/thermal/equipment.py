"""The units that heat or cool one room or tank, and the modes that they make together."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial

from homeassistant.core import HomeAssistant, State
import numpy as np

from ...devices.hvac_units import RoomUnit
from ...helpers.states import read_load_kw, state_celsius, state_kw
from ...learning.samples import HEAT_SOURCES
from ...planner import Floats, Mode, Unit, combine_units
from ...sources.recorded import async_states
from .physics import BEHAVIOURS, UNIT_TYPES, output_factors, power_factors
from .settings import UnitSettings


class Equipment:
    """The modes are fixed by the settings; what they achieve may be learned."""

    def __init__(
        self,
        hass: HomeAssistant,
        units: Sequence[UnitSettings],
        make: Callable[[str], RoomUnit],
    ) -> None:
        """Take the units, and a way to make the driver of each."""
        self._hass = hass
        self._units = units
        self.devices = {
            index: make(unit.entity_id) for index, unit in enumerate(units) if unit.entity_id
        }
        self.meters = [unit.power_entity for unit in units]
        self.unit_sources = [UNIT_TYPES[unit.type] for unit in units]
        modes = combine_units(
            [
                Unit(
                    tuple(
                        Mode(unit.power_kw, unit.power_kw * BEHAVIOURS[name].effect)
                        for name in names
                    )
                )
                for unit, names in zip(units, self.unit_sources, strict=True)
            ]
        )
        self.unit_levels = [(0,) * len(units), *modes.values()]
        self.heat_kw = [0.0, *(mode.lift_c for mode in modes)]
        # A row for each mode, starting with off, and a column for each heat source.
        self.source_kw = np.zeros((len(self.unit_levels), len(HEAT_SOURCES)))
        for row, levels in zip(self.source_kw, self.unit_levels, strict=True):
            for unit, names, level in zip(units, self.unit_sources, levels, strict=True):
                if level:
                    row[HEAT_SOURCES.index(names[level - 1])] += unit.power_kw

    def modes(self, lifts_c_per_kw: Sequence[float], outdoor_c: Floats) -> tuple[Mode, ...]:
        """Return the modes for the planner, in this weather."""
        modes = []
        for row_kw in self.source_kw[1:]:
            lifts_c = row_kw * lifts_c_per_kw
            lift_c = float(lifts_c.sum()) or 1e-6
            power_kw = float(row_kw.sum())
            factors = (
                output_factors(outdoor_c) @ lifts_c / lift_c,
                power_factors(outdoor_c) @ row_kw / power_kw,
            )
            varies = row_kw[1:].any()
            modes.append(
                Mode(
                    power_kw,
                    lift_c,
                    *(tuple(f.round(4).tolist()) if varies else () for f in factors),
                )
            )
        return tuple(modes)

    def _unit_kw(self, index: int, working: float | None, *, cooling: bool) -> Floats:
        """Spread a unit's share of its power, if known, over the heat sources."""
        names = self.unit_sources[index]
        row_kw = np.zeros(len(HEAT_SOURCES))
        row_kw[HEAT_SOURCES.index(names[-1 if cooling else 0])] = self._units[index].power_kw * (
            np.nan if working is None else working
        )
        return row_kw

    def drawn_kw(self, level: int, *, cooling: bool) -> tuple[Floats, bool]:
        """Return each heat source's power, and whether all of it was seen and not just planned."""
        total_kw = np.zeros(len(HEAT_SOURCES))
        seen = True
        for index, planned in enumerate(self.unit_levels[level]):
            measured_kw = read_load_kw(self._hass, self.meters[index])
            device = self.devices.get(index)
            working = (
                None if measured_kw is None else max(measured_kw, 0) / self._units[index].power_kw
            )
            state = self._hass.states.get(device.entity_id) if device else None
            if working is None and device and state:
                working = device.working(state)
            seen &= working is not None
            total_kw += self._unit_kw(
                index, planned > 0 if working is None else working, cooling=_cools(state, cooling)
            )
        return total_kw, seen

    async def async_past_kw(self, edges_s: Floats, since: datetime, now: datetime) -> Floats:
        """Return each heat source's mean power (columns) from the recorder; NaN where unknown."""
        total_kw = np.zeros((len(edges_s) - 1, len(HEAT_SOURCES)))
        for index, unit in enumerate(self._units):
            past = partial(async_states, self._hass, since=since, now=now)
            device = self.devices.get(index)
            shares = np.full(len(total_kw), np.nan)
            if meter_id := self.meters[index]:
                shares = (
                    np.abs((await past(meter_id, read=state_kw)).per_slot(edges_s)) / unit.power_kw
                )
            elif device:
                shares = (await past(device.entity_id, read=device.working)).per_slot(edges_s)
            cooling = np.zeros(len(total_kw))
            if device and len(self.unit_sources[index]) > 1:
                series = await past(
                    device.entity_id, read=lambda state: float(_cools(state, False))
                )
                cooling = np.nan_to_num(series.per_slot(edges_s))
            for cools, share in ((False, 1 - cooling), (True, cooling)):
                total_kw += np.outer(shares * share, self._unit_kw(index, 1, cooling=cools))
        return total_kw

    async def async_past_c(
        self, entity_ids: Sequence[str], edges_s: Floats, since: datetime, now: datetime
    ) -> Floats:
        """Return the mean of some thermometers from the recorder."""
        read = partial(state_celsius, self._hass)
        rows = [
            (await async_states(self._hass, item, since, now, read)).per_slot(edges_s)
            for item in entity_ids
        ]
        return np.mean(rows, axis=0) if rows else np.full(len(edges_s) - 1, np.nan)


def _cools(state: State | None, otherwise: bool) -> bool:
    if state is None or not state.entity_id.startswith("climate."):
        return otherwise
    return state.state == "cool" or state.attributes.get("hvac_action") == "cooling"
