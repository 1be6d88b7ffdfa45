"""An inverter's modes: each is some entities' values and some actions, and is undone after."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from homeassistant.core import HomeAssistant

from ..helpers.states import known_state, read_number
from ..helpers.timeline import MINUTE
from ..planner import BatteryMode
from .actuator import Actuator
from .inverter_controls import SAME_KW, EntitySetting, ModeActions, Value
from .inverter_settings import ALWAYS, FORCED, POWER_SIGNS, InverterSettings, ModeSetting
from .power_number import kw_per_unit, on_step

SELF_USE = BatteryMode.SELF_USE


class Inverter:
    """The controls of a home battery, seen as one mode and one power.

    A mode's own settings lie over those of self-use, and these over those that always hold. An
    entity that none of them names goes back to what it was before Slotwise changed it.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        settings: InverterSettings,
        kept: dict[str, str],
        assumed: BatteryMode | None,
    ) -> None:
        """Take the stored states to put back, and the mode that any actions have left it in."""
        self._hass = hass
        self._settings = settings
        self._kept = kept
        self._controls = {
            entity_id: EntitySetting(
                hass, entity_id, partial(self._resting, entity_id), lambda: self._locked
            )
            for entity_id in settings.driven_entities
        }
        self._actions = ModeActions(hass, settings, assumed) if settings.actions else None
        self.actuators: list[Actuator[Any]] = [*self._controls.values()]
        if self._actions is not None:
            self.actuators.append(self._actions)
        self._told: BatteryMode | None = None

    def _layers(self, *keys: str) -> dict[str, ModeSetting]:
        """Return each entity's setting from the last layer that names it, in the order to send."""
        found: dict[str, ModeSetting] = {}
        for key in dict.fromkeys(keys):
            for item in self._settings.of(key):
                found.pop(item.entity_id, None)
                found[item.entity_id] = item
        return found

    def _resting(self, entity_id: str) -> str | None:
        """Return an entity's value in self-use, unless that is what gives Slotwise control."""
        item = self._layers(ALWAYS, SELF_USE.key).get(entity_id)
        if item is None:
            return self._kept.get(entity_id)
        return None if item.mode == ALWAYS else item.value

    @property
    def _locked(self) -> bool:
        """Whether the inverter keeps to itself, since its first setting does not hold."""
        for first in self._settings.of(ALWAYS)[:1]:
            control = self._controls[first.entity_id]
            return control.read() is not None and not control.shows(first.value)
        return False

    def read(self) -> BatteryMode | None:
        """Return the mode that it shows, if it is one of ours."""
        fitting = [mode for mode in self._settings.mapped_modes if self._shows(mode)]
        if not fitting and self._locked:
            return SELF_USE

        def rank(mode: BatteryMode) -> tuple[int, bool]:
            # Holding is often self-use with one more setting.
            settings = self._layers(SELF_USE.key, mode.key).values()
            return len([item for item in settings if not item.is_power]), mode is self._told

        return max(fitting, key=rank, default=None)

    def _shows(self, mode: BatteryMode) -> bool:
        if self._actions is not None and self._actions.assumed is not self._acted_as(mode):
            return False
        settings = self._layers(SELF_USE.key, mode.key).values()
        return all(
            item.is_power or self._controls[item.entity_id].shows(item.value) for item in settings
        )

    def _acted_as(self, mode: BatteryMode) -> BatteryMode:
        """Return whose actions a mode runs. One without any ends those of the others."""
        return mode if mode in self._settings.actions else SELF_USE

    def was_told(self, mode: BatteryMode) -> bool:
        """Tell whether Slotwise is pursuing this mode."""
        return self._told is mode and any(item.target is not None for item in self.actuators)

    def _last_step(self, mode: BatteryMode) -> Actuator[Any] | None:
        """Return what makes a mode take effect, which is enough to send again."""
        if mode in self._settings.actions:
            return self._actions
        own = self._settings.of(mode.key)
        return self._controls[own[-1].entity_id] if own else None

    def send_again(self) -> None:
        """Repeat the mode, since the inverter does not act on it."""
        if self._told is None:
            return
        # A mode without actions of its own still ends those of the others.
        for step in {self._last_step(self._told), self._actions}:
            if step is not None:
                step.send_again()

    def forget(self, actuator: Actuator[Any]) -> None:
        """Leave a person's value as the one to put back."""
        self._kept.pop(actuator.entity_id, None)

    @property
    def has_changes(self) -> bool:
        """Whether any entity has yet to be put back."""
        return any(
            not control.shows(self._kept[entity_id])
            for entity_id, control in self._controls.items()
            if entity_id in self._kept
        )

    def look_after_hand_back(self) -> bool:
        """Forget what has been put back for good, and tell whether anything has come undone."""
        undone = False
        for entity_id in self._controls.keys() & self._kept.keys():
            control = self._controls[entity_id]
            if control.read() is None:
                continue
            ours = [item for item in self._settings.all_settings if item.entity_id == entity_id]
            if control.shows(self._kept[entity_id]):
                if control.settled:
                    del self._kept[entity_id]
            elif any(not item.is_power and control.shows(item.value) for item in ours):
                undone = True
            else:
                del self._kept[entity_id]
        return undone

    async def async_undo(self) -> None:
        """Put back what a mode has changed, so that it does not hinder a person's mode."""
        lasting = self._layers(ALWAYS, SELF_USE.key)
        for actuator in self.actuators:
            if actuator.entity_id in lasting or actuator is self._actions:
                actuator.let_go()
        await self._async_put_back(item for item in self._controls if item not in lasting)

    async def async_set(self, mode: BatteryMode, power_kw: float) -> None:
        """Pursue a mode. The power of the last one stands for as long as that still shows."""
        shown = self.read()
        powers = []
        if shown in FORCED and shown is not mode:
            powers = [item.entity_id for item in self._settings.of(shown.key) if item.is_power]
        wanted = self._layers(ALWAYS, SELF_USE.key, mode.key)
        await self._async_pursue(mode, power_kw, wanted, untouched=powers)
        if powers and self.read() is not shown:
            await self._async_put_back(item for item in powers if item not in wanted)

    async def async_end_now(self) -> None:
        """Return to self-use, with no later chance to put anything back."""
        await self._async_pursue(SELF_USE, 0, self._layers(ALWAYS, SELF_USE.key))

    async def async_hand_back(self) -> None:
        """Return to self-use, and then undo what gave Slotwise control."""
        self_use = self._layers(SELF_USE.key)
        first = [item.entity_id for item in self._settings.of(ALWAYS)[:1]]
        if self._locked:
            for entity_id in self._controls.keys() - {*first}:
                if known_state(self._hass, entity_id) is None:
                    self._controls[entity_id].let_go()
                    self._kept.pop(entity_id, None)
                    self_use.pop(entity_id, None)
        # The others can be set only as long as the first one holds.
        await self._async_pursue(SELF_USE, 0, self_use, untouched=first)
        others = [item for item in self.actuators if item.entity_id not in first]
        if all(item.confirmed for item in others):
            await self._async_put_back(first)

    async def _async_pursue(
        self,
        mode: BatteryMode,
        power_kw: float,
        wanted: dict[str, ModeSetting],
        untouched: Iterable[str] = (),
    ) -> None:
        self._told = mode
        self._renew(mode)
        for item in wanted.values():
            await self._async_apply(item, mode, power_kw)
        own = [self._controls[item.entity_id] for item in self._settings.of(mode.key)]
        # Actions may send on what the entities show, so those come first.
        if self._actions is not None and all(control.confirmed for control in own):
            self._actions.power_kw = power_kw
            await self._actions.async_set(self._acted_as(mode))
        spared = {*wanted, *untouched}
        await self._async_put_back(item for item in self._controls if item not in spared)

    def _renew(self, mode: BatteryMode) -> None:
        minutes = self._settings.repeat_minutes
        last = self._last_step(mode)
        for actuator in self.actuators:
            renewed = actuator is last and mode is not SELF_USE
            actuator.repeat_every = minutes * MINUTE if minutes and renewed else None

    async def _async_apply(self, item: ModeSetting, mode: BatteryMode, power_kw: float) -> None:
        control = self._controls[item.entity_id]
        value = self._power(item, mode, power_kw) if item.is_power else control.parse(item.value)
        if value is None:
            return
        state = known_state(self._hass, item.entity_id)
        if state is not None and item.entity_id not in self._layers(SELF_USE.key):
            self._kept.setdefault(item.entity_id, state.state)
        await control.async_set(value)

    def _power(self, item: ModeSetting, mode: BatteryMode, power_kw: float) -> Value | None:
        """Return the power in the entity's unit. One that is nearly right stands."""
        control = self._controls[item.entity_id]
        volts = read_number(self._hass, self._settings.voltage_entity)
        unit_kw = kw_per_unit(control.attributes, self._settings.full_kw(mode), volts)
        if unit_kw is None:
            return control.target
        value = POWER_SIGNS[item.value] * power_kw / unit_kw
        present = control.read() if control.target is None else control.target
        if isinstance(present, float | int) and abs(present - value) * unit_kw < SAME_KW:
            return present
        return on_step(value, control.attributes)

    async def _async_put_back(self, entity_ids: Iterable[str]) -> None:
        """Restore settings, since on many inverters they also bind self-use."""
        for entity_id in entity_ids:
            control = self._controls[entity_id]
            text = self._kept.get(entity_id)
            value = None if text is None else control.parse(text)
            if value is not None:
                await control.async_set(value)
            if value is None or (control.confirmed and control.settled):
                self._kept.pop(entity_id, None)
                control.let_go()
