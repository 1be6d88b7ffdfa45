"""The ways to start and stop a load: a switch, a select's options, buttons, or actions."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from fnmatch import fnmatchcase
import re
from typing import Any

from homeassistant.core import Context, HomeAssistant, State
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script, async_validate_actions_config

from ..const import CONF_CONTROL, CONF_POWER_ENTITY, DOMAIN
from ..readings import known_state, read_kw, read_on
from .channel import Channel

SWITCHES = ("switch", "input_boolean")
SELECTS = ("select", "input_select")
BUTTONS = ("button", "input_button")
# Above what a display or a waiting charger draws.
ACTIVE_KW = 0.015
SAYS_NOTHING = re.compile(
    "error|fault|offline|updating|not_connected|unavailable|^unknown$", re.IGNORECASE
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


def read_active(hass: HomeAssistant, config: Mapping[str, Any]) -> bool | None:
    """Tell from its status, or else from its power, whether a device is at work."""
    if "status_entity" in config:
        return read_match(hass, config["status_entity"], config.get("running_states", ()))
    power_kw = read_kw(hass, config.get(CONF_POWER_ENTITY))
    return None if power_kw is None else power_kw > ACTIVE_KW


async def async_run_actions(hass: HomeAssistant, actions: object, **variables: object) -> None:
    """Run what the user entered in an action selector."""
    sequence = await async_validate_actions_config(hass, cv.SCRIPT_SCHEMA(actions))
    script = Script(hass, sequence, "Slotwise", DOMAIN, log_exceptions=False)
    try:
        await script.async_run(variables, Context())
    finally:
        await script.async_unload()


class Starter(Channel[bool]):
    """Starts and stops a load."""

    async def async_release(self, on: bool) -> None:
        """Leave the device to itself."""
        await self.async_set(on)


class SwitchStarter(Starter):
    """A switch or an input boolean."""

    def read(self) -> bool | None:
        """Return whether it is on."""
        return read_on(self.hass, self.entity_id)

    async def async_send(self, target: bool) -> None:
        """Turn it on or off."""
        await self.async_call("turn_on" if target else "turn_off")


class SelectStarter(Starter):
    """A select with an option for each; a third may give control back to the device."""

    def __init__(self, hass: HomeAssistant, config: Mapping[str, Any]) -> None:
        """Take the options."""
        super().__init__(hass, config[CONF_CONTROL])
        self._options = {True: config["on_option"], False: config.get("off_option")}
        self._release: str | None = config.get("release_option")
        self._was_set = False

    def read(self) -> bool | None:
        """Return which option is chosen. With no option for off, any other is off."""
        if (state := known_state(self.hass, self.entity_id)) is None:
            return None if self._options[False] or not self.available else False
        if state.state in self._options.values() or self._options[False] is None:
            return bool(state.state == self._options[True])
        return None

    def observe(self, now: datetime, *, let_go: bool = False) -> bool:
        """Take a move from one of our options to a third for a person's."""
        changed, third = (
            super().observe(now, let_go=let_go),
            self.read() is None and known_state(self.hass, self.entity_id),
        )
        left_ours, self._was_set = bool(third) and self._was_set, self.read() is not None
        return changed or (left_ours and self.target is not None)

    async def async_send(self, target: bool) -> None:
        """Choose the option."""
        await self.async_call("select_option", option=self._options[target])

    async def async_release(self, on: bool) -> None:
        """Choose the device's own mode, if it has one."""
        if self._release is None:
            await super().async_release(on)
        elif self.available and self.read() is not None and self.permit():
            self.let_go()
            await self.async_call("select_option", option=self._release)


class PulseStarter(Starter):
    """Buttons or actions. A status or a power sensor confirms them; without, they are trusted."""

    repeatable = False

    def __init__(
        self, hass: HomeAssistant, config: Mapping[str, Any], assumed: bool | None
    ) -> None:
        """Take what was last commanded, if that is known."""
        super().__init__(hass, config.get(CONF_CONTROL, ""))
        self._config = config
        self._assumed = assumed

    def read(self) -> bool | None:
        """Return whether the device is at work."""
        if self._config.keys() & {"status_entity", CONF_POWER_ENTITY}:
            return read_active(self.hass, self._config)
        return self._assumed

    @property
    def available(self) -> bool:
        """Whether the button that is needed next is there; some exist only while they are valid."""
        button = self._config.get("stop_entity") if self.read() else self._config.get(CONF_CONTROL)
        state = self.hass.states.get(button or "")
        return button is None or (state is not None and state.state != "unavailable")

    async def async_send(self, target: bool) -> None:
        """Press the button, or run the actions."""
        if button := self._config.get(CONF_CONTROL if target else "stop_entity"):
            await self.async_call("press", button)
        else:
            await async_run_actions(
                self.hass, self._config["start_actions" if target else "stop_actions"]
            )
        self._assumed = target

    def forget(self) -> None:
        """Take a programme to have ended by itself."""
        self._assumed = False


def make_starter(
    hass: HomeAssistant, config: Mapping[str, Any], assumed: bool | None
) -> Starter | None:
    """Return the starter that a load's settings describe, if any."""
    domain = config.get(CONF_CONTROL, "").partition(".")[0]
    if domain in SWITCHES:
        return SwitchStarter(hass, config[CONF_CONTROL])
    if domain in SELECTS:
        return SelectStarter(hass, config)
    return PulseStarter(hass, config, assumed) if domain or "start_actions" in config else None
