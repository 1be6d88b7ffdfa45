"""What a user and the clock can do to a Home Assistant with Slotwise in it."""

import asyncio
from collections.abc import Mapping
from copy import deepcopy
from datetime import UTC, datetime, timedelta
import os
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from freezegun.api import FrozenDateTimeFactory
from homeassistant.config_entries import ConfigEntry, SubentryFlowResult
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import (
    Event,
    EventStateChangedData,
    HomeAssistant,
    ServiceResponse,
    State,
    callback,
)
from homeassistant.helpers import device_registry as dr, issue_registry as ir
from homeassistant.util import dt as dt_util

from dev.simulation.forms import async_add_load, async_add_site, async_walk
from dev.simulation.house import House

BERLIN = ZoneInfo("Europe/Berlin")
MINUTE = timedelta(minutes=1)
HOUR = timedelta(hours=1)
DAY = timedelta(days=1)
START = datetime(2026, 11, 9, 12, tzinfo=BERLIN).astimezone(UTC)
SHARED = Path(os.environ.get("SLOTWISE_SHARED", Path(__file__).parents[3] / "shared"))
PRICE = "sensor.price"

type Answers = dict[str, Any]
type PricedTime = tuple[datetime, datetime, float]
type Runs = list[tuple[datetime, datetime]]


def at(clock: str, day: int = 0) -> datetime:
    """Return a time of day in Berlin, `day` days after the start."""
    hour, minute = map(int, clock.split(":"))
    return (START.astimezone(BERLIN).replace(hour=hour, minute=minute) + day * DAY).astimezone(UTC)


def minutes(runs: Runs) -> float:
    """Return the total length of some runs."""
    return round(sum((end - start for start, end in runs), timedelta()) / MINUTE, 1)


def rounded(runs: Runs) -> Runs:
    """Round runs to the minute; timers fire a moment after they are due."""

    def nearest(moment: datetime) -> datetime:
        return (moment + MINUTE / 2).replace(second=0, microsecond=0)

    return [(nearest(start), nearest(end)) for start, end in runs]


