"""The single controls of an inverter: one entity's value, and the actions of its modes."""

from collections.abc import Callable

from homeassistant.core import HomeAssistant, split_entity_id
from homeassistant.util import dt as dt_util

from ..helpers.states import known_state, to_number
from ..planner import BatteryMode
from .actuator import Actuator
from .attribution import REFUSAL_TIME
from .inverter_settings import FORCED, InverterSettings
from .on_off import SELECTS, async_run_actions, has_wait
from .power_number import NUMBERS, within_range

# Many inverters keep settings in flash, so a smaller change of power is not written.
SAME_KW = 0.15

type Value = str | float


class EntitySetting(Actuator[Value]):
    """A select's option, a number, or a switch's state."""

    def __init__(
        self,
        hass: HomeAssistant,
        entity_id: str,
        resting: Callable[[], str | None],
        locked: Callable[[], bool],
    ) -> None:
        """Take what tells its value in self-use, and whether another setting keeps it away."""
        super().__init__(hass, entity_id)
        self._domain = split_entity_id(entity_id)[0]
        self._resting = resting
        self._locked = locked

    def parse(self, text: str) -> Value | None:
        """Return the value that a text stands for, as near as the entity takes it."""
        if self._domain not in NUMBERS:
            return text
        number = to_number(text)
        return None if number is None else within_range(number, self.attributes)

    def read(self) -> Value | None:
        """Return its value."""
        state = known_state(self.hass, self.entity_id)
        return None if state is None else self.parse(state.state)

    def shows(self, text: str) -> bool:
        """Tell whether it has a value."""
        value = self.read()
        wanted = self.parse(text)
        return value is not None and wanted is not None and self.same(value, wanted)

    def same(self, value: Value, target: Value) -> bool:
        """Allow for a number's rounding."""
        if isinstance(value, str) or isinstance(target, str):
            return value == target
        return abs(value - target) <= (to_number(self.attributes.get("step")) or 0) / 2

    def falls_back_to(self, value: Value) -> bool:
        """Expect an inverter to end a mode after a while."""
        text = self._resting()
        resting = None if text is None else self.parse(text)
        return resting is not None and self.same(value, resting)

    @property
    def available(self) -> bool:
        """Whether it is there, or is away only until remote control is turned on."""
        return super().available or (self.target is None and self._locked())

    @property
    def settled(self) -> bool:
        """Whether its state is too old to be one that the next poll takes back."""
        state = known_state(self.hass, self.entity_id)
        return state is not None and dt_util.utcnow() >= state.last_changed + REFUSAL_TIME

    async def async_send(self, target: Value) -> None:
        """Set the value."""
        if self._domain in SELECTS:
            await self.async_call("select_option", option=target)
        elif self._domain in NUMBERS:
            await self.async_call("set_value", value=target)
        else:
            await self.async_call(f"turn_{target}")


class ModeActions(Actuator[BatteryMode]):
    """The actions of an inverter's modes. No state confirms them, so they are trusted."""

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

    @property
    def assumed(self) -> BatteryMode | None:
        """The mode whose actions last ran through."""
        return self._assumed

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
