"""All that is known of one tank: its history, what that has taught, and its state now."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
import math
from weakref import WeakKeyDictionary

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
import numpy as np

from ...devices.water_heater import BoostedTank, TankUnit
from ...helpers.states import read_celsius
from ...helpers.timeline import DAY, HOUR, slot_start
from ...learning.tank import VERSION, TankFit, learn_tank, usual_time_constant_h
from ...learning.tank_heater import GAP_KNOWN_TO_K, LOW, HeaterFit, learn_heater
from ...learning.tank_history import LEAST_RISE_K, STEP_H, TankHistory
from ...learning.tank_layers import AMBIENT_C
from ...planner import Comfort, Floats
from .controller import ThermalProgress
from .equipment import Equipment
from .hygiene import HygieneProgress
from .sample_log import KEPT_DAYS, ThermalLog
from .settings import TankSettings
from .tank_log import TankLog
from .tank_state import LOOKS_BACK, TankState, read_state
from .tank_use import Household
from .thermometer import Thermometer

WATER_KWH_PER_L_K = 1.163e-3
STEP = STEP_H * HOUR
# The plan needs this much room above the minimum, whatever the heater reaches.
NARROWEST_K = 3
SENSOR_STEP_K = 0.5
# A restart gap counts from this size on.
NOTABLE_GAP_K = 3
# A tank may cool by this much less than was expected.
DOUBT_K = 1
# A gap that is only guessed may take this much of the band, or it would bar most cheap runs.
GUESSED_SHARE = 0.4
# With a history this long, what it does not show any more is forgotten.
OUTWEIGHS_AFTER = 14 * DAY
USUAL_OVER = 2 * DAY
# Each lasts as long as the load's ordinary log does, which is through most edits.
_LOGS = WeakKeyDictionary[ThermalLog, TankLog]()


@dataclass(kw_only=True)
class TankProgress(ThermalProgress, HygieneProgress):
    """A tank's stored state. `fit` is None while the defaults are in use."""

    fit: TankFit | None = None
    heater: HeaterFit = field(default_factory=HeaterFit)
    # The water's mean temperature in the last days at home.
    usual_c: float | None = None


