"""A battery's controls: a value of a select or number for each mode, or actions."""

import json
import math

from homeassistant.const import ATTR_UNIT_OF_MEASUREMENT, UnitOfPower
from homeassistant.core import HomeAssistant

from ..helpers.states import known_state, read_kw, to_number
from ..planner import BatteryMode
from .actuator import Actuator
from .on_off import SELECTS, async_run_actions, has_wait
from .settings import InverterSettings

FORCED = (BatteryMode.CHARGE, BatteryMode.DISCHARGE)
# Many inverters keep settings in flash, so a smaller change of power is not written.
SAME_KW = 0.15


def adjustable(settings: InverterSettings, mode: BatteryMode) -> bool:
    """Tell whether a forced mode's power can be set."""
    actions = json.dumps(settings.actions.get(mode))
    return mode in settings.power_entities or "power_w" in actions or "power_kw" in actions


class ModeEntity(Actuator[BatteryMode]):
    """A select or a number with a value for each mode."""

    def __init__(self, hass: HomeAssistant, settings: InverterSettings) -> None:
        """Take the values."""
        super().__init__(hass, settings.control_entity or "")
        self._values = settings.values
        self._is_select = self.entity_id.partition(".")[0] in SELECTS

    def read(self) -> BatteryMode | None:
        """Return the mode whose value it has."""
        if (state := known_state(self.hass, self.entity_id)) is None:
            return None
        kind = str if self._is_select else to_number
        found = (mode for mode, value in self._values.items() if kind(value) == kind(state.state))
        return next(found, None)

    @property
    def shows_other(self) -> bool:
        """Whether it has a value that is none of ours."""
        return self.read() is None and known_state(self.hass, self.entity_id) is not None

    def falls_back_to(self, value: BatteryMode) -> bool:
        """Expect an inverter to end a mode after a while."""
        return value is BatteryMode.SELF_USE

    async def async_send(self, target: BatteryMode) -> None:
        """Set the mode's value."""
        if self._is_select:
            await self.async_call("select_option", option=self._values[target])
        else:
            await self.async_call("set_value", value=to_number(self._values[target]))


class ModeActions(Actuator[BatteryMode]):
    """An inverter with actions for each mode. No state confirms them, so they are trusted."""

    def __init__(
        self, hass: HomeAssistant, settings: InverterSettings, assumed: BatteryMode | None
    ) -> None:
        """Take the mode that it is known to be in."""
        super().__init__(hass, "")
        self._settings = settings
        self._assumed = assumed
        self._sent_kw = 0.0
        self.power_kw = 0.0

    def read(self) -> BatteryMode | None:
        """Return what was last sent, unless its power is out of date."""
        moved = self._assumed in FORCED and abs(self.power_kw - self._sent_kw) >= SAME_KW
        return None if moved else self._assumed

    def falls_back_to(self, value: BatteryMode) -> bool:
        """Expect an inverter to end a mode after a while."""
        return value is BatteryMode.SELF_USE

    def waits(self, target: BatteryMode) -> bool:
        """Tell whether the actions have a delay."""
        return has_wait(self._settings.actions[target])

    async def async_send(self, target: BatteryMode) -> None:
        """Run the mode's actions."""
        power_kw = self.power_kw
        renewed = self._assumed
        # Until they have run through, the inverter could be in any mode.
        self._assumed = renewed if renewed is target else None
        try:
            await async_run_actions(
                self.hass,
                self._settings.actions[target],
                power_kw=round(power_kw, 2),
                power_w=round(power_kw * 1000),
            )
        except Exception:
            self._assumed = None
            raise
        self._assumed = target
        self._sent_kw = power_kw


class PowerSetting(Actuator[float]):
    """A number in W or kW."""

    def read(self) -> float | None:
        """Return the kW that are set."""
        return read_kw(self.hass, self.entity_id)

    def same(self, value: float, target: float) -> bool:
        """Let a power that is nearly right stand."""
        return abs(value - target) < SAME_KW

    @property
    def _per_kw(self) -> int:
        return 1000 if self.attributes.get(ATTR_UNIT_OF_MEASUREMENT) == UnitOfPower.WATT else 1

    def nearest_kw(self, power_kw: float) -> float:
        """Return the power, down to the entity's step and inside its limits."""
        low, high, step = (to_number(self.attributes.get(key)) for key in ("min", "max", "step"))
        value = power_kw * self._per_kw
        value = step * math.floor(value / step + 1e-6) if step else value
        return min(max(value, low or 0), high or value) / self._per_kw

    async def async_send(self, target: float) -> None:
        """Set the power."""
        await self.async_call("set_value", value=round(target * self._per_kw, 3))
