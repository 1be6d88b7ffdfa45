"""What the house draws apart from the managed loads, as measured over the last minutes."""

from collections.abc import Iterable
import math

from homeassistant.util import dt as dt_util

from ..helpers.timeline import MINUTE
from ..loads.controller import Controller
from .meter import GridMeter

# Long enough that a kettle, or a meter that lags behind a switch, does not move the plan much.
AVERAGED_OVER = 5 * MINUTE


class UnmanagedPower:
    """The grid meter less the loads; negative where there is solar power to spare."""

    def __init__(self, meter: GridMeter) -> None:
        """Start from the present reading."""
        self._meter = meter
        self._grid_kw = meter.kw
        self._loads_kw: dict[str, float | None] = {}
        self._mean_kw: float | None = None
        self._at = dt_util.utcnow()

    def read(self) -> None:
        """Take the meter's reading from now on."""
        self.mean_kw()
        self._grid_kw = self._meter.kw

    def note(self, load: Controller) -> None:
        """Take a load's power from now on. A battery without a sensor hides the house."""
        hides_house = load.balances_grid and not load.metered
        power_kw = None if hides_house else load.net_kw
        if self._loads_kw.get(load.id, 0) != power_kw:
            self.mean_kw()
            self._loads_kw[load.id] = power_kw

    def follow(self, loads: Iterable[Controller]) -> None:
        """Go on with these loads."""
        self.mean_kw()
        self._loads_kw = {}
        for load in loads:
            self.note(load)

    def mean_kw(self) -> float | None:
        """Return the mean up to now, if the meter can tell."""
        since = self._at
        self._at = dt_util.utcnow()
        if self._grid_kw is None or None in self._loads_kw.values():
            self._mean_kw = None
        elif self._at > since:
            held_kw = self._grid_kw - sum(filter(None, self._loads_kw.values()))
            before_kw = held_kw if self._mean_kw is None else self._mean_kw
            kept = math.exp((since - self._at) / AVERAGED_OVER)
            self._mean_kw = held_kw + (before_kw - held_kw) * kept
        return self._mean_kw
