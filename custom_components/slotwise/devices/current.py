"""A charger's current, and the power levels that it gives."""

import math

from homeassistant.core import HomeAssistant

from ..helpers.states import read_number, to_number
from ..helpers.wiring import Wiring
from .actuator import Actuator
from .on_off import async_run_actions, has_wait, target_of
from .settings import ChargerSettings

# The least current at which an AC charger works.
MIN_AMPS = 6
# More would only make planning slower.
MAX_LEVELS = 11
# Three amperes on one phase are one on three, so all levels stay multiples of one power.
ONE_PHASE_STRIDE = 3


class Current(Actuator[float]):
    """A charger's current, set through a number entity or through actions that get `amps`."""

    def __init__(
        self, hass: HomeAssistant, settings: ChargerSettings, wiring: Wiring, assumed: float | None
    ) -> None:
        """Take what was last commanded, for actions, whose result cannot be read."""
        super().__init__(hass, settings.current_entity or "")
        self._actions = settings.current_actions
        self.assumed = assumed
        self.kw_per_amp = wiring.kw_per_amp(settings.phases_on(wiring), settings.phase)
        self._most_amps = round(settings.power_kw / self.kw_per_amp)
        switches = settings.switches_phases(wiring)
        self._least_amps = settings.three_phase_min_amps if switches else MIN_AMPS

    @property
    def account(self) -> str:
        """The number, or what the actions are aimed at."""
        return self.entity_id or target_of(self._actions)

    def read(self) -> float | None:
        """Return the current that is set."""
        return read_number(self.hass, self.entity_id) if self.entity_id else self.assumed

    def falls_back_to(self, value: float) -> bool:
        """Expect a charger to return to its full current."""
        steps = self.steps()
        return bool(steps) and value >= max(steps or ())

    def waits(self, target: float) -> bool:
        """Tell whether the actions have a delay."""
        return has_wait(self._actions)

    async def async_send(self, target: float) -> None:
        """Set the current."""
        if self.entity_id:
            await self.async_call("set_value", value=target)
        else:
            await async_run_actions(self.hass, self._actions, amps=round(target))
            self.assumed = target

    def _settable(self, least_amps: float, most_amps: float) -> list[float] | None:
        """Return the currents in a range that it takes, and at least one, if it is there."""
        if self.entity_id and not self.attributes:
            return None
        low, high, step = (to_number(self.attributes.get(key)) for key in ("min", "max", "step"))
        low = low or 0
        step = math.ceil(step or 1)
        least_amps = max(min(least_amps, high or least_amps), MIN_AMPS)
        least = low + step * math.ceil(max(least_amps - low, 0) / step)
        count = max(int((min(most_amps, high or most_amps) - least) // step), 0)
        return [float(least + step * index) for index in range(count + 1)]

    def steps(self) -> list[float] | None:
        """Return the currents to plan with, inside the entity's present limits, if it is there."""
        if (settable := self._settable(self._least_amps, self._most_amps)) is None:
            return None
        count = len(settable) - 1
        indices = {round(count * index / (MAX_LEVELS - 1)) for index in range(MAX_LEVELS)}
        return [settable[index] for index in sorted(indices)]

    def one_phase_steps(self, least_amps: float, most_amps: float) -> list[float] | None:
        """Do the same for a three-phase charger that has been changed to one."""
        if (settable := self._settable(least_amps, min(most_amps, self._most_amps))) is None:
            return None
        return [amps for amps in settable if amps % ONE_PHASE_STRIDE == 0] or settable[:1]
