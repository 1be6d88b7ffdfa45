"""What a car's battery lacks, from its level or from the energy that was counted."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from homeassistant.core import HomeAssistant

from ..const import CONF_TARGET_LEVEL
from ..learning.arrivals import Arrival
from ..readings import read_number
from .progress import Progress
from .starters import read_active

FORGIVEN_KWH = 0.02


@dataclass(kw_only=True)
class EvProgress(Progress):
    """`total_kwh` only grows; the marks are its readings when something began."""

    total_kwh: float = 0.0
    session_mark_kwh: float = 0.0
    request_mark_kwh: float = 0.0
    level_mark_kwh: float = 0.0
    level_pct: float | None = None
    # The last rise of the level sensor, which shows how often it reports.
    level_step_pct: float | None = None
    plugged: bool = True
    plug_changed_at: datetime | None = None
    due: datetime | None = None
    # The charger's steps as last seen, and the current last asked for.
    steps_a: list[float] = field(default_factory=list)
    amps: float | None = None
    arrivals: list[Arrival] = field(default_factory=list)


class CarBattery:
    """All amounts are as stored, after the charging losses."""

    def __init__(
        self, hass: HomeAssistant, config: Mapping[str, Any], progress: EvProgress
    ) -> None:
        """Work on a car's settings and progress."""
        self._hass, self._config, self._progress = hass, config, progress
        self._level_id: str | None = config.get("level_entity")

    @property
    def blind(self) -> bool:
        """Whether the level has not been seen since the car came."""
        return self._level_id is not None and self._progress.level_pct is None

    def read_level(self) -> None:
        """Take a new reading of the level."""
        progress = self._progress
        level_pct = read_number(self._hass, self._level_id)
        if level_pct is None or not 0 <= level_pct <= 100 or level_pct == progress.level_pct:
            return
        rise_pct = 0 if progress.level_pct is None else level_pct - progress.level_pct
        progress.level_step_pct = rise_pct if rise_pct > 0 else None
        progress.level_pct, progress.level_mark_kwh = level_pct, progress.total_kwh

    def need_kwh(self) -> float:
        """Return the energy that the battery still has to take."""
        progress, config, request = self._progress, self._config, self._progress.request
        if not progress.plugged or self.blind:
            return 0
        if request and request.energy_kwh is not None:
            need_kwh = request.energy_kwh - (progress.total_kwh - progress.request_mark_kwh)
        elif self._level_id and progress.level_pct is not None:
            target_pct = (request and request.target_level) or config[CONF_TARGET_LEVEL]
            need_kwh = (target_pct - progress.level_pct) / 100 * config["capacity_kwh"]
            need_kwh -= self._stored_since_reading_kwh()
        else:
            mark_kwh = progress.request_mark_kwh if request else progress.session_mark_kwh
            need_kwh = config["energy_kwh"] - (progress.total_kwh - mark_kwh)
        return float(need_kwh) if need_kwh > FORGIVEN_KWH else 0

    def _stored_since_reading_kwh(self) -> float:
        """Make up for a stale level, but not for a live one that has stopped rising."""
        progress = self._progress
        stored_kwh = progress.total_kwh - progress.level_mark_kwh
        measured = read_active(self._hass, self._config) is not None
        live = (
            progress.level_step_pct is not None
            and read_number(self._hass, self._level_id) is not None
        )
        if live and not measured:
            most_pct = 2 * (progress.level_step_pct or 0)
            return float(min(stored_kwh, most_pct / 100 * self._config["capacity_kwh"]))
        return stored_kwh

    def extra_kwh(self) -> float:
        """Return what the battery would take beyond its need, if that is cheap."""
        config = self._config
        if "extra_price" not in config:
            return 0
        if self._level_id:
            room_kwh = (
                (config.get("extra_level", 0) - (self._progress.level_pct or 0))
                / 100
                * config["capacity_kwh"]
            )
            room_kwh -= self._stored_since_reading_kwh()
        else:
            given_kwh = self._progress.total_kwh - self._progress.session_mark_kwh
            room_kwh = config["energy_kwh"] + config.get("extra_kwh", 0) - given_kwh
        extra_kwh = room_kwh - self.need_kwh()
        present = self._progress.plugged and not self.blind
        return float(extra_kwh) if present and extra_kwh > FORGIVEN_KWH else 0

    def urgent_kwh(self) -> float:
        """Return what the battery lacks of the level that is charged at once."""
        level_pct, least_pct = self._progress.level_pct, self._config.get("min_level")
        if not self._level_id or level_pct is None or least_pct is None:
            return 0
        lacking_kwh = (least_pct - level_pct) / 100 * self._config[
            "capacity_kwh"
        ] - self._stored_since_reading_kwh()
        return float(min(lacking_kwh, self.need_kwh())) if lacking_kwh > FORGIVEN_KWH else 0
