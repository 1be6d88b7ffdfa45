"""The setting that puts a charger on one phase or on three."""

from homeassistant.core import HomeAssistant

from ..helpers.states import known_state
from .actuator import Actuator
from .on_off import SELECTS, async_run_actions, has_wait, target_of
from .settings import ChargerSettings


class PhaseSwitch(Actuator[int]):
    """A switch, a select, or actions that get `phases`. Its value is 1 or 3."""

    def __init__(self, hass: HomeAssistant, settings: ChargerSettings, assumed: int) -> None:
        """Take what was last commanded, for actions, whose result cannot be read."""
        super().__init__(hass, settings.phase_switch_entity or "")
        self._actions = settings.phase_actions
        self._one_option = settings.one_phase_option or "on"
        self._three_option = settings.three_phase_option
        self.assumed = assumed
        # The charger is paused for a change, so it must not pass for being as it should be.
        self.changing = False

    @property
    def account(self) -> str:
        """The entity, or what the actions are aimed at."""
        return self.entity_id or target_of(self._actions)

    @property
    def confirmed(self) -> bool:
        """Whether it shows its target, and the pause around the change is over."""
        return self.shows_target and not self.changing

    @property
    def shows_target(self) -> bool:
        """Whether the setting itself is as it was told."""
        return super().confirmed

    def read(self) -> int | None:
        """Return the phases. A charger's automatic mode may use three, so it counts as that."""
        if not self.entity_id:
            return self.assumed
        if (state := known_state(self.hass, self.entity_id)) is None:
            return None
        return 1 if state.state == self._one_option else 3

    def waits(self, target: int) -> bool:
        """Tell whether the actions have a delay."""
        return has_wait(self._actions)

    def let_go(self) -> None:
        """Also give up a change that is under way."""
        super().let_go()
        self.changing = False

    async def async_send(self, target: int) -> None:
        """Set the phases."""
        if not self.entity_id:
            await async_run_actions(self.hass, self._actions, phases=target)
            self.assumed = target
        elif self.entity_id.partition(".")[0] in SELECTS:
            option = self._one_option if target == 1 else self._three_option
            await self.async_call("select_option", option=option)
        else:
            on = (target == 1) == (self._one_option == "on")
            await self.async_call("turn_on" if on else "turn_off")