class Home:
    """A Home Assistant with a simulated house and a clock that can be moved."""

    # None until there is a site.
    entry: ConfigEntry = None  # type: ignore[assignment]

    def __init__(
        self, hass: HomeAssistant, freezer: FrozenDateTimeFactory, storage: dict[str, Any]
    ) -> None:
        """Take over the event loop's clock, and record the events of loads."""
        self.hass = hass
        self.freezer = freezer
        self.storage = storage
        self.house = House(hass)
        self._loop_time: tuple[datetime | None, timedelta | None, float] = (None, None, 0.0)
        hass.loop.time = self._steady_time  # type: ignore[method-assign]
        # How often a timer has been due.
        self.wakes = 0
        self.errors_expected = False
        self._events: list[State] = []
        hass.bus.async_listen(EVENT_STATE_CHANGED, self._record)

    def _steady_time(self) -> float:
        """Return the event loop's time, which follows the frozen clock but not its jumps."""
        frozen = self.freezer.time_to_freeze
        error = self.house.clock_error
        if self._loop_time[:2] != (frozen, error):
            self._loop_time = frozen, error, (frozen - error).replace(tzinfo=UTC).timestamp()
        return self._loop_time[2]

    @callback
    def _record(self, event: Event[EventStateChangedData]) -> None:
        old = event.data["old_state"]
        new = event.data["new_state"]
        if old is None or new is None or old.state in ("unavailable", new.state):
            return
        if new.domain == "event" and new.attributes.get("event_type"):
            self._events.append(new)

    def event_attributes(self, entity_id: str) -> list[Mapping[str, Any]]:
        """Return the attributes of each event of an entity."""
        return [item.attributes for item in self._events if item.entity_id == entity_id]

    def events(self, name: str, kind: str | None = None) -> list[Any]:
        """Return the types of a load's events, or the attributes of those of one type."""
        found = self.event_attributes(f"event.{name}_activity")
        if kind is None:
            return [item["event_type"] for item in found]
        return [item for item in found if item["event_type"] == kind]

    def jump(self, moment: datetime) -> None:
        """Start at another time. Only for use before anything is set up."""
        self.freezer.move_to(moment)
        self.house.now = dt_util.utcnow()

    def prices(
        self, *special: PricedTime, usual: float = 0.30, until: datetime | None = None
    ) -> None:
        """Publish quarter-hour prices; each of `special` is (start, end, price)."""
        first = dt_util.as_utc(dt_util.start_of_local_day())
        starts = [
            first + n * 15 * MINUTE
            for n in range(((until or first + 4 * DAY) - first) // (15 * MINUTE))
        ]
        listed = [
            {
                "start": start.isoformat(),
                "price": next((p for a, b, p in special if a <= start < b), usual),
            }
            for start in starts
        ]
        self.hass.states.async_set(
            PRICE, str(usual), {"prices": listed, "unit_of_measurement": "EUR/kWh"}
        )

    async def site(
        self,
        *special: PricedTime,
        export: float | None = None,
        answers: Answers | None = None,
        **advanced: Any,
    ) -> None:
        """Start the house and set the site up, with these prices unless some are there."""
        await self.house.async_start()
        if self.hass.states.get(PRICE) is None:
            self.prices(*special)
        first = {
            "import_tariff": "entity",
            "export_tariff": "none" if export is None else "fixed",
            "advanced": {"base_load_kw": 0, "horizon_h": 24, **advanced},
            **(answers or {}),
        }
        rest = [] if export is None else [{"price": export}]
        self.entry = await async_add_site(self.hass, first, {"entity_id": PRICE}, *rest)
        await self.settle()

    async def add(self, kind: str, name: str, *more: Answers, **answers: Any) -> str:
        """Add a load through its form, and return its id."""
        await self.house.async_start()
        load_id = await async_add_load(
            self.hass, self.entry, kind, {"name": name, **answers}, *more
        )
        await self.settle()
        return load_id

    async def edit(self, load_id: str, *more: Answers, **changes: Any) -> SubentryFlowResult:
        """Change a load in its form, leaving the other answers as the form shows them."""
        flows = self.hass.config_entries.subentries
        result = await flows.async_init(
            (self.entry.entry_id, self.entry.subentries[load_id].subentry_type),
            context={"source": "reconfigure", "subentry_id": load_id},
        )
        result = await async_walk(self.hass, result, changes, *more)
        await self.settle()
        return result

    async def settle(self) -> None:
        """Let everything happen that needs no time."""
        await self.hass.async_block_till_done()

    async def run(self, time: timedelta) -> None:
        """Let some time pass."""
        await self.until(self.house.true_time() + time)

    async def until(self, moment: datetime) -> None:
        """Move the clock from timer to timer, to just past a moment."""
        moment += timedelta(milliseconds=600)
        loop: Any = self.hass.loop
        await self.settle()
        while (now := self.house.true_time()) < moment:
            waits = [
                timer.when() - loop.time() for timer in loop._scheduled if not timer.cancelled()
            ]
            wait = timedelta(seconds=max(min(waits, default=86400), 0) + 1e-3)
            self.freezer.tick(min(wait, moment - now))
            self.wakes += 1
            # The loop runs the timers that are now due.
            await asyncio.sleep(0)
            await self.settle()

    async def restart(self, down: timedelta = timedelta()) -> None:
        """Stop Slotwise as a shutdown does, and start it again from what it stored."""
        for job in list(self.hass._shutdown_jobs):
            if task := self.hass.async_run_hass_job(job.job, *job.args):
                await task
        await self.hass.config_entries.async_unload(self.entry.entry_id)
        await self.run(down)
        await self.hass.config_entries.async_setup(self.entry.entry_id)
        await self.settle()

    async def crash(
        self,
        down: timedelta = timedelta(),
        *,
        house_too: bool = False,
        clock_error: timedelta = timedelta(),
    ) -> None:
        """Lose power without shutting down, so that only what was already saved is left."""
        saved = deepcopy({key: item for key, item in self.storage.items() if "slotwise" in key})
        await self.hass.config_entries.async_unload(self.entry.entry_id)
        for key in [key for key in self.storage if "slotwise" in key]:
            del self.storage[key]
        self.storage.update(saved)
        if house_too:
            self.house.lose_power()
        await self.run(down)
        self.set_clock(clock_error)
        await self.hass.config_entries.async_setup(self.entry.entry_id)
        await self.settle()

    def set_clock(self, error: timedelta) -> None:
        """Make the host's clock jump, so that it is this far ahead of the true time."""
        self.house.advance()
        self.freezer.move_to(self.house.true_time() + error)
        self.house.clock_error = error

    @property
    def issues(self) -> dict[str | None, dict[str, str] | None]:
        """Slotwise's repair issues: the placeholders of each kind."""
        issues = ir.async_get(self.hass).issues.values()
        return {
            item.translation_key: item.translation_placeholders
            for item in issues
            if item.domain == "slotwise"
        }

    def _get(self, entity_id: str) -> State:
        state = self.hass.states.get(entity_id)
        assert state is not None, f"There is no {entity_id}"
        return state

    def state(self, entity_id: str) -> str:
        """Return an entity's state."""
        return self._get(entity_id).state

    def number(self, entity_id: str) -> float:
        """Return an entity's state as a number."""
        return float(self.state(entity_id))

    def status(self, name: str) -> tuple[str, str]:
        """Return a load's status and its reason."""
        state = self._get(f"sensor.{name}_status")
        return state.state, state.attributes["reason"]

    def shortfall(self, name: str) -> Any:
        """Return what a load is expected to lack."""
        return self._get(f"sensor.{name}_status").attributes["shortfall"]

    def next_start(self, name: str) -> datetime | None:
        """Return when a load is planned to start."""
        return dt_util.parse_datetime(self.state(f"sensor.{name}_next_start"))

    async def call(self, action: str, entity_id: str, **data: Any) -> None:
        """Call an action of an entity's own domain."""
        domain = entity_id.partition(".")[0]
        await self.hass.services.async_call(
            domain, action, {"entity_id": entity_id, **data}, blocking=True
        )
        await self.settle()

    def device_id(self, load_id: str) -> str:
        """Return the id of a load's device."""
        identifier = ("slotwise", load_id)
        registry = dr.async_get(self.hass)
        device = registry.async_get_device_by_identifier(identifier, self.entry.entry_id)
        assert device is not None
        return device.id

    async def action(self, name: str, load_id: str | None = None, **data: Any) -> None:
        """Call one of Slotwise's actions."""
        if load_id is not None:
            data["device_id"] = self.device_id(load_id)
        await self.hass.services.async_call("slotwise", name, data, blocking=True)
        await self.settle()

    async def plan(self) -> ServiceResponse:
        """Return the response of `slotwise.get_plan`."""
        return await self.hass.services.async_call(
            "slotwise", "get_plan", blocking=True, return_response=True
        )
