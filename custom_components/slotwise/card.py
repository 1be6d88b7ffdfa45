"""Serve the dashboard card, and have every browser load it."""

from hashlib import sha256
from pathlib import Path

from homeassistant.components import frontend, http
from homeassistant.core import HomeAssistant

from .const import DOMAIN

BUNDLE = Path(__file__).parent / "frontend" / "slotwise-card.js"
URL = f"/{DOMAIN}/{BUNDLE.name}"


async def async_register_card(hass: HomeAssistant) -> None:
    """Put a digest in the address, so that browsers can cache the card until it changes."""
    if frontend.DOMAIN not in hass.config.components:
        return
    content = await hass.async_add_executor_job(BUNDLE.read_bytes)
    # The oldest supported release has this class, but does not list it as exported.
    path = http.StaticPathConfig(URL, str(BUNDLE), True)  # type: ignore[attr-defined]
    await hass.http.async_register_static_paths([path])
    frontend.add_extra_js_url(hass, f"{URL}?v={sha256(content).hexdigest()[:12]}")
