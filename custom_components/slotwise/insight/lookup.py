"""The devices and entities of the site and its loads, and who may use them."""

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..const import DOMAIN
from ..coordinator import Coordinator


def entity_id_of(hass: HomeAssistant, platform: Platform, owner_id: str, key: str) -> str | None:
    """Return an entity of the site or of a load, whatever the user has renamed it to."""
    return er.async_get(hass).async_get_entity_id(platform, DOMAIN, f"{owner_id}_{key}")


def device_id_of(coordinator: Coordinator, load_id: str) -> str | None:
    """Return a load's device."""
    registry = dr.async_get(coordinator.hass)
    entry_id = coordinator.entry.entry_id
    device = registry.async_get_device_by_identifier((DOMAIN, load_id), entry_id)
    return device.id if device else None


def may(user: User, policy: str, entity_id: str | None) -> bool:
    """Tell whether a user may read or control an entity."""
    permissions = user.permissions
    if entity_id is None:
        return permissions.access_all_entities(policy)
    return permissions.check_entity(entity_id, policy)


def may_see_site(coordinator: Coordinator, user: User) -> bool:
    """Let the site's calendar stand for its plan."""
    entry_id = coordinator.entry.entry_id
    calendar = entity_id_of(coordinator.hass, Platform.CALENDAR, entry_id, "schedule")
    return may(user, POLICY_READ, calendar)
