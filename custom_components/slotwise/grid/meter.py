"""The grid's power sensor, which may be lost, frozen or the wrong way round."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from homeassistant.core import HomeAssistant

from ..helpers.grid_sensor import GridSensor
from ..helpers.issues import report
from ..helpers.timeline import MINUTE

# A smaller change of the loads could be lost in the rest of the house.
STEP_KW = 0.8
# The meter has followed a change if it has moved by as much, give or take this share.
MATCH_SHARE = 0.25
FOLLOWS_WITHIN = 2 * MINUTE
# The evidence for the sign is capped, so that a corrected sensor is soon believed again.
MOST_VOTES = 2
# A reading that holds loads back is doubted once it has stood still this long.
PATIENCE = 15 * MINUTE
LONGEST_PATIENCE = 60 * MINUTE
# A meter that is only doubted is first tried with loads that can be stopped again.
TRIED_FOR = 20 * MINUTE
REPORT_AFTER = 30 * MINUTE
# A battery or an export limit can hold the meter this near to zero, whatever the loads do.
BALANCED_KW = 0.1


@dataclass
class MeterSign:
    """The evidence on which way round a sensor counts. This record is a stored format."""

    entity_id: str = ""
    # Negative if it has fallen when loads came on.
    votes: int = 0
    # The votes are about the readings as they are after the user's own turn of the sign.
    turned: bool = False


@dataclass(frozen=True)
class LoadsPower:
    """What the managed loads draw together, and the part of that which is measured."""

    total_kw: float
    metered_kw: float


class GridMeter:
    """The import in kW, for as long as the sensor can be believed."""

    def __init__(self, hass: HomeAssistant, sensor: GridSensor, sign: MeterSign) -> None:
        """Take the sensor, and what is known of its sign."""
        self._hass = hass
        self.sensor = sensor
        self.entity_id = sensor.entity_id
        self._sign = sign
        # Whether a battery or an export limit can hold the meter still.
        self.may_balance = False
        if (sign.entity_id, sign.turned) != (sensor.entity_id, sensor.turned):
            sign.entity_id = sensor.entity_id
            sign.turned = sensor.turned
            sign.votes = 0
        self._patience = PATIENCE
        # The reading and the loads before a change that the meter has yet to show.
        self._before: tuple[float, LoadsPower] | None = None
        self._changed_at: datetime | None = None
        self._frozen: tuple[float, datetime] | None = None
        self._lost_at: datetime | None = None

    @property
    def kw(self) -> float | None:
        """The import; negative is export."""
        reading_kw = self.sensor.read_kw(self._hass)
        if reading_kw is None or (self._frozen is not None and self._frozen[0] == reading_kw):
            return None
        return -reading_kw if self._sign.votes < 0 else reading_kw

    def unavailable_for(self, now: datetime) -> timedelta | None:
        """Return for how long there has been no reading at all."""
        if self._lost_at is None or self._frozen is not None:
            return None
        return now - self._lost_at

    def on_trial(self, now: datetime) -> bool:
        """Tell whether it has only just been taken for frozen, and may yet prove to be right."""
        return self._frozen is not None and now - self._frozen[1] < TRIED_FOR

    def check(self, now: datetime, loads: LoadsPower, *, holds_back: bool) -> bool:
        """Hold the reading against the loads, and tell whether the verdict on it has changed."""
        verdict = self._lost_at is None, self._sign.votes < 0
        reading_kw = self.sensor.read_kw(self._hass)
        if self._frozen is not None and self._frozen[0] != reading_kw:
            if self.on_trial(now):
                self._patience = min(2 * self._patience, LONGEST_PATIENCE)
            self._frozen = None
            self._before = None
        if reading_kw is None:
            self._before = None
        elif self._frozen is None:
            self._follow_loads(now, reading_kw, loads)
            if holds_back and self._still_for(now) >= self._patience:
                self._freeze(reading_kw, now)
        self._lost_at = (self._lost_at or now) if self.kw is None else None
        self._report(now)
        return verdict != (self._lost_at is None, self._sign.votes < 0)

    def expect_change(self, now: datetime) -> None:
        """Keep the last reading to compare with, since the meter may show a command first."""
        self._changed_at = self._changed_at or now

    def _still_for(self, now: datetime) -> timedelta:
        states = self.sensor.states(self._hass)
        return now - max((state.last_changed for state in states), default=now)

    def reported_after(self, moment: datetime) -> bool:
        """Tell whether it has reported since a moment."""
        return any(state.last_reported >= moment for state in self.sensor.states(self._hass))

    def _freeze(self, reading_kw: float, now: datetime) -> None:
        if not (self.may_balance and reading_kw <= BALANCED_KW):
            self._frozen = reading_kw, now

    def _follow_loads(self, now: datetime, reading_kw: float, loads: LoadsPower) -> None:
        """See which way the meter goes when the loads change."""
        before_kw, loads_before = self._before or (reading_kw, loads)
        step_kw = loads.total_kw - loads_before.total_kw
        stepped = abs(step_kw) >= STEP_KW
        if stepped:
            self._changed_at = self._changed_at or now
        followed = (reading_kw - before_kw) / step_kw if stepped else 0
        waited = now - self._changed_at if self._changed_at else FOLLOWS_WITHIN
        metered = abs(loads.metered_kw - loads_before.metered_kw) >= STEP_KW
        if abs(followed - 1) <= MATCH_SHARE:
            self._sign.votes = min(self._sign.votes + 1, MOST_VOTES)
        elif abs(followed + 1) <= MATCH_SHARE and min(reading_kw, before_kw) < 0:
            self._sign.votes = max(self._sign.votes - 1, -MOST_VOTES)
        elif waited < FOLLOWS_WITHIN and self._before is not None:
            return
        elif stepped and metered and self._still_for(now) > waited + MINUTE:
            self._freeze(reading_kw, now)
        self._before = reading_kw, loads
        self._changed_at = None

    def _report(self, now: datetime) -> None:
        lost = self._lost_at is not None and now - self._lost_at >= REPORT_AFTER
        report(self._hass, "grid_meter_lost", lost, entity=self.sensor.lost_id(self._hass))
        report(self._hass, "grid_meter_reversed", self._sign.votes < 0, entity=self.entity_id)

    def stop(self) -> None:
        """Clear its repair issues."""
        report(self._hass, "grid_meter_lost", False)
        report(self._hass, "grid_meter_reversed", False)
