"""The ways to get prices from an entity: attributes, an action, a template, or its history."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from ..helpers.states import known_state, to_number
from ..helpers.timeline import DAY, HOUR, MINUTE, slot_start
from .errors import Doubt, SourceError
from .feed import Feed
from .price_actions import (
    BY_DAY,
    FROM_NOW,
    MARKET_ZONE,
    PUBLISHED_AT,
    Asking,
    Call,
    events_as_prices,
    narrowed,
)
from .price_checks import PresentCheck, ScaleCheck, is_partial
from .price_reader import Prices, Reading, read_prices
from .price_template import applied, template_of
from .recorded import async_states
from .series import HISTORY_DAYS, Interval, Series
from .shapes import Payload
from .siblings import neighbours, payload_of, siblings
from .units import PRICE_UNITS, foreign_money, price_factor

RETRY_MINUTES = (5, 10, 20, 40, 60)
QUARTER = 15 * MINUTE


class PriceFeed(Feed):
    """A feed of prices in major currency per kWh, before any surcharge."""

    def __init__(
        self, hass: HomeAssistant, config: Mapping[str, Any], *, trial: bool = False
    ) -> None:
        """Take the picked entity, and the user's answers about it. A form makes a `trial`."""
        super().__init__(hass, config["entity_id"])
        self._config = config
        self.from_history = bool(config.get("from_history"))
        self.predicted = Series()
        self.reading = Reading()
        # What the template of the picked sensor is applied to.
        self._base = (
            PriceFeed(hass, {"entity_id": config["follows"]}) if "follows" in config else None
        )
        self._check = PresentCheck(at_once=trial)
        self._scale_check = ScaleCheck()
        self._listed = Series()
        self._states: list[State] = []
        self._history_read = False
        self._attempts = 0
        self._retry_at: datetime | None = None
        self._fetch_error: SourceError | None = None

    @property
    def watched(self) -> list[str]:
        """The picked entity and its siblings, or those of the sensor that it follows."""
        return self._base.watched if self._base else siblings(self.hass, self.entity_id)

    @property
    def expected(self) -> Series:
        """The known prices, and the source's predictions beyond them."""
        return self.known.over(self.predicted)

    async def async_read(self, now: datetime) -> None:
        """Read in the way that suits the entity's integration."""
        picked = er.async_get(self.hass).async_get(self.entity_id)
        if picked is not None and self._has_action(picked, now):
            # An integration may have gained its action since the set-up.
            self.from_history = False
            await self._async_read_action(picked, now)
        elif self._base is not None:
            await self._async_read_template(self._base, now)
        elif self.from_history:
            await self._async_read_state(now)
        else:
            self._read_attributes(picked.platform if picked else None, now)
        if not any(series and series.end > now for series in (self.known, self.predicted)):
            raise SourceError("source_stale")
        self.doubt = self._find_doubt(now)

    def _find_doubt(self, now: datetime) -> Doubt | None:
        state = known_state(self.hass, self.entity_id)
        if state is None or "currency" in self._config:
            return None
        listed = self._listed or self.known
        if not self.from_history and listed:
            if self._listed and is_partial(listed, now):
                return Doubt("prices_partial")
            # A unit that the user has chosen overrules the sensor's, so its state is no measure.
            if "unit" not in self._config and (
                doubt := self._check.doubt(
                    payload_of(self.hass, state),
                    state.last_changed,
                    listed,
                    unit_settled=self.reading.scale is not None or not self._listed,
                )
            ):
                return doubt
        currency = self.hass.config.currency
        money = foreign_money(state.attributes, currency)
        return Doubt("other_currency", f"{money} ≠ {currency}") if money else None

    def _has_action(self, picked: er.RegistryEntry, now: datetime) -> bool:
        """Tell a core integration from the custom one that may have replaced it."""
        if (ask := (BY_DAY | FROM_NOW).get(picked.platform)) is None:
            return False
        domain, service = ask(Asking(self.hass, picked, now.date())).action.split(".")
        fits = (domain == "calendar") == (picked.domain == "calendar")
        return fits and self.hass.services.has_service(domain, service)

    def _parse(self, domain: str | None, states: list[State], **more: Any) -> Prices:
        payloads = [payload_of(self.hass, state) for state in states]
        answers = {"unit": self._config.get("unit"), "series": self._config.get("series")}
        return read_prices(domain, payloads, **answers | more)

    def _parse_checked(self, domain: str | None, states: list[State]) -> Prices:
        """Read as before, unless the states have come to contradict the list's scale."""
        prices = self._parse(domain, states, before=self.reading)
        if prices.reading.scale in (None, 1):
            return prices
        sensor = payload_of(self.hass, states[0])
        if self._scale_check.refutes(sensor, prices.published.over(prices.predicted)):
            return self._parse(domain, states, before=replace(self.reading, scale=None))
        return prices

    def _present(self, entity_ids: list[str]) -> list[State]:
        states = map(self.hass.states.get, entity_ids)
        return [state for state in states if state and state.state != STATE_UNAVAILABLE]

    def _read_attributes(self, domain: str | None, now: datetime) -> None:
        if not (states := self._present(self.watched)):
            raise SourceError("source_unavailable")
        if states != self._states:
            prices = self._parse_checked(domain, states)
            if (self.reading.scale or 1) != (prices.reading.scale or 1):
                # What was read so far had the wrong unit.
                self.known = Series()
            self.reading = prices.reading
            self.predicted = prices.predicted
            self._listed = prices.published.over(prices.predicted)
            self.learn(prices.published, now)
            self._states = states
        if self.known.at(now) is None:
            # A prediction for the running period is all that such a source will ever say of it.
            running = self.predicted.since(now).intervals[:1]
            self.learn(Series(tuple(item for item in running if item.start <= now)), now)

    async def _async_read_template(self, base: PriceFeed, now: datetime) -> None:
        await base.async_refresh(now)
        template = template_of(self.hass, self.entity_id)
        states = self._present([self.entity_id, base.entity_id])
        if template is None or len(states) < 2:
            raise SourceError("source_unavailable")
        factor = self._state_factor(states[0])
        base_factor = price_factor(states[1].attributes)
        if factor is None or base_factor is None:
            raise SourceError("unknown_unit", str(states[0].attributes.get("unit_of_measurement")))
        fresh, self.predicted = (
            applied(template, base.entity_id, series.since(now).scaled(1 / base_factor)).scaled(
                factor
            )
            for series in (base.known, base.predicted)
        )
        self.learn(fresh, now)
        if base.error is not None:
            raise base.error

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
        currency = self._config.get("currency")
        today = Asking(self.hass, picked, market.date(), currency)
        tomorrow = Asking(self.hass, picked, market.date() + DAY, currency)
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
        response = events_as_prices(await self.async_ask(call.action, call.data))
        payload = Payload(narrowed(response, call.series), now)
        self.learn(self._parse(picked.platform, [], response=payload).published, now)

    def _state_factor(self, state: State) -> float | None:
        return PRICE_UNITS.get(self._config.get("unit", "")) or price_factor(state.attributes)

    def state_price(self, state: State) -> float | None:
        """Return the price that a state stands for, if its unit is clear."""
        factor = self._state_factor(state)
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
