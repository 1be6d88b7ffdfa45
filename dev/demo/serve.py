"""Home Assistant, with the defaults that reach beyond loopback switched off."""

from base64 import b64decode
import sys
from typing import Any

from .const import HOST, NEVER

EMPTY_PNG = b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAAC0lEQVR4nGNgAAIAAAUAAXpeqz8AAAAASUVORK5CYII="
)


def _loopback_only(event: str, args: tuple[Any, ...]) -> None:
    if event in ("socket.bind", "socket.connect", "socket.sendto"):
        address = args[1]
        if isinstance(address, tuple) and address[0] not in (HOST, "::1"):
            raise PermissionError(f"The demo refuses {event} for {address}")
    elif event == "socket.getaddrinfo" and args[0] not in (None, HOST, "::1", "localhost"):
        raise PermissionError(f"The demo refuses to look up {args[0]}")


async def _empty_image(*_: object, **__: object) -> bytes:
    return EMPTY_PNG


def _no_client(*_: object) -> None:
    raise RuntimeError("Outbound HTTP is off in the demo")


def main(config_dir: str) -> int:
    """Run Home Assistant until it is stopped."""
    sys.addaudithook(_loopback_only)
    # Imported only now, so that nothing opens a socket ahead of the hook.
    from homeassistant import __main__ as hass_main, bootstrap  # noqa: PLC0415
    from homeassistant.components import brands  # noqa: PLC0415
    from homeassistant.components.network import util as network_util  # noqa: PLC0415
    from homeassistant.helpers import aiohttp_client  # noqa: PLC0415

    bootstrap.DEFAULT_INTEGRATIONS -= NEVER
    bootstrap.DEFAULT_INTEGRATIONS_RECOVERY_MODE -= NEVER
    for owner, name, stub in (
        # Connects a UDP socket to a public address, to learn its own.
        (network_util, "async_get_source_ip", lambda _: HOST),
        # Fetches missing icons from a CDN.
        (brands._BrandsBaseView, "_fetch_and_cache", _empty_image),
        # Opens mDNS and DNS sockets for the shared HTTP client.
        (aiohttp_client, "_async_make_resolver", _no_client),
    ):
        setattr(owner, name, stub)
    sys.argv = ["hass", "--config", config_dir, "--skip-pip", "--log-no-color"]
    return hass_main.main()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
