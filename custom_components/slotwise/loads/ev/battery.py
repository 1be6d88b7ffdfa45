"""What a car's battery lacks, from its charge or from the energy that was counted."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from homeassistant.core import HomeAssistant

from ...const import CONF_TARGET_LEVEL
from ...devices.on_off import read_active
from ...helpers.serialize import stored_as
from ...helpers.states import known_state, read_number
from ...learning.arrivals import Arrival
from ...learning.intake import Intake
from ..progress import Progress

FORGIVEN_KWH = 0.02
# A car whose charge is not known is taken to have come home with this.
UNKNOWN_SOC_PCT = 5


@dataclass(kw_only=True)
class EvProgress(Progress):
    """`total_kwh` only grows; the marks are its readings when something began."""

    total_kwh: float = 0.0
    session_mark_kwh: float = 0.0
    request_mark_kwh: float = 0.0
    soc_mark_kwh: float = field(default=0.0, metadata=stored_as("level_mark_kwh"))
    soc_pct: float | None = field(default=None, metadata=stored_as("level_pct"))
    # The last rise of the charge sensor, which shows how often it reports.
    soc_step_pct: float | None = field(default=None, metadata=stored_as("level_step_pct"))
    plugged: bool = True
    plug_changed_at: datetime | None = None
    due: datetime | None = None
    # The charger's steps as last seen, and the current last asked for.
    steps_a: list[float] = field(default_factory=list)
    amps: float | None = None
    arrivals: list[Arrival] = field(default_factory=list)
    intake: Intake = field(default_factory=Intake)
    # The last start or stop that was sent by a button or by actions.
    told_on: bool | None = None
    # When the car left, until its charge has been reported since.
    left_at: datetime | None = None
    # The car's own limit, as last read from its entity.
    limit_pct: float | None = None
    # The charge at which it last ended a charge by itself, and when.
    stopped_pct: float | None = None
    stopped_at: datetime | None = None
    # It takes no more in this visit, although the target is not reached.
    full: bool = False

    def milestones(self) -> Hashable:
        """Also save each arrival and departure at once."""
        return super().milestones(), self.plugged, self.session_mark_kwh, self.full


class CarBattery:
    """All amounts are as stored, after the charging losses."""

    def __init__(
        self, hass: HomeAssistant, config: Mapping[str, Any], progress: EvProgress
    ) -> None:
        """Work on a car's settings and progress."""
        self._hass, self._config, self._progress = hass, config, progress
        self._soc_id: str | None = config.get("level_entity")

    @property
    def soc_missing(self) -> bool:
        """Whether the charge has not been seen since the car came."""
        progress = self._progress
        return self._soc_id is not None and progress.soc_pct is None and progress.plugged

    def read_soc(self) -> None:
        """Take a new reading of the charge, and of the car's own limit."""
        progress = self._progress
        limit_pct = read_number(self._hass, self._config.get("limit_entity"))
        if "limit_entity" not in self._config:
            progress.limit_pct = None
        elif limit_pct is not None and 0 < limit_pct <= 100:
            progress.limit_pct = limit_pct
        state = known_state(self._hass, self._soc_id)
        if state is None or (progress.left_at and state.last_reported < progress.left_at):
            # A charge from before the trip says nothing any more.
            return
        soc_pct = read_number(self._hass, self._soc_id)
        if soc_pct is None or not 0 <= soc_pct <= 100 or soc_pct == progress.soc_pct:
            return
        rise_pct = 0 if progress.soc_pct is None else soc_pct - progress.soc_pct
        progress.soc_step_pct = rise_pct if rise_pct > 0 else None
        progress.soc_pct = soc_pct
        progress.soc_mark_kwh = progress.total_kwh
        progress.left_at = None

    @property
    def estimated_pct(self) -> float | None:
        """The last charge, with what has been stored since."""
        if self._soc_id is None:
            return None
        progress = self._progress
        if progress.soc_pct is None:
            stored_kwh = progress.total_kwh - progress.soc_mark_kwh
            return UNKNOWN_SOC_PCT + self.to_pct(stored_kwh)
        return progress.soc_pct + self.to_pct(self._stored_since_reading_kwh())

    def to_pct(self, kwh: float) -> float:
        """Return an energy as a share of the battery."""
        return float(100 * kwh / self._config["capacity_kwh"])

    def _kwh_up_to(self, soc_pct: float) -> float:
        """Return what the battery takes up to a charge, or up to the car's own limit."""
        reached_pct = min(soc_pct, self._progress.limit_pct or 100)
        return float((reached_pct - (self.estimated_pct or 0)) / 100 * self._config["capacity_kwh"])

    @property
    def target_pct(self) -> float:
        """The charge that is asked for."""
        request = self._progress.request
        return float((request and request.target_level) or self._config[CONF_TARGET_LEVEL])

    @property
    def limit_is_lower(self) -> bool:
        """Whether the car's own limit is below the target."""
        limit_pct = self._progress.limit_pct
        return self._soc_id is not None and limit_pct is not None and limit_pct < self.target_pct

    def need_kwh(self) -> float:
        """Return the energy that the battery still has to take."""
        progress = self._progress
        request = progress.request
        if not progress.plugged or progress.full:
            return 0
        if request and request.energy_kwh is not None:
            need_kwh = request.energy_kwh - (progress.total_kwh - progress.request_mark_kwh)
            if progress.soc_pct is not None and self._soc_id:
                need_kwh = min(need_kwh, self._kwh_up_to(100))
        elif self._soc_id:
            need_kwh = self._kwh_up_to(self.target_pct)
        else:
            mark_kwh = progress.request_mark_kwh if request else progress.session_mark_kwh
            need_kwh = self._config["energy_kwh"] - (progress.total_kwh - mark_kwh)
        return float(need_kwh) if need_kwh > FORGIVEN_KWH else 0

    def _stored_since_reading_kwh(self) -> float:
        """Make up for a stale charge, but not for a live one that has stopped rising."""
        progress = self._progress
        stored_kwh = progress.total_kwh - progress.soc_mark_kwh
        measured = read_active(self._hass, self._config) is not None
        live = (
            progress.soc_step_pct is not None and read_number(self._hass, self._soc_id) is not None
        )
        if live and not measured:
            most_pct = 2 * (progress.soc_step_pct or 0)
            return float(min(stored_kwh, most_pct / 100 * self._config["capacity_kwh"]))
        return stored_kwh

    def extra_kwh(self) -> float:
        """Return what the battery would take beyond its need, if that is cheap."""
        config = self._config
        if "extra_price" not in config:
            return 0
        if self._soc_id:
            room_kwh = self._kwh_up_to(config.get("extra_level", 0))
        else:
            given_kwh = self._progress.total_kwh - self._progress.session_mark_kwh
            room_kwh = config["energy_kwh"] + config.get("extra_kwh", 0) - given_kwh
        extra_kwh = room_kwh - self.need_kwh()
        present = self._progress.plugged and not (self.soc_missing or self._progress.full)
        return float(extra_kwh) if present and extra_kwh > FORGIVEN_KWH else 0

    def urgent_kwh(self) -> float:
        """Return what the battery lacks of the charge that is charged at once."""
        least_pct = self._config.get("min_level")
        if not self._soc_id or self._progress.soc_pct is None or least_pct is None:
            return 0
        lacking_kwh = self._kwh_up_to(least_pct)
        return min(lacking_kwh, self.need_kwh()) if lacking_kwh > FORGIVEN_KWH else 0
