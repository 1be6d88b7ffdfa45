"""The form for a limit that varies, or that holds only for some loads."""

from dataclasses import replace
from typing import Any

from homeassistant.config_entries import SubentryFlowResult

from ..const import CONF_EXPORT, CONF_IMPORT
from ..devices.power_number import NUMBERS
from ..grid.limits import LimitSettings
from ..helpers.states import known_state, read_kw
from ..loads import CONTROLLERS
from ..sources.bill.model import EXPORT, IMPORT
from .form import Answers, Field, Form, FormError
from .loads.base import LoadFlow
from .loads.fields import NAME
from .loads.steps import Steps
from .pickers import entity, is_power
from .selectors import choice, number
from .tariff import price_box
from .when import PERIODS, check_when, date_fields, signal_fields

SIGNALS = ("binary_sensor", "input_boolean", "switch")


class LimitFlow(LoadFlow[LimitSettings]):
    """A limit is no load: it has no device, and only constrains the plan and the commands."""

    settings_type = LimitSettings
    _warned = False

    def steps(self, answers: Answers) -> Steps:
        """Ask how much, for whom, and when."""
        fields = [
            NAME,
            Field("direction", choice("direction", [IMPORT, EXPORT]), IMPORT),
            Field("limit_kw", number(0, 10_000, "kW"), optional=True),
            Field("limit_entity", entity(["sensor", *NUMBERS], fits=is_power), optional=True),
            *(
                replace(item, optional=True)
                for item in self.other_load_field("members", *CONTROLLERS, multiple=True)
            ),
            PERIODS,
            Field("active_entity", entity(SIGNALS), optional=True),
        ]
        sections = {"dates": date_fields(self.hass), "signals": signal_fields(price_box(self.hass))}
        return {"user": Form(fields, sections)}

    def check(self, settings: LimitSettings) -> None:
        """Check that it has a value, and that it can be kept."""
        entity_id = settings.limit_entity
        if settings.limit_kw is None and entity_id is None:
            raise FormError("limit_kw", "no_limit_value")
        if known_state(self.hass, entity_id) and read_kw(self.hass, entity_id) is None:
            raise FormError("limit_entity", "no_power", entity=str(entity_id))
        config = self._get_entry().data
        has_market = any("entity_id" in config[key] for key in (CONF_IMPORT, CONF_EXPORT))
        check_when(self.hass, settings.when, has_market=has_market)
        present = {other.subentry_id for other in self.others}
        had = self.before.get("members")
        if had and not (settings.members or present & {*had} or self._warned):
            self._warned = True
            raise FormError("limit_kw", "members_are_gone")
        if settings.direction == EXPORT and settings.members:
            raise FormError("members", "export_is_for_the_site")

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Leave out members that have been removed."""
        present = {other.subentry_id for other in self.others}
        return stored | {"members": [item for item in stored.get("members", ()) if item in present]}

    async def async_next(self) -> SubentryFlowResult:
        """Store it; it has no plan of its own to show."""
        return await self.async_step_save()