class TankModel:
    """Watches a tank, and answers for it."""

    def __init__(
        self,
        hass: HomeAssistant,
        settings: TankSettings,
        progress: TankProgress,
        *,
        unit: TankUnit | None,
        equipment: Equipment,
        thermometer: Thermometer,
        log: ThermalLog,
    ) -> None:
        """Go on from what was stored."""
        self._hass = hass
        self._settings = settings
        self._progress = progress
        self._unit = unit
        self._equipment = equipment
        self._thermometer = thermometer
        self._log = _LOGS.setdefault(log, TankLog())
        self.kwh_per_k = settings.volume_l * WATER_KWH_PER_L_K
        self.k_per_h = equipment.heat_kw[1] / self.kwh_per_k
        self.state = TankState()
        # The setpoint that it keeps between runs, unless it is off then.
        self.kept_c: float | None = None
        if progress.fit and progress.fit.version != VERSION:
            progress.fit = None

    @property
    def household(self) -> Household:
        """Those who use it."""
        return Household(self._progress.fit, self.kwh_per_k)

    @property
    def time_constant_h(self) -> float:
        """How slowly it cools."""
        fit = self._progress.fit
        return (fit and fit.time_constant_h) or usual_time_constant_h(self._progress.heater)

    @property
    def takes_setpoint(self) -> bool:
        """Whether it can be told a temperature."""
        return self._unit is not None and self._unit.takes_setpoint

    @property
    def highest_c(self) -> float | None:
        """The most that the heater reaches, by its own word or by what it has done."""
        known_c = (self._unit.highest_c if self._unit else None, self._progress.heater.highest_c)
        return min(filter(None, known_c), default=None)

    @property
    def at_its_highest(self) -> bool:
        """Whether it has just got as hot as it will."""
        short_k = (self.highest_c or math.inf) - (self._thermometer.temperature_c or 0)
        # A limit that was only learned is put to the test, since it may have been raised.
        declared = self.highest_c != self._progress.heater.highest_c
        held = self.state.resting and short_k <= LEAST_RISE_K
        return self.state.stalled or held or (declared and short_k <= 0.2)

    @property
    def top_c(self) -> float:
        """The most that is planned."""
        reached_c = max(self.highest_c or math.inf, self._settings.min_c + NARROWEST_K)
        return min(self._settings.max_c, reached_c)

    @property
    def restart_c(self) -> float | None:
        """The temperature above which no run can be counted on to start."""
        heater = self._progress.heater
        aim_c = self.top_c if self.takes_setpoint else heater.highest_c
        if aim_c is None and heater.rested_k is not None:
            aim_c = self._settings.max_c
        if aim_c is None:
            return None
        gap_k = heater.gap_k
        if self.takes_setpoint and (heater.rested_k or 0) < GAP_KNOWN_TO_K:
            gap_k = min(gap_k, GUESSED_SHARE * (aim_c - self._settings.min_c))
        return max(aim_c - gap_k - SENSOR_STEP_K, self._settings.min_c + 1)

    @property
    def left_alone(self) -> bool:
        """Whether it starts only so near to the minimum that a start put off means cold taps."""
        heater = self._progress.heater
        # A sensor in the layers says little of the gap, and a boost is no way to be left.
        if heater.layered or isinstance(self._unit, BoostedTank):
            return False
        seen = (heater.rested_k or 0) >= NOTABLE_GAP_K
        return seen and self.top_c - heater.gap_k < self._settings.min_c + NARROWEST_K

    def could_not_resume(self, hours: Floats, use_k: Floats, comfort: Sequence[Comfort]) -> bool:
        """Tell whether a mixed tank, if stopped now, might not start in time for the coming use."""
        restart_c = self.restart_c
        temperature_c = self.mean_c
        if restart_c is None or temperature_c is None or temperature_c >= self.top_c:
            return False
        # Here the gap and the reserve count in full, however narrow the band.
        restart_c = min(restart_c, self.top_c - self._progress.heater.gap_k)
        reserve_c = self._settings.min_c + self.household.reserve_k
        least_c = np.zeros(len(hours))
        for period in comfort:
            least_c[period.start : period.end] = max(period.min_c, reserve_c)
        kept = np.exp(-hours.cumsum() / self.time_constant_h)
        unheated_c = AMBIENT_C + (temperature_c - AMBIENT_C) * kept - use_k.cumsum()
        if not (short := np.flatnonzero(unheated_c < least_c)).size:
            return False
        before_c = np.append(temperature_c, unheated_c)[short[0]]
        return bool(temperature_c > restart_c and before_c > restart_c - DOUBT_K)

    @property
    def reserve_c(self) -> float:
        """The least that a mixed tank is planned to have."""
        low_c = self._settings.min_c
        # It has to be able to cool far enough for a run to start.
        room_k = min((self.top_c - low_c) / 2, 0.6 * ((self.restart_c or math.inf) - low_c))
        return low_c + min(self.household.reserve_k, room_k)

    @property
    def mean_c(self) -> float | None:
        """The temperature that all of the water would have if it were stirred."""
        content = self.state.content
        return self._thermometer.temperature_c if content is None else content.mean_c

    @property
    def tap_c(self) -> float | None:
        """What the taps get, of which a low sensor says little."""
        content = self.state.content
        sensor_c = self._thermometer.temperature_c
        if content is None or sensor_c is None or self._progress.heater.sensor != LOW:
            return sensor_c
        return max(content.tap_c, sensor_c)

    @property
    def own_c(self) -> float | None:
        """What its own thermostat reads, if that is not the sensor that counts."""
        unit = self._unit
        if unit is None or not unit.measures or unit.entity_id in self._thermometer.entity_ids:
            return None
        return read_celsius(self._hass, unit.entity_id)

    @property
    def patience(self) -> timedelta:
        """The time after which heating must have shown."""
        return self._history(dt_util.utcnow(), STEP).patience * STEP

    @property
    def learned(self) -> dict[str, float | None]:
        """What is known of the heater, and the heat lost, used and kept ready, in kWh."""
        heater = self._progress.heater
        learned = {
            "restart_gap": heater.gap_k if heater.trial_k is None else None,
            "highest_temperature": self.highest_c,
            "reserve": (self.reserve_c - self._settings.min_c) * self.kwh_per_k,
        }
        if (fit := self._progress.fit) is None:
            return learned
        above_k = self._settings.resting_c - AMBIENT_C
        used_k = (5 * sum(fit.use.means[:24]) + 2 * sum(fit.use.means[24:])) / 7
        return learned | {
            "standing_loss": fit.time_constant_h
            and 24 * above_k / fit.time_constant_h * self.kwh_per_k,
            "daily_use": used_k * self.kwh_per_k,
        }

    def observe(self, now: datetime, measured_kw: float | None, *, at_home: bool) -> None:
        """Add the readings to the history, and make out the state once in each step."""
        unit = self._unit
        state = self._hass.states.get(unit.entity_id) if unit else None
        # Actions show nothing, so they are taken at their word.
        enabled = None if unit is None or unit.entity_id else float(unit.on)
        setpoint_c = None
        if unit is not None and state is not None:
            enabled = unit.enabled(state)
            setpoint_c = unit.setpoint_c(state) if unit.shows_setpoint else None
        if not self._progress.level:
            self.kept_c = min(setpoint_c, self._settings.min_c) if enabled and setpoint_c else None
        thermometer = self._thermometer
        sensor_c = thermometer.temperature_c if thermometer.expires_at is None else None
        drawn = None if measured_kw is None else measured_kw / self._settings.power_kw
        self._log.note(now, [sensor_c, enabled, setpoint_c, self.own_c, drawn, at_home])
        if self.state.at is None or slot_start(self.state.at, STEP) != slot_start(now, STEP):
            self._read_state(now)

    def _history(self, now: datetime, span: timedelta) -> TankHistory:
        since = max(now - span, min(self._progress.forgotten_at or now - span, now))
        return self._log.history(since, now, self.k_per_h * STEP_H)

    def _read_state(self, now: datetime) -> None:
        history = self._history(now, LOOKS_BACK)
        if np.isnan(history.reading_c[-1]):
            self.state = TankState(at=now, content=self.state.content)
            return
        passed = min(max(now - (self.state.at or now), timedelta()), HOUR)
        self.state = read_state(
            history,
            now,
            self._progress.heater,
            self.household,
            hot_c=self._settings.min_c,
            time_constant_h=self.time_constant_h,
        )
        if (mean_c := self.mean_c) is not None and history.at_home[-1]:
            usual_c = self._progress.usual_c or self._settings.resting_c
            self._progress.usual_c = usual_c + (mean_c - usual_c) * (passed / USUAL_OVER)

    async def async_seed(self, now: datetime, sharers: object) -> None:
        """Read the recorder, once for each set of units that share its meter."""
        if sharers != self._log.sharers:
            self._log.start_afresh(sharers)
        if not self._log.seeded:
            self._log.seeded = True
            span = (now - KEPT_DAYS * DAY, now)
            thermometers = self._thermometer.entity_ids
            await self._log.async_seed(self._hass, self._equipment, self._unit, thermometers, span)

    async def async_refresh(self, now: datetime) -> None:
        """Bring the state up to date, and learn from a run as it goes."""
        self._read_state(now)
        if self.state.active:
            before = self._progress.heater
            await self._async_learn_heater(now)
            if self._progress.heater.sensor != before.sensor:
                # The use was read from the sensor in another way.
                self._progress.fit = None
                await self.async_learn(now)

    async def async_learn(self, now: datetime) -> None:
        """Learn all that there is to learn."""
        await self._async_learn_heater(now)
        fit = await self._hass.async_add_executor_job(
            learn_tank,
            self._history(now, KEPT_DAYS * DAY),
            self._progress.heater,
            self._settings.min_c,
            dt_util.get_default_time_zone(),
        )
        self._progress.fit = fit or self._progress.fit
        self._read_state(now)

    async def _async_learn_heater(self, now: datetime) -> None:
        history = self._history(now, KEPT_DAYS * DAY)
        self._log.earlier = self._log.earlier or self._progress.heater
        earlier = self._log.earlier
        if np.isfinite(history.reading_c).sum() > OUTWEIGHS_AFTER / STEP:
            earlier = HeaterFit(sensor=self._progress.heater.sensor)
        self._progress.heater = await self._hass.async_add_executor_job(
            learn_heater, history, self._settings.max_c, earlier
        )

    def forget(self, now: datetime) -> None:
        """Go back to the defaults."""
        self._progress.fit = None
        self._progress.heater = HeaterFit()
        self._log.earlier = None
        self._progress.hygiene_missed = False
        self._read_state(now)
