"""Answer real integrations' requests with made-up days, and set Slotwise up on them."""

from datetime import date, datetime, time
import re

from homeassistant.components.application_credentials import (
    ClientCredential,
    async_import_client_credential,
)
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import __version__
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import MockConfigEntry
from pytest_homeassistant_custom_component.test_util.aiohttp import AiohttpClientMockResponse

from dev.simulation.host import BERLIN, DAY, HOUR, MINUTE, at
from tests.flows.test_site import column
from tests.sources.providers import use_prices

QUARTER = 15 * MINUTE
RELEASE = tuple(int(part) for part in __version__.split(".")[:2])
JSON = {"Content-Type": "application/json"}


class Response(AiohttpClientMockResponse):
    """With what some libraries read, and the test plugin's response lacks."""

    closed = False

    @property
    def ok(self):
        return self.status < 400


def serve(aioclient_mock, pattern, answer, method="get", headers=JSON):
    """Reply with `answer(url, body)`: a status, bytes, or anything else as JSON."""

    async def reply(method, url, body):
        given = answer(url, body)
        kind = {int: "status", bytes: "response"}.get(type(given), "json")
        return Response(method, url, headers=headers, **{kind: given})

    aioclient_mock.request(method, re.compile(pattern), side_effect=reply)


async def load(home, domain, data=None, **more):
    entry = MockConfigEntry(domain=domain, data=data or {}, **more)
    entry.add_to_hass(home.hass)
    await home.hass.config_entries.async_setup(entry.entry_id)
    await home.settle()
    assert entry.state is ConfigEntryState.LOADED, entry.reason
    return entry


async def signed_in(home, domain):
    """Return an entry's data after OAuth, with a token that outlasts the test."""
    await async_setup_component(home.hass, "application_credentials", {})
    await async_import_client_credential(home.hass, domain, ClientCredential("id", "word"), domain)
    token = {"access_token": "a", "refresh_token": "r", "expires_at": at("12:00", 30).timestamp()}
    return {"auth_implementation": domain, "token": token}


def entity_of(home, entry, ending):
    """Return the entity whose unique id ends so."""
    entries = er.async_entries_for_config_entry(er.async_get(home.hass), entry.entry_id)
    (found,) = (item.entity_id for item in entries if item.unique_id.endswith(ending))
    return found


def price_at(start):
    """Make the price tell the hour: 0.18 at 18:00."""
    return start.astimezone(BERLIN).hour / 100


def market_day(day, step=QUARTER):
    """Return the starts of a day's periods, once they are published at 13:00 the day before."""
    day = date.fromisoformat(day) if isinstance(day, str) else day
    midnight = dt_util.as_utc(datetime.combine(day, time(), BERLIN))
    if dt_util.utcnow() < midnight - 11 * HOUR:
        return []
    return [midnight + n * step for n in range(DAY // step)]


def both_days(step=QUARTER):
    today = dt_util.now().date()
    return market_day(today, step) + market_day(today + DAY, step)


def utc_text(moment):
    return f"{moment:%Y-%m-%dT%H:%M:%SZ}"


def count_calls(home, domain):
    """Return a list that grows with each call of an integration's actions."""
    calls = []

    async def note(event):
        if event.data["domain"] == domain:
            calls.append(event.data["service_data"])

    home.hass.bus.async_listen("call_service", note)
    return calls


async def check_each_day_is_asked_for_once(home, entity_id, most_calls=3):
    calls = count_calls(home, er.async_get(home.hass).async_get(entity_id).platform)
    plan = await use_prices(home, entity_id)
    moments = at("18:00"), at("05:00", 1)
    assert column(plan, "import_price", *moments) == [0.18, 0.05]
    assert column(plan, "estimated", *moments) == [False, True]
    assert "prices until 2026-11-10 00:00, 0.12 to 0.23 EUR/kWh" in home.summary
    await home.until(at("13:30"))
    await home.restart()
    await home.until(at("14:15"))
    plan = await home.plan()
    assert column(plan, "import_price", *moments) == [0.18, 0.05]
    assert column(plan, "estimated", *moments) == [False, False]
    # Today; tomorrow too early at 12:59; tomorrow.
    assert 3 <= len(calls) <= most_calls
    assert home.issues == {}
