"""The site's sources: kept across restarts and edits, and watched for news."""

from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from typing import Any

from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, callback
from homeassistant.helpers.event import async_track_state_change_event

from ..const import TRIED_PRICES
from ..grid.limits import limit_settings
from ..grid.site_state import SiteState
from ..helpers.issues import clear, report
from ..helpers.store import SiteStore
from ..helpers.text import phrase
from ..sources import Sources
from ..sources.bill.contract import Contract
from ..sources.errors import ACCEPTED_DOUBTS
from ..sources.feed import Feed
from ..sources.managed_energy import ManagedEnergy

# Sources drop out for a moment all the time, and planning goes on meanwhile.
GRACE = timedelta(minutes=25)


class SiteSources:
    """The feeds as they are set up now, with their Store file and their listeners."""

    def __init__(self, state: SiteState) -> None:
        """Prepare; `async_load` reads the Store."""
        self._state = state
        self.store = SiteStore(state.hass, state.entry.entry_id, "sources")
        self.managed_energy = ManagedEnergy({})
        self.current = self._fresh()
        self._unsubscribe: CALLBACK_TYPE | None = None

    def _fresh(self) -> Sources:
        state = self._state
        entry = state.entry
        state.contract = Contract.of(entry.data, entry.subentries.values())
        limits = [settings.when for settings in limit_settings(entry.subentries).values()]
        sources = Sources(state.hass, entry.data, self.managed_energy, state.contract, limits)
        state.signals = sources.signals
        return sources

    async def async_load(self) -> None:
        """Restore the known prices, and the loads' energy."""

        def restore(stored: Mapping[str, Any]) -> None:
            self.managed_energy = ManagedEnergy(stored.get("managed_kwh", {}))
            self._make(stored)

        await self.store.async_read(restore)

    def follow_edit(self, current_name: Callable[[str], str]) -> None:
        """Take the site's new settings, and keep the prices whose source is still the same."""
        self._make(
            {
                part: {current_name(key): item for key, item in items.items()}
                for part, items in self.current.memory().items()
            }
        )

    def _make(self, stored: Mapping[str, Any]) -> None:
        hass = self._state.hass
        for feed in self.current.feeds:
            clear(hass, feed.entity_id)
        self.current = self._fresh()
        # The form has just read the prices, and need not be followed by the same calls.
        self.current.restore(hass.data.pop(TRIED_PRICES, {}))
        self.current.restore(stored)

    def watch(self, now: datetime) -> None:
        """Listen afresh, since a source's entities may have come late, and report trouble."""
        hass = self._state.hass
        self.stop()
        self._unsubscribe = async_track_state_change_event(
            hass, self.current.entity_ids, self._on_change
        )
        for feed in self.current.feeds:
            lasting = feed.failing_since is not None and now - feed.failing_since >= GRACE
            cause = phrase(hass, feed.error.key, detail=feed.error.detail) if feed.error else ""
            entity_id = feed.entity_id
            report(hass, "source_failed", lasting, entity_id, entity=entity_id, cause=cause)
            self._report_doubt(feed, now)

    def _report_doubt(self, feed: Feed, now: datetime) -> None:
        hass = self._state.hass
        entity_id = feed.entity_id
        doubt = feed.doubt
        accepted = self._state.entry.data.get(ACCEPTED_DOUBTS, ())
        if doubt is None or feed.error is not None or [entity_id, doubt.key] in accepted:
            report(hass, "source_doubtful", False, entity_id)
            return
        lasting = feed.doubted_since is not None and now - feed.doubted_since >= GRACE
        cause = phrase(hass, doubt.key, detail=doubt.detail)
        report(hass, "source_doubtful", lasting, entity_id, entity=entity_id, cause=cause)

    @callback
    def _on_change(self, event: Event[EventStateChangedData]) -> None:
        """Plan again for a new series. A price that only moves on with the clock is no news."""
        old = event.data["old_state"]
        new = event.data["new_state"]
        is_news = old is None or new is None or old.attributes != new.attributes
        if is_news or event.data["entity_id"] in self.current.by_state:
            self._state.request_plan()

    def save(self, now: datetime) -> None:
        """Save what has changed."""
        managed_kwh = self.managed_energy.stored(now)
        self.store.save({**self.current.memory(), "managed_kwh": managed_kwh})

    def stop(self) -> None:
        """Stop listening."""
        if self._unsubscribe is not None:
            self._unsubscribe()
            self._unsubscribe = None
