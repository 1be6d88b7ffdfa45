"""Find the preset of the integration that an entity belongs to."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from .presets import PRESETS
from .presets.preset import Preset

NOTHING_KNOWN = Preset()


def preset_of(hass: HomeAssistant, entity_id: str | None) -> Preset:
    """Return what is known of an entity's integration, however the load was added."""
    entry = er.async_get(hass).async_get(entity_id or "")
    return PRESETS.get(entry.platform, NOTHING_KNOWN) if entry else NOTHING_KNOWN
