"""The checks that the forms of several kinds of load share."""

from collections.abc import Sequence
from datetime import time

from homeassistant.config_entries import ConfigSubentry, ConfigSubentryFlow
from homeassistant.const import CONF_NAME
from homeassistant.helpers import config_validation as cv, entity_registry as er
import voluptuous as vol

from ...const import CONF_CONTROL, CONF_GRID_POWER, CONF_IMPORT_LIMIT_KW, CONF_SLOT_MINUTES, DOMAIN
from ...devices.on_off import SELECTS, SWITCHES
from ...devices.settings import Actions, OnOffSettings
from ...helpers.serialize import decode
from ...helpers.states import known_state, read_number
from ...helpers.wiring import Wiring
from ...loads import CONTROLLERS
from ...loads.controller import Controller
from ...loads.settings import ExtraSettings
from ..form import FormError
from ..pickers import may_be_level
from ..times import usable_minutes


class LoadChecks(ConfigSubentryFlow):
    """Checks against the site, its other loads and the entities. Each raises FormError."""

    @property
    def others(self) -> list[ConfigSubentry]:
        """The site's other loads."""
        own_id = self.context.get("subentry_id")
        return [
            item for item in self._get_entry().subentries.values() if item.subentry_id != own_id
        ]

    @property
    def partners(self) -> list[ConfigSubentry]:
        """The loads with which this one may share its controls."""
        return []

    @property
    def wiring(self) -> Wiring:
        """The site's phases and voltage."""
        return Wiring.of(self._get_entry().data)

    def check_name(self, name: str) -> str:
        """Return the name, if it is one and is free."""
        if not (name := name.strip()):
            raise FormError(CONF_NAME, "no_name")
        if any(other.title.casefold() == name.casefold() for other in self.others):
            raise FormError(CONF_NAME, "name_in_use")
        return name

    def check_free(self, field_key: str, entity_id: str | None) -> None:
        """Refuse an entity that is disabled, another load's or Slotwise's own."""
        if entity_id is None:
            return
        registered = er.async_get(self.hass).async_get(entity_id)
        if registered is not None and registered.platform == DOMAIN:
            raise FormError(field_key, "own_entity", entity=entity_id)
        if registered is not None and registered.disabled:
            raise FormError(field_key, "entity_disabled", entity=entity_id)
        for other in self.others:
            kind = CONTROLLERS.get(other.subentry_type)
            if kind and entity_id in _driven_entities(kind, other) and other not in self.partners:
                raise FormError(field_key, "entity_in_use", entity=entity_id)

    def check_control(self, settings: OnOffSettings, *, stops: bool) -> None:
        """Check that there is one whole way to start the load, and to stop it if need be."""
        self.check_free(CONF_CONTROL, settings.control_entity)
        self.check_free("stop_entity", settings.stop_entity)
        domain = settings.control_domain
        if domain and settings.start_actions is not None:
            raise FormError("start_actions", "two_ways")
        if domain in SELECTS:
            self._check_options(settings, stops=stops)
        elif stops and domain not in SWITCHES:
            can_stop = settings.stop_entity is not None or settings.stop_actions is not None
            if settings.can_be_started != can_stop:
                raise FormError("stop_actions", "start_and_stop")
        self.check_actions("start_actions", settings.start_actions)
        self.check_actions("stop_actions", settings.stop_actions)
        self.check_states("running_states", settings.status_entity, settings.running_states)

    def _check_options(self, settings: OnOffSettings, *, stops: bool) -> None:
        state = known_state(self.hass, settings.control_entity)
        options = state.attributes.get("options") if state else None
        for key, option, needed in (
            ("on_option", settings.on_option, True),
            ("off_option", settings.off_option, stops),
            ("release_option", settings.release_option, False),
        ):
            missing = needed and option is None
            unknown = option is not None and options and option not in options
            if missing or unknown:
                raise FormError(key, "unknown_option", options=", ".join(options or "?"))

    def check_actions(self, field_key: str, actions: Actions) -> None:
        """Refuse a sequence of actions that is malformed."""
        if actions is None:
            return
        try:
            cv.SCRIPT_SCHEMA(actions)
        except vol.Invalid as err:
            raise FormError(field_key, "bad_actions", detail=str(err)) from err

    def check_soc(self, entity_id: str, field_key: str = "level_entity") -> None:
        """Refuse a sensor for the state of charge that shows no percentage."""
        state = known_state(self.hass, entity_id)
        soc_pct = read_number(self.hass, entity_id)
        if state and (soc_pct is None or not 0 <= soc_pct <= 100 or not may_be_level(state)):
            raise FormError(field_key, "not_a_level", entity=entity_id)

    def check_extras(self, settings: ExtraSettings, amount_key: str, amount: float | None) -> None:
        """Insist on an amount with its price, and on a meter for following the surplus."""
        if (amount is None) != (settings.extra_price is None):
            raise FormError(amount_key, "amount_and_price")
        if settings.follow_surplus and CONF_GRID_POWER not in self._get_entry().data:
            raise FormError("follow_surplus", "no_grid_meter")

    def check_states(self, field_key: str, entity_id: str | None, states: Sequence[str]) -> None:
        """Insist on knowing what the values of a status sensor mean."""
        if entity_id is not None and entity_id.startswith("sensor.") and not states:
            raise FormError(field_key, "no_states", entity=entity_id)

    def check_power(self, field_key: str, power_kw: float) -> None:
        """Refuse a power that could never be switched on; it is often watts typed as kW."""
        limit_kw = self._get_entry().data.get(CONF_IMPORT_LIMIT_KW)
        if limit_kw is not None and power_kw > limit_kw:
            raise FormError(
                field_key, "above_limit", power=f"{power_kw:.3g}", limit=f"{limit_kw:g}"
            )

    def check_fits(self, field_key: str, minutes: float, start: time, end: time) -> None:
        """Refuse a time that is zero, or longer than the whole slots of its window."""
        if minutes < 1:
            raise FormError(field_key, "no_duration")
        usable = usable_minutes(start, end, self._get_entry().data[CONF_SLOT_MINUTES])
        if minutes > usable:
            raise FormError(
                field_key, "window_too_short", needed=f"{minutes:g}", usable=str(usable)
            )


def _driven_entities(kind: type[Controller], subentry: ConfigSubentry) -> list[str]:
    """Return the entities that a load drives; none, if its settings are damaged."""
    try:
        return decode(kind.settings_type, subentry.data).driven_entities
    except ValueError:
        return []
