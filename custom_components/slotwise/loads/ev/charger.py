"""A charger: what it offers, what flows, and what its status says of the car."""

from collections.abc import Callable
from datetime import datetime
import math
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ...devices.actuator import Actuator
from ...devices.attribution import REFUSAL_TIME
from ...devices.current import Current
from ...devices.known import preset_of
from ...devices.on_off import PulseActuator, SwitchActuator, make_on_off, read_active
from ...devices.power_sensor import LONGEST_LAG, REACTION_TIME, PowerSensor
from ...devices.presets.chargers import FULL_STATES, WAITING_STATES
from ...helpers.states import known_state
from ...helpers.wiring import Wiring
from .progress import EvProgress
from .settings import EvSettings

# Below this the car only keeps itself awake or warm.
CHARGING_KW = 0.25
# A charger may be this far above what it was told.
OVER_SHARE = 0.15
OVER_KW = 0.3


class Charger:
    """A charger's controls and sensors as one device. Its levels are off and its currents."""

    def __init__(
        self, hass: HomeAssistant, settings: EvSettings, progress: EvProgress, wiring: Wiring
    ) -> None:
        """Find the controls."""
        self._hass = hass
        self._settings = settings
        self._progress = progress
        self._own_waiting = preset_of(hass, settings.status_entity).waiting_states
        self._current_every = preset_of(hass, settings.current_entity).current_every
        told_on = progress.told_on
        if told_on is None and not settings.has_feedback:
            told_on = progress.running
        self.switch = make_on_off(hass, settings, told_on if progress.driven else None)
        if isinstance(self.switch, PulseActuator):
            self.switch.rests = lambda: self.says_car_rests or not progress.plugged
        self.current: Current | None = None
        if settings.has_current:
            self.current = Current(
                hass, settings, wiring, progress.amps if progress.driven else None
            )
        self.actuators: list[Actuator[Any]] = [self.current] if self.current else []
        self.actuators += self.switch.actuators if self.switch else []
        self.sensor = PowerSensor(hass, settings.power_entity)
        self.levels_kw: tuple[float, ...] = (0, settings.power_kw)
        self._was_on: bool | None = None
        self._started_at: datetime | None = None
        self._was_active = False
        self._was_resting = False
        self.read_levels()

    def read_levels(self) -> None:
        """Take the charger's own steps, which may change."""
        if self.current is None:
            return
        progress = self._progress
        progress.steps_a = self.current.steps() or progress.steps_a
        if progress.steps_a:
            self.levels_kw = (0, *(amps * self.current.kw_per_amp for amps in progress.steps_a))

    @property
    def on(self) -> bool | None:
        """Whether it is on: by the switch, or the current where 0 A is the only way to pause."""
        if self.switch is not None:
            return self.switch.read()
        if self.current is None:
            return self._progress.level > 0
        amps = self.current.read()
        return None if amps is None else amps > 0

    @property
    def set_kw(self) -> float:
        """What it offers whenever it is on."""
        if self.current is None or (amps := self.current.read()) is None:
            return self.levels_kw[-1]
        return min(amps * self.current.kw_per_amp, self.levels_kw[-1])

    @property
    def drawing(self) -> bool | None:
        """Whether the car takes power, if anything tells."""
        if (measured_kw := self.sensor.measured_kw) is not None:
            return measured_kw > CHARGING_KW
        return self.says_charging

    @property
    def says_charging(self) -> bool | None:
        """Whether the status says that the car charges, if there is one and it is up to date."""
        if self._settings.status_entity is None:
            return None
        active = read_active(self._hass, self._settings)
        return None if active is False and self.status_lags else active

    @property
    def status_lags(self) -> bool:
        """Whether the status dates from before the start, which a switch may show much sooner."""
        state = known_state(self._hass, self._settings.status_entity)
        if state is None or self._started_at is None or self.says_car_rests:
            return False
        if isinstance(self.switch, PulseActuator) or state.last_changed > self._started_at:
            return False
        overdue = dt_util.utcnow() - self._started_at >= LONGEST_LAG
        return not overdue and state.last_reported < self._started_at + REACTION_TIME

    @property
    def readings_current(self) -> bool:
        """Whether what `drawing` goes by has had its chance to show the last change."""
        return self.sensor.measured_kw is None or self.sensor.reported_since_change

    def note_start(self, now: datetime) -> None:
        """Keep track of when it came on. Call this before reading the status."""
        on = self.on
        if on and self._was_on is False:
            self._started_at = now
        self._was_on = on

    @property
    def _words(self) -> set[str]:
        states = (
            known_state(self._hass, entity_id)
            for entity_id in (self._settings.status_entity, self._settings.plug_entity)
        )
        return {state.state.lower() for state in states if state}

    @property
    def says_car_full(self) -> bool:
        """Whether the status says that the car has ended the charge."""
        return not self._words.isdisjoint(FULL_STATES)

    @property
    def says_car_rests(self) -> bool:
        """Whether the status puts a pause down to the car."""
        return not self._words.isdisjoint((*FULL_STATES, *WAITING_STATES, *self._own_waiting))

    @property
    def car_refuses(self) -> bool:
        """Whether a car that is its own switch is at its limit, and would refuse a start."""
        is_switch = isinstance(self.switch, SwitchActuator)
        return is_switch and self.on is False and "complete" in self._words

    @property
    def confirmed(self) -> bool:
        """Whether it shows all that it was told."""
        return all(actuator.confirmed for actuator in self.actuators)

    @property
    def overdraws(self) -> bool:
        """Whether more flows than the controls show to be allowed."""
        measured_kw = self.sensor.measured_kw
        if measured_kw is None or not self.sensor.reported_since_change:
            return False
        if self.on is False:
            return measured_kw > CHARGING_KW + OVER_KW
        if self.current is None or self.current.target is None:
            return False
        return measured_kw > self.set_kw * (1 + OVER_SHARE) + OVER_KW

    def observe(self, now: datetime, expected_kw: float) -> None:
        """Take the readings; `expected_kw` is what the car should take at these settings."""
        self.sensor.observe(now, expected_kw)
        active = bool(self.on) and self.says_charging is not False
        if active and not self._was_active and self.current and not self.current.entity_id:
            # Some chargers go back to their full current on a start, and nothing would show it.
            self.current.send_again()
        self._was_active = active
        self._was_resting = self.says_car_rests
        if isinstance(self.switch, PulseActuator):
            self._progress.told_on = self.switch.commanded

    def new_visit(self) -> None:
        """Forget a stop that was sent to the last car, since it has ended with its session."""
        if isinstance(self.switch, PulseActuator) and self.switch.has_feedback:
            self.switch.commanded = None

    def moved_by_itself(self, actuator: Actuator[Any], now: datetime) -> bool:
        """Tell from the status and the timing that a change was the charger's or the car's."""
        switch = self.switch
        if actuator is self.current and switch is not None:
            return switch.sent_at is not None and now - switch.sent_at <= REFUSAL_TIME
        if actuator is not switch:
            return False
        pulse = switch if isinstance(switch, PulseActuator) else None
        if self.on:
            # Nothing had told it to wait, or the status said that it was ready to begin.
            return self._was_resting or (pulse is not None and pulse.commanded is not False)
        if self.says_car_rests:
            return True
        return pulse is not None and self._settings.status_entity is None

    @property
    def current_kept_until(self) -> datetime | None:
        """When the current may next be changed, on a charger that wants time between changes."""
        if not self._current_every or self.current is None or self.current.sent_at is None:
            return None
        return self.current.sent_at + self._current_every

    def paced(self, level: int, now: datetime) -> int:
        """Return the level of the last current in place of another, until that may be changed."""
        progress = self._progress
        until = self.current_kept_until
        if not level or until is None or now >= until or progress.amps not in progress.steps_a:
            return level
        return progress.steps_a.index(progress.amps) + 1

    def tell_again(self) -> None:
        """Repeat what limits the power: the current while it is on, and else the switch."""
        actuator = self.current if self.on and self.current else self.switch or self.current
        if actuator is not None:
            actuator.send_again()

    def let_go(self) -> None:
        """Stop pursuing any target."""
        for actuator in self.actuators:
            actuator.let_go()

    @property
    def stuck_high(self) -> bool:
        """Whether it keeps refusing a lower current."""
        current = self.current
        if current is None or not current.failing or current.target is None:
            return False
        return (current.read() or math.inf) > current.target

    def _waits_for_current(self, may_start: Callable[[], bool]) -> bool:
        """Tell whether a start has to wait, since the current is not yet one that fits."""
        current = self.current
        if current is None or current.confirmed or self.on:
            return False
        return current.busy or not may_start()

    async def async_set(self, level: int, may_start: Callable[[], bool] = lambda: False) -> None:
        """Set the current before starting, so that the limit holds from the first second."""
        if self.current and (level or self.switch is None):
            await self._async_set_current(level)
        elif self.current:
            self.current.let_go()
        if self.switch and not (level and self._waits_for_current(may_start)):
            await self.switch.async_set(level > 0)

    async def async_release(self, level: int, may_start: Callable[[], bool]) -> None:
        """Leave it on at a level, or in its own mode."""
        await self._async_set_current(level)
        if self.switch is None or self._waits_for_current(may_start):
            return
        is_own_switch = isinstance(self.switch, SwitchActuator) and self.on is False
        if self.car_refuses or (
            is_own_switch and not self._progress.plugged and self.switch.failing
        ):
            self.switch.let_go()
        else:
            await self.switch.async_release(True)

    async def _async_set_current(self, level: int) -> None:
        progress = self._progress
        if self.current and progress.steps_a:
            progress.amps = (0.0, *progress.steps_a)[level]
            await self.current.async_set(progress.amps)
