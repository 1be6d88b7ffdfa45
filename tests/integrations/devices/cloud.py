"""The far end of a real integration's connection. Only the transport is replaced."""

import asyncio
from contextlib import suppress
from dataclasses import dataclass, field
import json
import logging
import time

import aiohttp
from homeassistant.components.application_credentials import (
    ClientCredential,
    async_import_client_credential,
)
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
import httpx
import jwt
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry
from pytest_homeassistant_custom_component.test_util.aiohttp import AiohttpClientMockResponse
import requests
from yarl import URL

from dev.simulation.house import Device

YEAR_S = 365 * 86400


@dataclass
class Reply:
    """An answer that is more than JSON with the status 200."""

    body: object = None
    status: int = 200
    headers: dict = field(default_factory=dict)
    stream: asyncio.StreamReader | None = None

    @property
    def content(self):
        if self.body is None or isinstance(self.body, bytes):
            return self.body or b""
        return json.dumps(self.body).encode()


def signed(**claims):
    """Return a token whose signature nobody checks."""
    return jwt.encode({"exp": int(time.time()) + YEAR_S, **claims}, "k" * 32)


class Cloud(Device):
    """A vendor's server, or a device's own. It lives in the simulated house."""

    domain: str
    # The client library, if it blocks and so runs in threads.
    blocking_library = None
    # The library's logger, if it takes a refused command for an error.
    loud_logger = None

    def __init__(self, home):
        super().__init__(home.house)
        self.home = home
        self.entry = None
        self.requests = 0
        self._stream = None
        self._pushed = None

    def answer(self, method, path, body):
        """Return JSON or a Reply. `path` has the query too."""
        raise NotImplementedError

    async def set_up(self):
        """Load the integration, with `load` or `load_with_oauth`."""
        raise NotImplementedError

    async def tear_down(self):
        await self.home.hass.config_entries.async_unload(self.entry.entry_id)

    async def load(self, data, **entry):
        self.entry = MockConfigEntry(domain=self.domain, data=data, **entry)
        self.entry.add_to_hass(self.home.hass)
        await self.home.hass.config_entries.async_setup(self.entry.entry_id)
        await self.home.settle()
        assert self.entry.state is ConfigEntryState.LOADED, self.entry.reason

    async def load_with_oauth(self, token, data=None, **entry):
        hass = self.home.hass
        await async_setup_component(hass, "application_credentials", {})
        credential = ClientCredential("client", "secret")
        await async_import_client_credential(hass, self.domain, credential, self.domain)
        lasting = {"access_token": "a", "refresh_token": "r", "expires_at": time.time() + YEAR_S}
        data = {"auth_implementation": self.domain, "token": lasting | token, **(data or {})}
        await self.load(data, **entry)

    def entity(self, domain):
        """Return the registry's entry for the first of its entities in a domain."""
        entries = er.async_entries_for_config_entry(
            er.async_get(self.home.hass), self.entry.entry_id
        )
        return next(entry for entry in entries if entry.domain == domain)

    @property
    def device_id(self):
        return self.entity("sensor").device_id

    def open_stream(self):
        """Answer a request for server-sent events."""
        self._stream = asyncio.StreamReader()
        return Reply(headers={"content-type": "text/event-stream"}, stream=self._stream)

    def events(self):
        """Return the server-sent events that tell the present state."""
        return ""

    def push(self, text):
        if self._stream is not None:
            self._stream.feed_data(text.encode())

    def settle(self):
        if self._stream is not None and (events := self.events()) != self._pushed:
            self._pushed = events
            self.push(events)

    def take(self, method, url, body):
        """Take a request from any of the transports."""
        self.requests += 1
        if isinstance(body, str | bytes):
            with suppress(ValueError):
                body = json.loads(body)
        self.house.advance()
        reply = self.answer(method.upper(), URL(str(url)).path_qs, body)
        if method.upper() != "GET":
            self.house.publish()
        if not isinstance(reply, Reply):
            reply = Reply(reply)
        reply.headers.setdefault("content-type", "application/json")
        return reply


class AiohttpResponse(AiohttpClientMockResponse):
    def __init__(self, method, url, reply):
        super().__init__(method, URL(url), reply.status, reply.content, headers=reply.headers)
        self.ok = reply.status < 400
        self.closed = False
        self._stream = reply.stream

    @property
    def content(self):
        return self._stream


class HttpxStream(httpx.AsyncByteStream):
    def __init__(self, stream):
        self._stream = stream

    def __aiter__(self):
        return aiter(self._stream)


def replace_transports(cloud, monkeypatch):
    async def by_aiohttp(session, method, url, *, data=None, json=None, **_):
        return AiohttpResponse(method, url, cloud.take(method, url, data or json))

    async def by_httpx(transport, request):
        reply = cloud.take(request.method, request.url, request.content)
        if reply.stream is None:
            return httpx.Response(reply.status, headers=reply.headers, content=reply.content)
        return httpx.Response(reply.status, headers=reply.headers, stream=HttpxStream(reply.stream))

    def by_requests(adapter, request, **_):
        reply = cloud.take(request.method, request.url, request.body)
        response = requests.Response()
        response.request = request
        response.status_code = reply.status
        response.headers.update(reply.headers)
        response.encoding = "utf-8"
        response._content = reply.content
        return response

    monkeypatch.setattr(aiohttp.ClientSession, "_request", by_aiohttp)
    monkeypatch.setattr(httpx.AsyncHTTPTransport, "handle_async_request", by_httpx)
    monkeypatch.setattr(requests.adapters.HTTPAdapter, "send", by_requests)


def keep_in_step(cloud, monkeypatch):
    """Keep the clock from moving on while the integration works in the background."""
    hass = cloud.home.hass
    in_thread = hass.async_add_executor_job
    settle = cloud.home.settle

    def at_once(target, *args):
        module = getattr(target, "__module__", None) or ""
        if not {cloud.domain, cloud.blocking_library} & {*module.split(".")}:
            return in_thread(target, *args)
        future = hass.loop.create_future()
        try:
            future.set_result(target(*args))
        except Exception as err:  # noqa: BLE001 - the caller gets it, as from a thread
            future.set_exception(err)
        return future

    async def settle_fully():
        await settle()
        while hass.loop._ready:
            await settle()

    if cloud.blocking_library:
        monkeypatch.setattr(hass, "async_add_executor_job", at_once)
    monkeypatch.setattr(cloud.home, "settle", settle_fully)


@pytest.fixture
async def connect(home, monkeypatch):
    """Give a function that loads the real integration of one Cloud, and returns that."""
    connected = []

    async def connect(cloud):
        replace_transports(cloud, monkeypatch)
        keep_in_step(cloud, monkeypatch)
        if cloud.loud_logger:
            monkeypatch.setattr(logging.getLogger(cloud.loud_logger), "disabled", True)
        await cloud.set_up()
        connected.append(cloud)
        return cloud

    yield connect
    for entry in home.hass.config_entries.async_loaded_entries("slotwise"):
        await home.hass.config_entries.async_unload(entry.entry_id)
    for cloud in connected:
        await cloud.tear_down()
