"""Serve the bundle with the card and the panel, and put the panel in the sidebar."""

from hashlib import sha256
from pathlib import Path

from homeassistant.components import frontend, http
from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN

BUNDLE = Path(__file__).parent / "frontend" / "slotwise-card.js"
URL = f"/{DOMAIN}/{BUNDLE.name}"
MODULE_URL: HassKey[str] = HassKey(f"{DOMAIN}_module_url")


async def async_register_card(hass: HomeAssistant) -> None:
    """Put a digest in the address, so that browsers can cache the card until it changes."""
    if frontend.DOMAIN not in hass.config.components:
        return
    content = await hass.async_add_executor_job(BUNDLE.read_bytes)
    # The oldest supported release has this class, but does not list it as exported.
    path = http.StaticPathConfig(URL, str(BUNDLE), True)  # type: ignore[attr-defined]
    await hass.http.async_register_static_paths([path])
    hass.data[MODULE_URL] = f"{URL}?v={sha256(content).hexdigest()[:12]}"
    frontend.add_extra_js_url(hass, hass.data[MODULE_URL])


def show_panel(hass: HomeAssistant, *, in_sidebar: bool) -> None:
    """Serve the panel at /slotwise. It outlasts a reload, so that an open page stays."""
    if MODULE_URL not in hass.data:
        return
    element = {"name": "slotwise-panel", "module_url": hass.data[MODULE_URL]}
    frontend.async_register_built_in_panel(
        hass,
        "custom",
        sidebar_title="Slotwise" if in_sidebar else None,
        sidebar_icon="mdi:chart-timeline",
        frontend_url_path=DOMAIN,
        config={"_panel_custom": element},
        update=True,
    )


def remove_panel(hass: HomeAssistant) -> None:
    """Take the panel away with the site."""
    if MODULE_URL in hass.data:
        frontend.async_remove_panel(hass, DOMAIN, warn_if_unknown=False)
