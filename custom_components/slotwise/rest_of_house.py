"""What the house draws apart from the managed loads, as measured over the last minutes."""

from collections.abc import Iterable
import math
from typing import Any

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.util import dt as dt_util

from .const import CONF_POWER_ENTITY
from .loads.controller import Controller
from .readings import read_kw
from .timeline import MINUTE

# Long enough that a kettle, or a meter that lags behind a switch, does not move the plan much.
AVERAGED_OVER = 5 * MINUTE


class RestOfHouse:
    """The grid meter less the loads; negative where there is solar power to spare."""

    def __init__(self, hass: HomeAssistant, meter_id: str) -> None:
        """Begin to watch the meter."""
        self._hass, self._meter_id = hass, meter_id
        self._grid_kw = read_kw(hass, meter_id)
        self._loads_kw: dict[str, float | None] = {}
        self._mean_kw: float | None = None
        self._at = dt_util.utcnow()
        self.stop = async_track_state_change_event(hass, meter_id, self._on_meter)

    @callback
    def _on_meter(self, _: object) -> None:
        self.mean_kw()
        self._grid_kw = read_kw(self._hass, self._meter_id)

    def note(self, load: Controller[Any]) -> None:
        """Take a load's power from now on. A battery without a sensor hides the house."""
        hides = (
            not load.consumes and read_kw(self._hass, load.config.get(CONF_POWER_ENTITY)) is None
        )
        power_kw = None if hides else load.power_kw
        if self._loads_kw.get(load.id, 0) != power_kw:
            self.mean_kw()
            self._loads_kw[load.id] = power_kw

    def follow(self, loads: Iterable[Controller[Any]]) -> None:
        """Go on with these loads."""
        self.mean_kw()
        self._loads_kw = {}
        for load in loads:
            self.note(load)

    def mean_kw(self) -> float | None:
        """Return the mean up to now, if the meter can tell."""
        since, self._at = self._at, dt_util.utcnow()
        if self._grid_kw is None or None in self._loads_kw.values():
            self._mean_kw = None
        elif self._at > since:
            held_kw = self._grid_kw - sum(filter(None, self._loads_kw.values()))
            before_kw = held_kw if self._mean_kw is None else self._mean_kw
            kept = math.exp((since - self._at) / AVERAGED_OVER)
            self._mean_kw = held_kw + (before_kw - held_kw) * kept
        return self._mean_kw
