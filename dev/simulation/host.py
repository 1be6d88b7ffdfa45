"""What a user and the clock can do to a Home Assistant with Slotwise in it."""

import asyncio
from copy import deepcopy
from datetime import UTC, datetime, timedelta
import os
from pathlib import Path
from zoneinfo import ZoneInfo

from homeassistant.core import callback
from homeassistant.helpers import device_registry as dr, issue_registry as ir
from homeassistant.util import dt as dt_util

from dev.simulation.forms import async_add_load, async_add_site
from dev.simulation.house import House

BERLIN = ZoneInfo("Europe/Berlin")
MINUTE, HOUR, DAY = timedelta(minutes=1), timedelta(hours=1), timedelta(days=1)
START = datetime(2026, 11, 9, 12, tzinfo=BERLIN).astimezone(UTC)
SHARED = Path(os.environ.get("SLOTWISE_SHARED", Path(__file__).parents[3] / "shared"))
PRICE = "sensor.price"


def at(clock, day=0):
    """Return a time of day in Berlin, `day` days after the start."""
    hour, minute = map(int, clock.split(":"))
    return (START.astimezone(BERLIN).replace(hour=hour, minute=minute) + day * DAY).astimezone(UTC)


def minutes(runs):
    """Return the total length of some runs."""
    return round(sum((end - start for start, end in runs), timedelta()) / MINUTE, 1)


def rounded(runs):
    """Round runs to the minute; timers fire a moment after they are due."""

    def nearest(moment):
        return (moment + MINUTE / 2).replace(second=0, microsecond=0)

    return [(nearest(start), nearest(end)) for start, end in runs]


class Home:
    def __init__(self, hass, freezer, storage):
        self.hass = hass
        self.freezer = freezer
        self.storage = storage
        self.house = House(hass)
        self._loop_time = (None, None, 0.0)
        hass.loop.time = self._steady_time
        # How often a timer has been due.
        self.wakes = 0
        self.entry = None
        self.errors_expected = False
        self._events = []
        hass.bus.async_listen("state_changed", self._record)

    def _steady_time(self):
        """Return the event loop's time, which follows the frozen clock but not its jumps."""
        frozen, error = self.freezer.time_to_freeze, self.house.clock_error
        if self._loop_time[:2] != (frozen, error):
            self._loop_time = frozen, error, (frozen - error).replace(tzinfo=UTC).timestamp()
        return self._loop_time[2]

    @callback
    def _record(self, event):
        old, new = event.data["old_state"], event.data["new_state"]
        fired = old and new and old.state not in ("unavailable", new.state)
        if fired and new.domain == "event" and new.attributes.get("event_type"):
            self._events.append(new)

    def event_attributes(self, entity_id):
        """Return the attributes of each event of an entity."""
        return [item.attributes for item in self._events if item.entity_id == entity_id]

    def events(self, name, kind=None):
        """Return the types of a load's events, or the attributes of those of one type."""
        found = self.event_attributes(f"event.{name}_activity")
        if kind is None:
            return [item["event_type"] for item in found]
        return [item for item in found if item["event_type"] == kind]

    def jump(self, moment):
        """Start at another time. Only for use before anything is set up."""
        self.freezer.move_to(moment)
        self.house.now = dt_util.utcnow()

    def prices(self, *special, usual=0.30, until=None):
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
            PRICE, usual, {"prices": listed, "unit_of_measurement": "EUR/kWh"}
        )

    async def site(self, *special, export=None, answers=None, **advanced):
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

    async def add(self, kind, name, *more, **answers):
        await self.house.async_start()
        load_id = await async_add_load(
            self.hass, self.entry, kind, {"name": name, **answers}, *more
        )
        await self.settle()
        return load_id

    async def edit(self, load_id, *more, **changes):
        """Change a load in its form, leaving the other answers as the form shows them."""
        flows = self.hass.config_entries.subentries
        result = await flows.async_init(
            (self.entry.entry_id, self.entry.subentries[load_id].subentry_type),
            context={"source": "reconfigure", "subentry_id": load_id},
        )
        for answers in (changes, *more):
            result = await flows.async_configure(result["flow_id"], filled(result, answers))
        await self.settle()
        return result

    async def settle(self):
        await self.hass.async_block_till_done()

    async def run(self, time):
        await self.until(self.house.true_time() + time)

    async def until(self, moment):
        """Move the clock from timer to timer, to just past a moment."""
        moment += timedelta(milliseconds=600)
        loop = self.hass.loop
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

    async def restart(self, down=timedelta()):
        """Stop Slotwise as a shutdown does, and start it again from what it stored."""
        for job in list(self.hass._shutdown_jobs):
            await self.hass.async_run_hass_job(job.job, *job.args)
        await self.hass.config_entries.async_unload(self.entry.entry_id)
        await self.run(down)
        await self.hass.config_entries.async_setup(self.entry.entry_id)
        await self.settle()

    async def crash(self, down=timedelta(), *, house_too=False, clock_error=timedelta()):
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

    def set_clock(self, error):
        """Make the host's clock jump, so that it is this far ahead of the true time."""
        self.house.advance()
        self.freezer.move_to(self.house.true_time() + error)
        self.house.clock_error = error

    @property
    def issues(self):
        """Slotwise's repair issues: the placeholders of each kind."""
        issues = ir.async_get(self.hass).issues.values()
        return {
            item.translation_key: item.translation_placeholders
            for item in issues
            if item.domain == "slotwise"
        }

    def state(self, entity_id):
        return self.hass.states.get(entity_id).state

    def number(self, entity_id):
        return float(self.state(entity_id))

    def status(self, name):
        state = self.hass.states.get(f"sensor.{name}_status")
        return state.state, state.attributes["reason"]

    def shortfall(self, name):
        return self.hass.states.get(f"sensor.{name}_status").attributes["shortfall"]

    def next_start(self, name):
        return dt_util.parse_datetime(self.state(f"sensor.{name}_next_start"))

    async def call(self, action, entity_id, **data):
        domain = entity_id.partition(".")[0]
        await self.hass.services.async_call(
            domain, action, {"entity_id": entity_id, **data}, blocking=True
        )
        await self.settle()

    def device_id(self, load_id):
        return (
            dr.async_get(self.hass)
            .async_get_device_by_identifier(("slotwise", load_id), self.entry.entry_id)
            .id
        )

    async def action(self, name, load_id=None, **data):
        if load_id is not None:
            data["device_id"] = self.device_id(load_id)
        await self.hass.services.async_call("slotwise", name, data, blocking=True)
        await self.settle()

    async def plan(self):
        return await self.hass.services.async_call(
            "slotwise", "get_plan", blocking=True, return_response=True
        )


def filled(result, changes=None):
    """Return what the frontend would send for a form, with some answers changed; None clears."""

    def shown(schema, changes):
        values = {}
        for marker, item in schema.schema.items():
            key = marker.schema
            if hasattr(item, "options") and hasattr(item, "schema"):
                values[key] = shown(item.schema, changes.get(key, {}))
            elif key in changes:
                values[key] = changes[key]
            elif marker.description:
                values[key] = marker.description["suggested_value"]
            elif callable(marker.default):
                values[key] = marker.default()
        return {key: value for key, value in values.items() if value is not None}

    return shown(result["data_schema"], changes or {})
