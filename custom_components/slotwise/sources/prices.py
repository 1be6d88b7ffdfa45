"""The three ways to get prices from an entity: attributes, an action, or its own history."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from ..helpers.states import known_state, to_number
from ..helpers.timeline import DAY, HOUR, MINUTE, slot_start
from .errors import SourceError
from .feed import Feed
from .price_actions import (
    BY_DAY,
    FROM_NOW,
    MARKET_ZONE,
    PUBLISHED_AT,
    Asking,
    Call,
    events_as_prices,
)
from .price_reader import Payload, Prices, read_prices
from .recorded import async_states
from .series import HISTORY_DAYS, Interval, Series
from .siblings import neighbours, siblings
from .units import PRICE_UNITS, price_factor

RETRY_MINUTES = (5, 10, 20, 40, 60)
QUARTER = 15 * MINUTE


class PriceFeed(Feed):
    """A feed of prices in major currency per kWh, before any surcharge."""

    def __init__(self, hass: HomeAssistant, config: Mapping[str, Any]) -> None:
        """Take the picked entity, and the user's answers about it."""
        super().__init__(hass, config["entity_id"])
        self._config = config
        self.from_history = bool(config.get("from_history"))
        self.predicted = Series()
        self._states: list[State] = []
        self._history_read = False
        self._attempts = 0
        self._retry_at: datetime | None = None
        self._fetch_error: SourceError | None = None

    @property
    def watched(self) -> list[str]:
        """The picked entity and its siblings."""
        return siblings(self.hass, self.entity_id)

    async def async_read(self, now: datetime) -> None:
        """Read in the way that suits the entity's integration."""
        picked = er.async_get(self.hass).async_get(self.entity_id)
        if self.from_history:
            await self._async_read_state(now)
        elif picked is not None and self._has_action(picked, now):
            await self._async_read_action(picked, now)
        else:
            self._read_attributes(picked.platform if picked else None, now)
        if not self.known or self.known.end <= now:
            raise SourceError("source_stale")

    def _has_action(self, picked: er.RegistryEntry, now: datetime) -> bool:
        """Tell a core integration from the custom one that may have replaced it."""
        if (ask := (BY_DAY | FROM_NOW).get(picked.platform)) is None:
            return False
        domain, service = ask(Asking(self.hass, picked, now.date())).action.split(".")
        fits = (domain == "calendar") == (picked.domain == "calendar")
        return fits and self.hass.services.has_service(domain, service)

    def _parse(self, domain: str | None, states: list[State], **more: Any) -> Prices:
        payloads = [Payload(state.attributes, state.last_updated) for state in states]
        answers = {"unit": self._config.get("unit"), "series": self._config.get("series")}
        return read_prices(domain, payloads, **answers | more)

    def _present(self, entity_ids: list[str]) -> list[State]:
        states = map(self.hass.states.get, entity_ids)
        return [state for state in states if state and state.state != STATE_UNAVAILABLE]

    def _read_attributes(self, domain: str | None, now: datetime) -> None:
        if not (states := self._present(self.watched)):
            raise SourceError("source_unavailable")
        if states != self._states:
            fresh, self.predicted = self._parse(domain, states)
            self.learn(fresh, now)
            self._states = states

    def holders(self) -> list[str]:
        """Return the neighbours that have a series, for a picked entity that has none."""
        found = []
        seen = {*self.watched}
        for entry in neighbours(self.hass, self.entity_id):
            if entry.entity_id not in seen:
                try:
                    self._parse(entry.platform, self._present([entry.entity_id]))
                except SourceError as err:
                    if err.key == "no_series":
                        continue
                seen.update(siblings(self.hass, entry.entity_id))
                found.append(entry.entity_id)
        return found

    async def _async_read_action(self, picked: er.RegistryEntry, now: datetime) -> None:
        market = now.astimezone(dt_util.get_time_zone(MARKET_ZONE))
        today, tomorrow = (Asking(self.hass, picked, market.date() + n * DAY) for n in (0, 1))
        if picked.platform in FROM_NOW:
            await self._async_fetch(picked, FROM_NOW[picked.platform](today), now)
            return
        due = [today, tomorrow] if market.time() >= PUBLISHED_AT else [today]
        missing = [ask for ask in due if self.known.at(ask.span()[1] - HOUR - MINUTE) is None]
        if missing and (self._retry_at is None or now >= self._retry_at):
            self._fetch_error = None
            for ask in missing:
                try:
                    await self._async_fetch(picked, BY_DAY[picked.platform](ask), now)
                except SourceError as err:
                    # An error is also how most of them say that tomorrow is not out yet.
                    self._fetch_error = err if ask is today else None
                    break
            self._retry_at = (
                now + RETRY_MINUTES[min(self._attempts, len(RETRY_MINUTES) - 1)] * MINUTE
            )
            self._attempts += 1
        elif not missing:
            self._attempts = 0
            self._retry_at = None
            self._fetch_error = None
        if self._fetch_error is not None:
            raise self._fetch_error

    async def _async_fetch(self, picked: er.RegistryEntry, call: Call, now: datetime) -> None:
        response = Payload(events_as_prices(await self.async_ask(call.action, call.data)), now)
        try:
            fresh = self._parse(picked.platform, [], response=response).published
        except SourceError as err:
            if not any(choice.startswith(f"{call.series}: ") for choice in err.choices):
                raise
            fresh = self._parse(
                picked.platform, [], response=response, series=call.series
            ).published
        self.learn(fresh, now)

    def state_price(self, state: State) -> float | None:
        """Return the price that a state stands for, if its unit is clear."""
        factor = PRICE_UNITS.get(self._config.get("unit", "")) or price_factor(state.attributes)
        value = to_number(state.state)
        return None if factor is None or value is None else value * factor

    async def _async_read_state(self, now: datetime) -> None:
        """Keep the sensor's past; the present price is taken to last out its quarter-hour."""
        if not self._history_read:
            self._history_read = True
            past = await async_states(
                self.hass, self.entity_id, now - HISTORY_DAYS * DAY, now, self.state_price
            )
            self.learn(past, now)
        if (state := known_state(self.hass, self.entity_id)) is None:
            raise SourceError("source_unavailable")
        if (price := self.state_price(state)) is None:
            unit = state.attributes.get("unit_of_measurement")
            # A number in something per something could be a price in a unit that we do not know.
            unclear = to_number(state.state) is not None and (unit is None or "/" in str(unit))
            raise SourceError("unknown_unit" if unclear else "no_series", str(unit or "-"))
        quarter = slot_start(now, QUARTER)
        self.learn(
            Series.of(
                [Interval(max(state.last_changed, quarter - HOUR), quarter + QUARTER, price)]
            ),
            now,
        )
        self.known = self.known.joined()
