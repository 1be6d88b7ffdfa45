"""The ways to start and stop a load: a switch, a select's options, buttons, or actions."""

from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import datetime
from fnmatch import fnmatchcase
from functools import partial
import re
from typing import Any

from homeassistant.const import ATTR_DEVICE_ID, ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script, async_validate_actions_config

from ..const import DOMAIN
from ..helpers.states import known_state, read_load_kw, read_on
from .actuator import Actuator
from .attribution import OwnContext
from .scripts import async_run_script, is_script, script_config
from .settings import OnOffSettings

SWITCHES = ("switch", "input_boolean", "fan", "humidifier", "light", "valve")
SELECTS = ("select", "input_select")
BUTTONS = ("button", "input_button", "script")
# Above what a display or a waiting charger draws.
ACTIVE_KW = 0.015
WAITING_STEPS = {"delay", "wait_template", "wait_for_trigger"}
SAYS_NOTHING = re.compile(
    "error|fault|offline|updating|searching|not_connected|unavailable|unknown", re.IGNORECASE
)


def read_match(hass: HomeAssistant, entity_id: str | None, patterns: Sequence[str]) -> bool | None:
    """Tell whether a status is one of some values, which may end in `*`; `on` by default."""
    state = known_state(hass, entity_id)
    return None if state is None else state_matches(state, patterns)


def state_matches(state: State, patterns: Sequence[str]) -> bool | None:
    """Do the same for any state, such as a past one."""
    if any(fnmatchcase(state.state.lower(), pattern.lower()) for pattern in patterns or ("on",)):
        return True
    return None if SAYS_NOTHING.search(state.state) else False


def read_active(hass: HomeAssistant, settings: OnOffSettings) -> bool | None:
    """Tell from its status, or else from its power, whether a device is at work."""
    if settings.status_entity is not None:
        return read_match(hass, settings.status_entity, settings.running_states)
    power_kw = read_load_kw(hass, settings.power_entity)
    return None if power_kw is None else power_kw > ACTIVE_KW


async def async_run_actions(hass: HomeAssistant, actions: object, **variables: object) -> None:
    """Run what the user entered in an action selector."""
    sequence = await async_validate_actions_config(hass, cv.SCRIPT_SCHEMA(actions))
    script = Script(hass, sequence, "Slotwise", DOMAIN, log_exceptions=False)
    try:
        await script.async_run(variables, OwnContext())
    finally:
        await script.async_unload()


def has_wait(actions: object) -> bool:
    """Tell whether a sequence of actions waits anywhere."""
    if isinstance(actions, Mapping):
        return bool(actions.keys() & WAITING_STEPS) or has_wait(list(actions.values()))
    return isinstance(actions, list) and any(has_wait(step) for step in actions)


def target_of(actions: object) -> str:
    """Return the first device or entity that a sequence of actions names, or an empty text."""
    if isinstance(actions, Mapping):
        for key in (ATTR_DEVICE_ID, ATTR_ENTITY_ID):
            if named := cv.ensure_list(actions.get(key)):
                return str(named[0])
        return target_of(list(actions.values()))
    steps = actions if isinstance(actions, list) else []
    return next(filter(None, map(target_of, steps)), "")


class OnOffActuator(Actuator[bool]):
    """The means by which a load is started and stopped."""

    @property
    def actuators(self) -> list[Actuator[Any]]:
        """Itself, and any other actuator that it sends through."""
        return [self]

    async def async_release(self, on: bool) -> None:
        """Leave the device to itself."""
        await self.async_set(on)


class SwitchActuator(OnOffActuator):
    """An entity that is on or off; a valve is open or closed."""

    def read(self) -> bool | None:
        """Return whether it is on."""
        return read_on(self.hass, self.entity_id)

    async def async_send(self, target: bool) -> None:
        """Turn it on or off."""
        if self.entity_id.startswith("valve."):
            await self.async_call("open_valve" if target else "close_valve")
        else:
            await self.async_call("turn_on" if target else "turn_off")


class OwnMode(Actuator[bool]):
    """The option of a select that gives control back to the device."""

    def __init__(self, hass: HomeAssistant, entity_id: str, option: str) -> None:
        """Take the option."""
        super().__init__(hass, entity_id)
        self._option = option

    def read(self) -> bool | None:
        """Return whether it is chosen."""
        state = known_state(self.hass, self.entity_id)
        return None if state is None else state.state == self._option

    async def async_send(self, target: bool) -> None:
        """Choose it."""
        await self.async_call("select_option", option=self._option)


