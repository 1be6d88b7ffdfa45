"""The house's own use: its statistics, less what the managed loads drew."""

from datetime import datetime

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
import numpy as np

from ..helpers.timeline import HOUR, Timeline
from ..learning.day_profile import DayProfile
from ..planner import Floats
from .energy_dashboard import async_house_meters
from .feed import Feed
from .managed_energy import KEPT_HOURS, ManagedEnergy
from .recorded import async_hourly_kw

LEARN_EVERY = 6 * HOUR
# Before the ledger began, the loads' use is part of the history and cannot be taken out.
# Once the ledger has this many hours, the older ones are dropped.
ENOUGH_HOURS = 48


class HouseLoadFeed(Feed):
    """The house's load, from the user's sensor or else the Energy dashboard's meters."""

    def __init__(
        self, hass: HomeAssistant, entity_id: str | None, managed_energy: ManagedEnergy
    ) -> None:
        """Start without a profile."""
        super().__init__(hass, entity_id or "energy")
        self._meters = {entity_id: 1} if entity_id else None
        self._managed_energy = managed_energy
        self._learned_at: datetime | None = None
        self.profile: DayProfile | None = None
        self.days = 0

    async def async_read(self, now: datetime) -> None:
        """Learn the profile again a few times a day."""
        if self._learned_at is not None and now - self._learned_at < LEARN_EVERY:
            return
        self._learned_at = now
        meters = self._meters or await async_house_meters(self.hass)
        found = await async_hourly_kw(self.hass, meters, now - KEPT_HOURS * HOUR)
        # The grid's meter comes first. An inverter that sleeps at night leaves hours out.
        used_kw = {
            start: sum(sign * found.get(meter, {}).get(start, 0) for meter, sign in meters.items())
            for start in found.get(next(iter(meters), ""), {})
        }
        managed_kwh = self._managed_energy.kwh
        watched = {
            start: power_kw - managed_kwh[hour]
            for start, power_kw in used_kw.items()
            if (hour := int(start.timestamp() // 3600)) in managed_kwh
        }
        hours = watched if len(watched) >= ENOUGH_HOURS else used_kw | watched
        self.profile = (
            DayProfile.learn((dt_util.as_local(start), kw) for start, kw in hours.items())
            or self.profile
        )
        self.days = len(hours) // 24

    def per_slot(self, timeline: Timeline, otherwise_kw: float) -> Floats:
        """Return the profile, or the constant while there is none."""
        if self.profile is None:
            return np.full(timeline.slots, float(otherwise_kw))
        return np.array(
            [
                self.profile.at(dt_util.as_local(timeline.edge(slot)))
                for slot in range(timeline.slots)
            ]
        )
