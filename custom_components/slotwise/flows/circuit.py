"""The form for loads that share a fuse, or exclude each other."""

from typing import Any

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.helpers import selector as sel

from ..grid.circuits import CircuitSettings
from ..loads import CONTROLLERS
from .form import Answers, Field, Form, FormError
from .loads.base import LoadFlow
from .loads.fields import NAME
from .loads.steps import Steps
from .selectors import number

KINDS = [kind for kind, controller in CONTROLLERS.items() if not controller.balances_grid]


class CircuitFlow(LoadFlow[CircuitSettings]):
    """A circuit is no load: it has no device, and only constrains the plan."""

    settings_type = CircuitSettings

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Ask, if there are loads to choose from."""
        loads = [other for other in self.others if other.subentry_type in KINDS]
        if len(loads) < 2:
            return self.async_abort(reason="too_few_loads")
        return await super().async_step_user(user_input)

    def steps(self, answers: Answers) -> Steps:
        """Ask for the loads and the rule."""
        fields = [
            NAME,
            *self.other_load_field("members", *KINDS, multiple=True),
            Field("limit_kw", number(0.1, 10_000, "kW"), optional=True),
            Field("exclusive", sel.BooleanSelector(), CircuitSettings.exclusive),
        ]
        return {"user": Form(fields)}

    async def async_next(self) -> SubentryFlowResult:
        """Store it; it has no plan of its own to show."""
        return await self.async_step_save()

    def check(self, settings: CircuitSettings) -> None:
        """Check that there is a rule, and that each member can still run."""
        if len(settings.members) < 2:
            raise FormError("members", "too_few_members")
        if settings.limit_kw is None and not settings.exclusive:
            raise FormError("limit_kw", "no_rule")
        # The site may be disabled, and then its loads' powers are not known.
        data = getattr(self._get_entry(), "runtime_data", None)
        if data is None or settings.limit_kw is None:
            return
        for load in filter(None, map(data.loads.controller, settings.members)):
            least_kw = min((kw for kw in load.draws_kw if kw), default=0)
            if least_kw > settings.limit_kw:
                power = f"{least_kw:.3g}"
                raise FormError("limit_kw", "member_too_large", name=load.name, power=power)

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Leave out members that have been removed."""
        present = {other.subentry_id for other in self.others}
        return stored | {"members": [member for member in stored["members"] if member in present]}
