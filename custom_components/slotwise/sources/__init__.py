"""Prices, PV, weather and house load, read as series and laid onto the slots."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from homeassistant.core import HomeAssistant
import numpy as np
from numpy.typing import NDArray

from ..const import CONF_BASE_LOAD_KW, CONF_EXPORT, CONF_IMPORT, CONF_OUTDOOR, CONF_PV, LOGGER
from ..planner import Floats
from ..readings import known_state, read_celsius
from ..records import decode, encode
from ..timeline import DAY, Timeline
from .errors import SourceError
from .prices import Tariff
from .pv import read_pv
from .series import Interval, Series, first_known
from .weather import async_read_forecast

# Until an outside temperature has been seen. Each plan starts from the room's own reading.
ASSUMED_OUTDOOR_C = 10.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Inputs:
    """One value per slot."""

    import_price: Floats
    export_price: Floats
    estimated: NDArray[np.bool_]
    # False while no import price has ever been seen; all slots then cost the same.
    priced: bool
    pv_kw: Floats
    base_load_kw: Floats
    outdoor_c: Floats


class Sources:
    """A source that fails leaves what was known of it, and the others, in use."""

    def __init__(
        self, hass: HomeAssistant, config: Mapping[str, Any], stored: Mapping[str, Any]
    ) -> None:
        """Take over stored prices whose source is still the same."""
        self._hass = hass
        self._config = config
        self.tariffs: dict[str, Tariff] = {}
        for key in (CONF_IMPORT, CONF_EXPORT):
            known = Series()
            with suppress(KeyError, TypeError, ValueError):
                if stored[key]["config"] == config[key]:
                    known = Series.of(decode(list[Interval], stored[key]["known"]))
            self.tariffs[key] = Tariff(hass, config[key], known)
        self._pv = dict.fromkeys(config.get(CONF_PV, ()), Series())
        self._forecast = Series()
        self._outdoor_c = ASSUMED_OUTDOOR_C
        self.failures: dict[str, SourceError] = {}

    @property
    def entity_ids(self) -> list[str]:
        """The entities whose changes call for a new plan."""
        prices = [tariff.entity_id for tariff in self.tariffs.values() if tariff.entity_id]
        return [*prices, *self._pv]

    def stored(self) -> dict[str, Any]:
        """Return what is worth keeping across a restart."""
        return {
            key: {"config": dict(tariff.config), "known": encode(tariff.known.intervals)}
            for key, tariff in self.tariffs.items()
            if tariff.entity_id
        }

    async def async_read(self, timeline: Timeline) -> Inputs:
        """Read every source, and estimate what none of them knows."""
        for key, tariff in self.tariffs.items():
            with self._guard(tariff.entity_id or key):
                tariff.refresh(timeline)
        import_price, estimated = _prices(self.tariffs[CONF_IMPORT].known, timeline, 1.0)
        export_price, export_estimated = _prices(self.tariffs[CONF_EXPORT].known, timeline, 0.0)
        return Inputs(
            import_price=import_price,
            export_price=export_price,
            estimated=estimated | export_estimated,
            priced=bool(self.tariffs[CONF_IMPORT].known),
            pv_kw=self._pv_kw(timeline),
            base_load_kw=np.full(timeline.slots, float(self._config[CONF_BASE_LOAD_KW])),
            outdoor_c=await self._async_outdoor_c(timeline),
        )

    def _pv_kw(self, timeline: Timeline) -> Floats:
        """Add the sensors up, which serves one per day as well as one per array."""
        total_kw = np.zeros(timeline.slots)
        for entity_id in self._pv:
            with self._guard(entity_id):
                if (state := known_state(self._hass, entity_id)) is None:
                    raise SourceError("source_unavailable")
                self._pv[entity_id] = read_pv(state)
            total_kw += np.nan_to_num(self._pv[entity_id].per_slot(timeline.edges_s))
        return total_kw

    async def _async_outdoor_c(self, timeline: Timeline) -> Floats:
        if entity_id := self._config.get(CONF_OUTDOOR):
            with self._guard(entity_id):
                if (now_c := read_celsius(self._hass, entity_id)) is None:
                    raise SourceError("source_unavailable")
                self._outdoor_c = now_c
                fresh = await async_read_forecast(self._hass, entity_id)
                self._forecast = fresh.over(self._forecast).since(timeline.now - DAY)
        forecast, edges_s = self._forecast, timeline.edges_s
        return first_known(forecast.per_slot(edges_s), forecast.usual(edges_s), self._outdoor_c)

    @contextmanager
    def _guard(self, name: str) -> Iterator[None]:
        """Log a failure, and the recovery from it, once."""
        try:
            yield
        except SourceError as err:
            if name not in self.failures:
                LOGGER.info("Cannot read %s (%s); planning with what is known", name, err)
            self.failures[name] = err
        else:
            if self.failures.pop(name, None):
                LOGGER.info("%s can be read again", name)


def _prices(known: Series, timeline: Timeline, default: float) -> tuple[Floats, NDArray[np.bool_]]:
    """Return the price of each slot, and which of them are estimates."""
    prices = known.per_slot(timeline.edges_s)
    mean = float(np.mean([item.value for item in known.intervals])) if known else default
    return first_known(prices, known.usual(timeline.edges_s), mean), np.isnan(prices)
