"""What the house draws apart from the managed loads, as measured over the last minutes."""

from collections.abc import Callable, Iterable
from datetime import datetime
import math

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.util import dt as dt_util

from .const import CONF_POWER_ENTITY
from .loads.runner import Runner
from .readings import read_kw
from .timeline import MINUTE

# Long enough that a kettle, or a meter that lags behind a switch, does not move the plan much.
AVERAGED_OVER = 5 * MINUTE


class RestOfHouse:
    """The grid meter less the loads; negative where there is solar power to spare."""

    def __init__(
        self, hass: HomeAssistant, meter_id: str, runners: Callable[[], Iterable[Runner]]
    ) -> None:
        """Begin to watch the meter."""
        self._hass, self._meter_id, self._runners = hass, meter_id, runners
        self._mean_kw: float | None = None
        self._last: tuple[datetime, float | None] = dt_util.utcnow(), None
        self.stop = async_track_state_change_event(hass, meter_id, self._on_meter)

    def _read_kw(self) -> float | None:
        loads = [runner.load for runner in self._runners()]
        grid_kw = read_kw(self._hass, self._meter_id)
        # A battery in self-use hides the house from the meter.
        hidden = any(
            not load.consumes and read_kw(self._hass, load.config.get(CONF_POWER_ENTITY)) is None
            for load in loads
        )
        return None if grid_kw is None or hidden else grid_kw - sum(x.power_kw for x in loads)

    @callback
    def _on_meter(self, _: object) -> None:
        self.mean_kw()

    def mean_kw(self) -> float | None:
        """Take a reading, and return the mean up to now if the meter can tell."""
        now, (since, last_kw) = dt_util.utcnow(), self._last
        if last_kw is None or self._mean_kw is None:
            self._mean_kw = last_kw
        else:
            self._mean_kw += (self._mean_kw - last_kw) * math.expm1((since - now) / AVERAGED_OVER)
        self._last = now, self._read_kw()
        return self._mean_kw
