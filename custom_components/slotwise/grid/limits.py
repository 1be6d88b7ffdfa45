"""The site's limits on import and export: its own two, and the list of those that vary."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
import math
from typing import Any

from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import HomeAssistant
import numpy as np

from ..const import CONF_EXPORT_LIMIT_KW, CONF_IMPORT_LIMIT_KW, LIMIT, LOGGER
from ..helpers.serialize import decode
from ..helpers.states import known_state, read_kw
from ..helpers.timeline import HOUR, Timeline
from ..planner import Circuit, Floats
from ..planner.site import as_limit
from ..sources.bill.model import EXPORT, IMPORT
from ..sources.bill.signals import Signals
from ..sources.bill.when import When

# A signal does not say when it ends. German dimming may last this long in a day.
SIGNAL_LASTS = 2 * HOUR


@dataclass(frozen=True, kw_only=True)
class LimitSettings(When):
    """One limit of the list. The field names are stored keys, and never change."""

    direction: str = IMPORT
    # With an entity too, the figure stands in until that has a value.
    limit_kw: float | None = None
    limit_entity: str | None = None
    members: tuple[str, ...] = ()
    active_entity: str | None = None


@dataclass(kw_only=True)
class LastReading:
    """What a limit's entities last showed. This record is a stored format."""

    value_kw: float | None = None
    signalled: bool = False


class ListedLimit:
    """A limit of the list. While its entities are away, their last values stand."""

    def __init__(
        self,
        hass: HomeAssistant,
        settings: LimitSettings,
        last: LastReading,
        signals: Callable[[], Signals],
    ) -> None:
        """Go on from the last reading."""
        self._hass = hass
        self.settings = settings
        self._when = settings.when
        self._last = last
        self._signals = signals

    def _present_kw(self) -> float:
        """Return its value, whatever the time; infinite while its signal is off."""
        settings = self.settings
        last = self._last
        if (value_kw := read_kw(self._hass, settings.limit_entity)) is not None:
            last.value_kw = abs(value_kw)
        if (signal := known_state(self._hass, settings.active_entity)) is not None:
            last.signalled = signal.state == "on"
        if settings.active_entity is not None and not last.signalled:
            return math.inf
        if settings.limit_entity is not None and last.value_kw is not None:
            return last.value_kw
        return math.inf if settings.limit_kw is None else settings.limit_kw

    def kw(self, now: datetime) -> float:
        """Return the limit that holds now; infinite if it does not hold."""
        value_kw = self._present_kw()
        return value_kw if self._signals().holds(self._when, now) else math.inf

    def series_kw(self, timeline: Timeline) -> Floats:
        """Return the limit of each slot in which it holds at all."""
        value_kw = self._present_kw()
        holds = self._signals().shares(self._when, timeline) > 0
        if self.settings.active_entity is not None:
            holds[timeline.covering(timeline.now + SIGNAL_LASTS) :] = False
        return np.where(holds, value_kw, np.inf)


class Limits:
    """All of them. Where several hold, the lowest counts."""

    def __init__(self, hass: HomeAssistant, signals: Callable[[], Signals]) -> None:
        """Start without any."""
        self._signals = signals
        self._hass = hass
        self._own_kw = dict.fromkeys((IMPORT, EXPORT), math.inf)
        self.listed: dict[str, ListedLimit] = {}
        self.readings: dict[str, LastReading] = {}

    def configure(
        self, config: Mapping[str, Any], subentries: Mapping[str, ConfigSubentry]
    ) -> None:
        """Take the settings."""
        self._own_kw = {
            IMPORT: config.get(CONF_IMPORT_LIMIT_KW, math.inf),
            EXPORT: config.get(CONF_EXPORT_LIMIT_KW, math.inf),
        }
        listed = limit_settings(subentries)
        self.readings = {key: self.readings.get(key, LastReading()) for key in listed}
        self.listed = {
            key: ListedLimit(self._hass, settings, self.readings[key], self._signals)
            for key, settings in listed.items()
        }

    @property
    def entity_ids(self) -> set[str]:
        """The entities that change a limit."""
        settings = [item.settings for item in self.listed.values()]
        named = {
            entity
            for item in settings
            for entity in (item.limit_entity, item.active_entity, item.state_entity)
        }
        return set(filter(None, named))

    def _for_site(self, direction: str) -> Iterator[ListedLimit]:
        for item in self.listed.values():
            if item.settings.direction == direction and not item.settings.members:
                yield item

    @property
    def for_groups(self) -> dict[str, ListedLimit]:
        """Those for chosen loads."""
        return {key: item for key, item in self.listed.items() if item.settings.members}

    @property
    def binds_import(self) -> bool:
        """Whether the site's import is ever limited."""
        return math.isfinite(self._own_kw[IMPORT]) or any(self._for_site(IMPORT))

    def now_kw(self, direction: str, now: datetime) -> float:
        """Return the site's limit at this moment."""
        return min([self._own_kw[direction], *(item.kw(now) for item in self._for_site(direction))])

    def series_kw(self, direction: str, timeline: Timeline) -> Floats:
        """Return the site's limit in each slot."""
        limits_kw = np.full(timeline.slots, self._own_kw[direction], dtype=np.float64)
        for item in self._for_site(direction):
            limits_kw = np.minimum(limits_kw, item.series_kw(timeline))
        return limits_kw

    def circuits(
        self, timeline: Timeline, present: Collection[str], *, metered: bool
    ) -> Iterator[Circuit]:
        """Yield the groups' limits for the planner. Only a meter can show that sun is spare."""
        for item in self.for_groups.values():
            members = tuple(member for member in item.settings.members if member in present)
            limit_kw = as_limit(item.series_kw(timeline))
            if members and limit_kw is not None:
                yield Circuit(members, limit_kw, plus_surplus=metered or None)


def limit_settings(subentries: Mapping[str, ConfigSubentry]) -> dict[str, LimitSettings]:
    """Return the list; one that is damaged does not stop the others."""
    found = {}
    for key, subentry in subentries.items():
        if subentry.subentry_type == LIMIT:
            try:
                found[key] = decode(LimitSettings, subentry.data)
            except ValueError:
                LOGGER.error("The settings of %r cannot be used; reconfigure it", subentry.title)
    return found
