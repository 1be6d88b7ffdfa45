"""Start the demo's Home Assistant, log in to it, and stop it again."""

import asyncio
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
import json
from pathlib import Path
import secrets
import socket
import subprocess
import sys
import time
from typing import Any
import urllib.parse
import urllib.request

import aiohttp

from .config import TIME_ZONE, DemoError, prepare
from .const import HOST, NEVER, READY
from .dashboard import add_dashboard

USERNAME = "demo"
START_TIMEOUT_S = 240
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Instance:
    """A running Home Assistant, and a small client for it."""

    def __init__(self, config: Path, port: int, process: subprocess.Popen[bytes]) -> None:
        """Read the login of an earlier start, if there was one."""
        self.config = config
        self.process = process
        self.url = f"http://{HOST}:{port}"
        self.token = self._kept("access_token")
        self.password = self._kept("password")

    def _kept(self, name: str) -> str:
        return path.read_text() if (path := self.config / name).exists() else ""

    def _keep(self, name: str, secret: str) -> None:
        (self.config / name).touch(0o600)
        (self.config / name).write_text(secret)

    def api(self, path: str, body: object = None, *, form: bool = False) -> Any:
        """Call the REST API."""
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        data = None
        if form and isinstance(body, Mapping):
            data = urllib.parse.urlencode(body).encode()
        elif body is not None:
            data = json.dumps(body).encode()
            headers["Content-Type"] = "application/json"
        with OPENER.open(
            urllib.request.Request(self.url + path, data, headers), timeout=60
        ) as response:
            return json.load(response)

    def wait_for(self, ready: Callable[[], object], what: str) -> None:
        """Poll until something is so."""
        deadline = time.monotonic() + START_TIMEOUT_S
        while time.monotonic() < deadline and self.process.poll() is None:
            with suppress(OSError):
                if ready():
                    return
            time.sleep(0.25)
        raise DemoError(f"Gave up waiting for {what}; see {self.config / 'console.log'}")

    def onboard(self) -> None:
        """Create the user, and a token that outlasts the half hour of a login's."""
        self.wait_for(lambda: self.api("/api/onboarding"), "Home Assistant")
        self.password = secrets.token_urlsafe(9)
        client = {"client_id": f"{self.url}/"}
        user = {"name": "Demo", "username": USERNAME, "password": self.password, "language": "en"}
        code = self.api("/api/onboarding/users", client | user)["auth_code"]
        grant = {"grant_type": "authorization_code", "code": code}
        self.token = self.api("/auth/token", client | grant, form=True)["access_token"]
        self.api("/api/onboarding/integration", client | {"redirect_uri": f"{self.url}/"})
        self.token = self.command("auth/long_lived_access_token", client_name="Demo", lifespan=365)
        self._keep("password", self.password)

    def publish_token(self) -> None:
        """Write the bearer token, as the sign that all is ready."""
        self._keep("access_token", self.token)

    def command(self, kind: str, **fields: object) -> Any:
        """Send one websocket command."""

        async def send() -> Any:
            # aiohttp's default resolver opens DNS sockets.
            connector = aiohttp.TCPConnector(resolver=aiohttp.ThreadedResolver())
            async with (
                aiohttp.ClientSession(connector=connector) as session,
                session.ws_connect(f"{self.url}/api/websocket") as websocket,
            ):
                await websocket.receive_json()
                await websocket.send_json({"type": "auth", "access_token": self.token})
                await websocket.receive_json()
                await websocket.send_json({"id": 1, "type": kind, **fields})
                answer = await websocket.receive_json()
            if not answer["success"]:
                raise DemoError(f"{kind} failed: {answer['error']['message']}")
            return answer["result"]

        # In a thread, since a browser's driver may be running a loop in this one.
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(asyncio.run, send()).result()


def start(config: Path) -> subprocess.Popen[bytes]:
    """Start Home Assistant, without waiting for it."""
    with (config / "console.log").open("a") as log:
        command = [sys.executable, "-m", "dev.demo.serve", str(config)]
        return subprocess.Popen(command, stdout=log, stderr=subprocess.STDOUT)


def stop(process: subprocess.Popen[bytes]) -> None:
    """Let Home Assistant shut down, and kill it if it does not."""
    process.terminate()
    try:
        process.wait(60)
    except subprocess.TimeoutExpired:
        process.kill()


@contextmanager
def running(
    config: Path, port: int, house: Mapping[str, object], time_zone: str = TIME_ZONE
) -> Iterator[Instance]:
    """Yield a started, logged-in Home Assistant that listens on loopback only."""
    with socket.socket() as probe:
        if probe.connect_ex((HOST, port)) == 0:
            raise DemoError(f"Port {port} is in use; choose another with --port")
    prepare(config, port, house, time_zone)
    (config / "console.log").unlink(missing_ok=True)
    instance = Instance(config, port, start(config))
    try:
        if not instance.token:
            instance.onboard()
        instance.wait_for(lambda: instance.api("/api/config")["state"] == "RUNNING", "the start")
        info = instance.api("/api/config")
        if (
            info["recovery_mode"]
            or NEVER & {*info["components"]}
            or "simulated_house" not in info["components"]
        ):
            raise DemoError(
                f"Home Assistant did not start as planned; see {config / 'console.log'}"
            )
        if house["configure"]:
            instance.wait_for(lambda: instance.api(f"/api/states/{READY}"), "Slotwise")
            add_dashboard(instance)
        instance.publish_token()
        yield instance
    finally:
        stop(instance.process)
