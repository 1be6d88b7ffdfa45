"""All that acts on the grid meter between slots: the guard, the peak tariff and the surplus."""

from collections.abc import Mapping
import math
from typing import TYPE_CHECKING, Any

from homeassistant.core import CALLBACK_TYPE
from homeassistant.helpers.dispatcher import async_dispatcher_send

from .circuits import circuit_room_kw
from .const import CONF_GRID_POWER, CONF_IMPORT_LIMIT_KW, CONF_PEAK_PRICE
from .guard import Guard
from .peaks import PeakRecord, PeakTariff
from .planner import Peak
from .records import decode, encode
from .rest_of_house import RestOfHouse
from .store import SiteStore
from .surplus import Follower
from .timeline import Timeline

if TYPE_CHECKING:
    from .coordinator import Coordinator


class Meter:
    """Each part exists only while the site's and the loads' settings call for it."""

    def __init__(self, site: Coordinator) -> None:
        """Prepare; `async_load` reads the month's peaks."""
        self._site = site
        self.store = SiteStore(site.hass, site.entry.entry_id, "peaks")
        self.tariff: PeakTariff | None = None
        self._record = PeakRecord()
        self._guard: Guard | None = None
        self._follower: Follower | None = None
        self.rest: RestOfHouse | None = None
        self._stop_tariff: CALLBACK_TYPE | None = None
        self._meter_id: str | None = None

    async def async_load(self) -> None:
        """Restore the peaks."""

        def restore(stored: Mapping[str, Any]) -> None:
            self._record = decode(PeakRecord, stored)

        await self.store.async_read(restore)

    def start(self, config: Mapping[str, Any]) -> None:
        """Begin, or begin again with other settings."""
        self.stop()
        site, self._meter_id = self._site, config.get(CONF_GRID_POWER)
        if self._meter_id is None:
            return
        self.rest = RestOfHouse(site.hass, self._meter_id)
        if CONF_PEAK_PRICE in config:
            self.tariff = PeakTariff(site.hass, config, self._record)
            self._stop_tariff = self.tariff.start(self._publish)
        if self.tariff or CONF_IMPORT_LIMIT_KW in config:
            self._guard = Guard(
                site.hass,
                self._meter_id,
                config.get(CONF_IMPORT_LIMIT_KW, math.inf),
                lambda: self.tariff.allowed_kw(site.outlook) if self.tariff else None,
                site.runners.values,
            )
        self.follow_loads()

    def follow_loads(self) -> None:
        """Take the loads as they are now, and watch the surplus while any follows it."""
        site = self._site
        if self.rest:
            self.rest.follow(runner.load for runner in site.runners.values())
        wanted = any(runner.load.config.get("follow_surplus") for runner in site.runners.values())
        if self._follower and not (wanted and self._meter_id):
            self._follower.stop()
            self._follower = None
        elif wanted and self._meter_id and not self._follower:
            self._follower = Follower(
                site.hass,
                self._meter_id,
                site.runners.values,
                lambda load_id: circuit_room_kw(site.entry.subentries, site.runners, load_id),
            )

    def stop(self) -> None:
        """Stop watching."""
        if self._stop_tariff:
            self._stop_tariff()
            self.store.keep(encode(self._record))
        if self._guard:
            self._guard.stop()
        if self.rest:
            self.rest.stop()
        self.tariff = self._guard = self.rest = self._stop_tariff = self._meter_id = None
        self.follow_loads()

    def _publish(self) -> None:
        self.store.keep(encode(self._record))
        async_dispatcher_send(self._site.hass, self._site.signal("site"))
        self.look()

    def look(self) -> None:
        """Check the peak: what it allows changes with time and plan, not only with the meter."""
        if self._guard and self.tariff:
            self._guard.look()

    @property
    def unmanaged_kw(self) -> float | None:
        """What the rest of the house draws, while that is holding loads back."""
        return self._guard.unmanaged_kw if self._guard else None

    def peaks(self, timeline: Timeline) -> tuple[Peak, ...]:
        """Return the fees for the planner."""
        return self.tariff.peaks(timeline) if self.tariff else ()
