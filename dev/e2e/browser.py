"""A Chromium that is logged in to one instance, and can reach nothing else."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
import fcntl
import json
import os
from pathlib import Path
import shutil
import socket
import struct
import time
from typing import Any

from playwright.sync_api import Browser, ConsoleMessage, Page, Route, sync_playwright

from dev.demo.const import HOST
from dev.demo.instance import Instance
from dev.demo.serve import EMPTY_PNG

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {HOST}",
]
SIOCSIFFLAGS = 0x8914
IFF_UP = 0x1
STOCK_PICTURES = "https://demo.home-assistant.io/stub_config/"
TIMEOUT_MS = 60_000
# What the house does depends on the time of day, so each run is in a zone where it is past noon.
TIME_ZONE = f"Etc/GMT{datetime.now(UTC).hour - 12:+d}"


def isolate() -> None:
    """Leave this process only a loopback interface; Chromium probes for routes despite flags."""
    uid = os.getuid()
    gid = os.getgid()
    os.unshare(os.CLONE_NEWNET | (os.CLONE_NEWUSER if uid else 0))
    if uid:
        for name, text in (
            ("setgroups", "deny"),
            ("uid_map", f"0 {uid} 1"),
            ("gid_map", f"0 {gid} 1"),
        ):
            Path("/proc/self", name).write_text(text)
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sock:
        fcntl.ioctl(sock, SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", IFF_UP))


def _stay_local(route: Route) -> None:
    """Stand in for the pictures that Home Assistant's own card previews would fetch."""
    if route.request.url.startswith(STOCK_PICTURES):
        route.fulfill(body=EMPTY_PNG, content_type="image/png")
    else:
        route.abort()


class Visitor:
    """A browser that opens pages, and collects the errors of all of them."""

    def __init__(self, browser: Browser, instance: Instance) -> None:
        """Take a running browser."""
        self._browser = browser
        self._instance = instance
        self.errors: list[str] = []

    def open(self, width: int = 1280, height: int = 1000, **options: Any) -> Page:
        """Return a page in a profile of its own; `options` are those of a Playwright context."""
        url = self._instance.url
        context = self._browser.new_context(
            base_url=url,
            viewport={"width": width, "height": height},
            service_workers="block",
            **{"locale": "en-GB", "timezone_id": TIME_ZONE} | options,
        )
        context.set_default_timeout(TIMEOUT_MS)
        context.route(lambda address: not address.startswith(f"{url}/"), _stay_local)
        tokens = {
            "access_token": self._instance.token,
            "hassUrl": url,
            "clientId": f"{url}/",
            "expires": (time.time() + 86400) * 1000,
        }
        context.add_init_script(
            f"localStorage.setItem('hassTokens', {json.dumps(json.dumps(tokens))})"
        )
        page = context.new_page()
        page.on("console", self._on_console)
        page.on("pageerror", lambda error: self.errors.append(f"{error} {error.stack}"))
        return page

    def _on_console(self, message: ConsoleMessage) -> None:
        if message.type == "error":
            self.errors.append(f"{message.text} ({message.location['url']})")


@contextmanager
def visiting(instance: Instance) -> Iterator[Visitor]:
    """Start the system's Chromium."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        try:
            yield Visitor(browser, instance)
        finally:
            browser.close()