class SelectActuator(OnOffActuator):
    """A select with an option for each; a third may give control back to the device."""

    def __init__(self, hass: HomeAssistant, settings: OnOffSettings) -> None:
        """Take the options."""
        super().__init__(hass, settings.control_entity or "")
        self._options = {True: settings.on_option, False: settings.off_option}
        self._own_mode: OwnMode | None = None
        if settings.release_option is not None:
            self._own_mode = OwnMode(hass, self.entity_id, settings.release_option)

    @property
    def actuators(self) -> list[Actuator[Any]]:
        """Itself, and the device's own mode."""
        return [self] if self._own_mode is None else [self, self._own_mode]

    def read(self) -> bool | None:
        """Return which option is chosen. With no option for off, any other is off."""
        if (state := known_state(self.hass, self.entity_id)) is None:
            return None if self._options[False] or not self.available else False
        if state.state in self._options.values() or self._options[False] is None:
            return bool(state.state == self._options[True])
        return None

    @property
    def shows_other(self) -> bool:
        """Whether a third option is chosen."""
        return self.read() is None and known_state(self.hass, self.entity_id) is not None

    @property
    def left_to_itself(self) -> bool:
        """Whether the option for its own control is chosen."""
        return self._own_mode is not None and bool(self._own_mode.read())

    async def async_set(self, target: bool) -> None:
        """Take the device out of its own mode again."""
        if self._own_mode is not None:
            self._own_mode.let_go()
        await super().async_set(target)

    async def async_send(self, target: bool) -> None:
        """Choose the option."""
        await self.async_call("select_option", option=self._options[target])

    async def async_release(self, on: bool) -> None:
        """Choose the device's own mode, if it has one."""
        if self._own_mode is None:
            await super().async_release(on)
        else:
            self.let_go()
            await self._own_mode.async_set(True)


class PulseActuator(OnOffActuator):
    """An actuator that starts and stops by buttons, scripts or actions.

    A status or a power sensor confirms them; without one, they are trusted.
    """

    def __init__(self, hass: HomeAssistant, settings: OnOffSettings, assumed: bool | None) -> None:
        """Take what was last commanded, if that is known."""
        super().__init__(hass, settings.control_entity or "")
        self._settings = settings
        self.commanded = assumed
        self.has_feedback = settings.has_feedback
        # Tells whether a device that has been started has a reason of its own to do nothing.
        self.rests: Callable[[], bool] = lambda: False

    def read(self) -> bool | None:
        """Return whether the device is at work, or has been started and only rests."""
        if not self.has_feedback:
            return self.commanded
        active = read_active(self.hass, self._settings)
        if active is False and self.commanded and (self.rests() or self._only_stops):
            return True
        return active

    @property
    def _only_stops(self) -> bool:
        """Whether it offers a stop and no start, and so takes itself to be started."""
        has_stop = self._button(False) is not None and self._can_press(False)
        return has_stop and not self._can_press(True)

    def _reached(self, value: bool | None) -> bool:
        return super()._reached(value) and not self._owes_stop

    @property
    def _owes_stop(self) -> bool:
        """Whether a device that was started must be stopped, or it could still begin later."""
        return self.target is False and bool(self.commanded) and self._can_press(False)

    def _button(self, on: bool) -> str | None:
        return self._settings.control_entity if on else self._settings.stop_entity

    def _actions(self, on: bool) -> object:
        return self._settings.start_actions if on else self._settings.stop_actions

    def _can_press(self, on: bool) -> bool:
        if (button := self._button(on)) is None:
            return True
        state = self.hass.states.get(button)
        return state is not None and state.state != "unavailable"

    @property
    def account(self) -> str:
        """The button, or what the actions are aimed at."""
        return self.entity_id or target_of(self._settings.start_actions)

    @property
    def entity_ids(self) -> Collection[str]:
        """The buttons."""
        return [button for on in (True, False) if (button := self._button(on))]

    @property
    def available(self) -> bool:
        """Whether the button that is needed next is there; some exist only while they are valid."""
        if self.commanded and self._button(False) and self._can_press(False):
            return self.target is False or bool(self.read()) or self._can_press(True)
        return self._can_press(not self.read())

    def may_repeat(self, target: bool) -> bool:
        """Allow a second stop, but no second start, which could begin a second run."""
        return not target

    def waits(self, target: bool) -> bool:
        """Tell whether the script or the actions have a delay."""
        if (button := self._button(target)) and is_script(button):
            return has_wait(script_config(self.hass, button))
        return has_wait(self._actions(target))

    async def async_send(self, target: bool) -> None:
        """Press the button, or run the actions."""
        if self.has_feedback:
            # A stop that fails may have been refused because there was nothing to stop.
            self.commanded = None
        if not (button := self._button(target)):
            await async_run_actions(self.hass, self._actions(target))
        elif is_script(button):
            await async_run_script(self.hass, button, partial(self._on_late_failure, self.sent_at))
        else:
            await self.async_call("press", button)
        self.commanded = target

    def _on_late_failure(self, sent_at: datetime | None) -> None:
        """Stop trusting a script that has failed, unless a sensor or a newer command rules."""
        if self.has_feedback or not self.sent or sent_at != self.sent_at:
            return
        self.commanded = not self.target
        # Or the change would look like a person's.
        self.forget_readings()
        self._retries.refused()
        self.on_late_end()


def make_on_off(
    hass: HomeAssistant, settings: OnOffSettings, assumed: bool | None
) -> OnOffActuator | None:
    """Return the actuator that a load's settings describe, if any."""
    domain = settings.control_domain
    if domain in SWITCHES:
        return SwitchActuator(hass, settings.control_entity or "")
    if domain in SELECTS:
        return SelectActuator(hass, settings)
    return PulseActuator(hass, settings, assumed) if settings.can_be_started else None
