"""The units that heat or cool one room or tank, and the modes that they make together."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial

from homeassistant.core import HomeAssistant, State
import numpy as np

from ...devices.hvac_units import COOL, HEAT, RoomUnit
from ...helpers.states import read_load_kw, state_celsius, state_kw
from ...learning.part_load import PartLoad
from ...learning.samples import HEAT_SOURCES
from ...planner import Floats, Mode, Unit, combine_units
from ...sources.recorded import async_states
from .physics import BEHAVIOURS, EFFECTS, UNIT_TYPES, output_factors, power_factors
from .settings import UnitSettings
from .source import HeatSource

HEATER = HEAT_SOURCES.index("heater")
HEAT_PUMP = HEAT_SOURCES.index("heat_pump")

# The shares of its full heat at which a modulating unit is planned.
PART_LOADS = (0.1, 0.2, 0.3, 0.42, 0.55, 0.75, 1.0)


class Equipment:
    """The modes follow from the settings; what they achieve may be learned."""

    def __init__(
        self,
        hass: HomeAssistant,
        units: Sequence[UnitSettings],
        make: Callable[[str], RoomUnit],
        gentle: Sequence[int] = (),
    ) -> None:
        """Take the units, a way to make the driver of each, and those that run at part load."""
        self._hass = hass
        self.units = units
        self.gentle = gentle
        self.devices = {
            index: make(unit.entity_id or "")
            for index, unit in enumerate(units)
            if unit.entity_id or unit.is_steered
        }
        self.meters = [unit.power_entity for unit in units]
        # The most that each meter has shown.
        self.peaks_kw = [0.0] * len(units)
        self.unit_sources = [UNIT_TYPES[unit.type] for unit in units]
        self.rated_kw = [unit.power_kw for unit in units]
        self.sources: dict[int, HeatSource] = {}
        self.part_load = PartLoad()
        self.shape()

    def join(self, sources: dict[int, HeatSource]) -> bool:
        """Take each unit's source, and tell whether that has changed its power."""
        self.sources = sources
        self.meters = [source.meter for source in sources.values()]
        before_kw = self.rated_kw
        self.rated_kw = [source.power_kw for source in sources.values()]
        return self.rated_kw != before_kw

    def shape(self) -> None:
        """Work the modes out. Units that are on or off come in after those that modulate."""
        switched = combine_units([self._as_switched(index) for index in range(len(self.units))])
        off = (0,) * len(self.units)
        modes = [(levels, 1.0) for levels in switched.values()]
        for direction in (HEAT, COOL):
            own = [self._gentle_level(index, direction) for index in range(len(self.units))]
            if any(own):
                modes = [
                    (tuple(np.maximum(own, levels).tolist()), share)
                    if self._heat_kw(levels, share) * direction > 0
                    else (levels, share)
                    for levels, share in modes
                ]
                modes += [(tuple(own), share) for share in PART_LOADS]
        modes = [(off, 0.0), *sorted(modes, key=lambda mode: self._heat_kw(*mode))]
        self.unit_levels = [levels for levels, _ in modes]
        # For each mode: the share of their full heat that the modulating units give.
        self.loads = np.array([share for _, share in modes])
        self.heat_kw = [self._heat_kw(*mode) for mode in modes]
        # A row for each mode, starting with off, and a column for each heat source: the power
        # that would give the mode's heat at full load, and the power that it really draws.
        self.source_kw = np.array([self._row_kw(*mode) for mode in modes])
        self.power_kw = np.array([self._drawn_row_kw(*mode) for mode in modes])

        levels = [[self._gentle_level(i, way) for i in range(len(off))] for way in (HEAT, COOL)]
        # For each heat source: the full power of the units that modulate.
        self.gentle_kw = self._row_kw(levels[0], 1) + self._row_kw(levels[1], 1)

    @property
    def heats(self) -> bool:
        """Whether any level heats."""
        return max(self.heat_kw) > 0

    @property
    def cools(self) -> bool:
        """Whether any level cools."""
        return min(self.heat_kw) < 0

    def gentle_levels(self, direction: int) -> list[int]:
        """Return the modes in which only modulating units work in a direction, the least first."""
        own = tuple(self._gentle_level(index, direction) for index in range(len(self.units)))
        levels = [level for level, item in enumerate(self.unit_levels) if level and item == own]
        return sorted(levels, key=lambda level: self.loads[level])

    def _as_switched(self, index: int) -> Unit:
        power_kw = self.rated_kw[index]
        names = () if index in self.gentle else self.unit_sources[index]
        return Unit(tuple(Mode(power_kw, power_kw * BEHAVIOURS[name].effect) for name in names))

    def _gentle_level(self, index: int, direction: int) -> int:
        """Return the level at which a modulating unit works in a direction, or 0."""
        for level, name in enumerate(self.unit_sources[index], start=1):
            if index in self.gentle and BEHAVIOURS[name].effect * direction > 0:
                return level
        return 0

    def _row_kw(self, levels: Sequence[int], share: float) -> Floats:
        row_kw = np.zeros(len(HEAT_SOURCES))
        for index, level in enumerate(levels):
            if level:
                column = HEAT_SOURCES.index(self.unit_sources[index][level - 1])
                row_kw[column] += self.rated_kw[index] * (share if index in self.gentle else 1)
        return row_kw

    def _drawn_row_kw(self, levels: Sequence[int], share: float) -> Floats:
        row_kw = self._row_kw(levels, self.part_load.planned_power_share(share))
        # A heating element is no more efficient at part load.
        row_kw[HEATER] = self._row_kw(levels, share)[HEATER]
        return row_kw

    def _heat_kw(self, levels: Sequence[int], share: float) -> float:
        return float(self._row_kw(levels, share) @ EFFECTS)

    def modes(self, lifts_c_per_kw: Sequence[float], outdoor_c: Floats) -> tuple[Mode, ...]:
        """Return the modes for the planner, in this weather."""
        modes = []
        for row_kw, drawn_kw in zip(self.source_kw[1:], self.power_kw[1:], strict=True):
            lifts_c = row_kw * lifts_c_per_kw
            lift_c = float(lifts_c.sum()) or 1e-6
            power_kw = float(drawn_kw.sum())
            factors = (
                output_factors(outdoor_c) @ lifts_c / lift_c,
                self.power_factors(outdoor_c) @ drawn_kw / power_kw,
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

    def power_factors(self, outdoor_c: Floats) -> Floats:
        """Return how the weather scales each heat source's power, with what has been learned."""
        factors = power_factors(outdoor_c)
        factors[:, HEAT_PUMP] *= self.part_load.power_factor(outdoor_c)
        return factors

    def measured_kw(self, index: int) -> float | None:
        """Return a unit's part of what its meter shows."""
        if (measured_kw := read_load_kw(self._hass, self.meters[index])) is None:
            return None
        self.peaks_kw[index] = max(self.peaks_kw[index], measured_kw)
        return measured_kw * (self.sources[index].part_now() if self.sources else 1)

    def _unit_kw(self, index: int, working: float | None, *, cooling: bool) -> Floats:
        """Spread a unit's share of its power, if known, over the heat sources."""
        names = self.unit_sources[index]
        row_kw = np.zeros(len(HEAT_SOURCES))
        row_kw[HEAT_SOURCES.index(names[-1 if cooling else 0])] = self.rated_kw[index] * (
            np.nan if working is None else working
        )
        return row_kw

    def drawn_kw(self, level: int, *, cooling: bool) -> tuple[Floats, bool]:
        """Return each heat source's power, and whether all of it was seen and not just planned."""
        total_kw = np.zeros(len(HEAT_SOURCES))
        seen = True
        for index, planned in enumerate(self.unit_levels[level]):
            measured_kw = self.measured_kw(index)
            device = self.devices.get(index)
            working = None if measured_kw is None else measured_kw / self.rated_kw[index]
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
        for index, rated_kw in enumerate(self.rated_kw):
            past = partial(async_states, self._hass, since=since, now=now)
            device = self.devices.get(index)
            shares = np.full(len(total_kw), np.nan)
            if meter_id := self.meters[index]:
                meter_kw = np.abs((await past(meter_id, read=state_kw)).per_slot(edges_s))
                self.peaks_kw[index] = float(np.fmax.reduce(meter_kw, initial=self.peaks_kw[index]))
                shares = meter_kw / rated_kw
                if self.sources:
                    shares *= await self.sources[index].async_past_parts(edges_s, since, now)
            elif device and device.entity_id:
                shares = (await past(device.entity_id, read=device.working)).per_slot(edges_s)
            cooling = np.zeros(len(total_kw))
            if device and device.entity_id and len(self.unit_sources[index]) > 1:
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
