"""Registers the forms. The version covers the site's data and that of its loads."""

from homeassistant.config_entries import ConfigEntry, ConfigSubentryFlow
from homeassistant.core import callback

from .const import DOMAIN
from .flows import LOAD_FLOWS
from .flows.site import SiteFlow


class SlotwiseConfigFlow(SiteFlow, domain=DOMAIN):
    """One entry is the site; each load is a subentry."""

    VERSION = 1
    MINOR_VERSION = 1

    @classmethod
    @callback
    def async_get_supported_subentry_types(
        cls, config_entry: ConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        """Offer every kind of load."""
        return dict(LOAD_FLOWS)
