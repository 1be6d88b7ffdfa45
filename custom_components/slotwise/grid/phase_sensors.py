"""The sensors of the phases, which show a current or a power."""

from collections.abc import Mapping
from itertools import product
from typing import Any

from homeassistant.const import ATTR_UNIT_OF_MEASUREMENT
from homeassistant.core import HomeAssistant, State

from ..const import CONF_PHASE_ENTITIES
from ..helpers.states import known_state, state_kw, to_number
from ..helpers.wiring import Wiring

AMPS_PER_UNIT = {"A": 1, "mA": 1e-3}
# Currents are taken for import unless they add up to this much more than the grid power.
EXPORT_SHOWS_KW = 1.0


class PhaseSensors:
    """What each phase bears, as the power of an even load with that current."""

    def __init__(self, hass: HomeAssistant, config: Mapping[str, Any]) -> None:
        """Take those of the phases that there are."""
        self._hass = hass
        self._wiring = Wiring.of(config)
        named = zip(self._wiring.guarded_phases, CONF_PHASE_ENTITIES, strict=False)
        self.entity_ids: dict[str, str] = {
            name: config[key] for name, key in named if key in config
        }
        # The phases whose sensor has shown more than whole amperes.
        self._fine: set[str] = set()

    def hidden_kw(self, phase: str) -> float:
        """Return what a sensor may hide by rounding down, while it shows only whole amperes."""
        state = self.state(phase)
        if state is None or state.attributes.get(ATTR_UNIT_OF_MEASUREMENT) != "A":
            return 0
        if (to_number(state.state) or 0) % 1:
            self._fine.add(phase)
        return 0 if phase in self._fine else self._wiring.phase_volts / 1000

    def stillest(self) -> str | None:
        """Return the phase whose sensor has not changed for longest."""
        changed_at = {
            name: item.last_changed for name in self.entity_ids if (item := self.state(name))
        }
        return min(changed_at, key=changed_at.__getitem__, default=None)

    def state(self, phase: str) -> State | None:
        """Return a phase's state, if it has one."""
        return known_state(self._hass, self.entity_ids.get(phase))

    def read_kw(self, grid_kw: float | None) -> dict[str, float]:
        """Return the phases that have a reading. The grid power gives currents their sign."""
        readings_kw = {}
        unsigned = []
        for phase in self.entity_ids:
            if (state := self.state(phase)) is None:
                continue
            per_unit = AMPS_PER_UNIT.get(state.attributes.get(ATTR_UNIT_OF_MEASUREMENT, ""))
            if per_unit and (value := to_number(state.state)) is not None:
                readings_kw[phase] = value * per_unit * self._wiring.phase_volts / 1000
                unsigned += [phase] if value > 0 else []
            elif (power_kw := state_kw(state)) is not None:
                readings_kw[phase] = power_kw
        if grid_kw is None or len(readings_kw) < len(self._wiring.guarded_phases):
            return readings_kw
        return _signed(readings_kw, unsigned, grid_kw)


def _signed(readings_kw: dict[str, float], unsigned: list[str], grid_kw: float) -> dict[str, float]:
    """Turn a current round only if it flows out in every reading that fits the grid power."""
    fitting = []
    for signs in product((1, -1), repeat=len(unsigned)):
        turned = {phase for phase, sign in zip(unsigned, signs, strict=True) if sign < 0}
        total_kw = sum(-kw if phase in turned else kw for phase, kw in readings_kw.items())
        if abs(total_kw - grid_kw) < EXPORT_SHOWS_KW:
            fitting.append(turned)
    exporting = set.intersection(*fitting) if fitting else set()
    return {phase: -kw if phase in exporting else kw for phase, kw in readings_kw.items()}
