"""A charger: what it offers, what flows, and what its status says of the car."""

from collections.abc import Callable
from datetime import datetime
import math
from typing import Any, NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ...devices.actuator import Actuator
from ...devices.attribution import REFUSAL_TIME
from ...devices.current import Current
from ...devices.known import preset_of
from ...devices.on_off import PulseActuator, SwitchActuator, make_on_off, read_active
from ...devices.phase_switch import PhaseSwitch
from ...devices.power_sensor import LONGEST_LAG, REACTION_TIME, PowerSensor
from ...devices.presets.chargers import FULL_STATES, WAITING_STATES
from ...helpers.states import known_state
from ...helpers.wiring import Wiring
from .phase_change import PhaseChange
from .phases import phases_drawn
from .progress import EvProgress
from .settings import EvSettings

# Below this the car only keeps itself awake or warm.
CHARGING_KW = 0.25
# A charger may be this far above what it was told.
OVER_SHARE = 0.15
OVER_KW = 0.3
# A level on one phase has to be this far below the least on three to be worth having.
BELOW_THREE_SHARE = 0.9


class Step(NamedTuple):
    """What a level sets. `single` is for a three-phase charger that is changed to one phase."""

    amps: float
    single: bool = False


class Charger:
    """A charger's controls and sensors as one device. Its levels are off and its currents."""

    def __init__(
        self, hass: HomeAssistant, settings: EvSettings, progress: EvProgress, wiring: Wiring
    ) -> None:
        """Find the controls."""
        self._hass = hass
        self._settings = settings
        self._progress = progress
        self._wiring = wiring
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
        self.phase_change: PhaseChange | None = None
        if settings.switches_phases(wiring):
            phase_switch = PhaseSwitch(hass, settings, progress.phase_mode)
            self.phase_change = PhaseChange(phase_switch, progress)
            self.actuators.append(phase_switch)
        self.actuators += self.switch.actuators if self.switch else []
        self.sensor = PowerSensor(hass, settings.power_entity)
        # One for each level after off; none, if the current cannot be set or is not known yet.
        self._steps: list[Step] = []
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
            self._steps = self._open_steps(self.current)
            self.levels_kw = (0, *map(self._offered_kw, self._steps))

    def _open_steps(self, current: Current) -> list[Step]:
        """Return the steps by rising power. Where both modes could give one, it is on three."""
        settings = self._settings
        progress = self._progress
        steps = [Step(amps) for amps in progress.steps_a]
        if self.phase_change is None:
            return steps
        found = current.one_phase_steps(settings.one_phase_min_amps, settings.one_phase_max_amps)
        progress.one_phase_steps_a = found or progress.one_phase_steps_a
        singles = [Step(amps, single=True) for amps in progress.one_phase_steps_a]
        if self.phase_change.stuck:
            return singles if self.single and singles else steps
        below_kw = BELOW_THREE_SHARE * self._taken_kw(steps[0])
        return [step for step in singles if self._taken_kw(step) < below_kw] + steps

    def _offered_kw(self, step: Step) -> float:
        phases = 1 if step.single else self._settings.phases_on(self._wiring)
        return step.amps * self._wiring.kw_per_amp(phases, self._settings.phase)

    def _taken_kw(self, step: Step) -> float:
        intake = self._progress.intake
        if not step.single:
            return intake.taken_kw(self._offered_kw(step))
        # Of its share of three phases, only what the voltage makes of it applies to one.
        voltage_share = 3 * intake.share / max(round(3 * intake.share), 1)
        return min(self._offered_kw(step) * voltage_share, intake.most_kw or math.inf)

    @property
    def draws_kw(self) -> list[float]:
        """What the car takes at each level after off."""
        plain_kw = self._progress.intake.taken_kw(self.levels_kw[-1])
        return [*map(self._taken_kw, self._steps)] or [plain_kw]

    @property
    def single(self) -> bool:
        """Whether it has been changed to one phase."""
        return self.phase_change is not None and self.phase_change.phases == 1

    def is_single(self, level: int) -> bool:
        """Tell whether a level changes it to one phase."""
        return 0 < level <= len(self._steps) and self._steps[level - 1].single

    def phases_at(self, level: int) -> int:
        """Return how many phases the car draws on at a level."""
        if self.is_single(level):
            return 1
        return phases_drawn(self._settings, self._wiring, self._progress.intake)

    @property
    def present_levels(self) -> list[int]:
        """The levels that need no change of phases."""
        levels = range(1, len(self.levels_kw))
        return [level for level in levels if self.is_single(level) == self.single]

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
        return min(self._offered_kw(Step(amps, self.single)), self.levels_kw[-1])

    @property
    def shown_kw(self) -> float:
        """What the car takes of that."""
        if self.single and self.current and (amps := self.current.read()) is not None:
            return self._taken_kw(Step(amps, single=True))
        return self._progress.intake.taken_kw(self.set_kw)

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
        if self.phase_change is not None:
            self._follow_phases(self.phase_change, now, expected_kw)
        active = bool(self.on) and self.says_charging is not False
        if active and not self._was_active and self.current and not self.current.entity_id:
            # Some chargers go back to their full current on a start, and nothing would show it.
            self.current.send_again()
        self._was_active = active
        self._was_resting = self.says_car_rests
        if isinstance(self.switch, PulseActuator):
            self._progress.told_on = self.switch.commanded

    def _follow_phases(self, change: PhaseChange, now: datetime, expected_kw: float) -> None:
        change.observe(now, on=self.on, drawing=bool(self.drawing), overdraws=self.overdraws)
        measured_kw = self.sensor.measured_kw
        if measured_kw and expected_kw and self.sensor.reported_since_change:
            change.judge(now, measured_kw / expected_kw)

    def wake_times(self, now: datetime) -> list[datetime | None]:
        """Return when the sensor, the current or a change of phases call for another look."""
        changing = self.phase_change.wake_times(now) if self.phase_change else []
        return [self.sensor.wake_at(now), self.current_kept_until, *changing]

    def new_visit(self) -> None:
        """Forget a stop that was sent to the last car, since it has ended with its session."""
        if self.phase_change is not None:
            self.phase_change.try_again()
        if isinstance(self.switch, PulseActuator) and self.switch.has_feedback:
            self.switch.commanded = None

    def take_over(self, other: Charger) -> None:
        """Learn from another car's view of this charger what no entity shows, and silence it."""
        self._progress.amps = other._progress.amps
        self._progress.phase_mode = other._progress.phase_mode
        if self.current and other.current:
            self.current.assumed = other.current.assumed
        if self.phase_change and other.phase_change:
            self.phase_change.switch.assumed = other.phase_change.switch.assumed
        if isinstance(self.switch, PulseActuator) and isinstance(other.switch, PulseActuator):
            self.switch.commanded = other.switch.commanded
        for actuator in other.actuators:
            actuator.abort()
        for actuator in self.actuators:
            actuator.forget_readings()
        other.let_go()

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
        until = self.current_kept_until
        last = Step(self._progress.amps or 0, self.single)
        if not level or until is None or now >= until or last not in self._steps:
            return level
        return self._steps.index(last) + 1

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
        if not level and self.phase_change is not None:
            self.phase_change.rest()
        if level and not await self._async_reach_phases(level):
            return
        if self.current and (level or self.switch is None):
            await self._async_set_current(level)
        elif self.current:
            self.current.let_go()
        if self.switch and not (level and self._waits_for_current(may_start)):
            await self.switch.async_set(level > 0)

    async def _async_reach_phases(self, level: int) -> bool:
        """Work towards a level's phases, and tell whether the charger may be on."""
        if self.phase_change is None:
            return True
        phases = 1 if self.is_single(level) else 3
        return await self.phase_change.async_reach(phases, self._async_pause)

    async def _async_pause(self) -> None:
        if self.switch is None:
            await self._async_set_current(0)
        else:
            await self.switch.async_set(False)

    async def async_release(self, level: int, may_start: Callable[[], bool]) -> None:
        """Leave it on at a level, or in its own mode."""
        # A phase switch that has failed meanwhile leaves fewer levels.
        level = min(level, len(self.levels_kw) - 1)
        if not await self._async_reach_phases(level):
            return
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
        if self.current and self._steps:
            progress.amps = self._steps[level - 1].amps if level else 0.0
            await self.current.async_set(progress.amps)
