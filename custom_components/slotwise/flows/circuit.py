"""The form for loads that share a fuse, or exclude each other."""

from typing import Any

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.helpers import selector as sel

from ..loads import CONTROLLERS
from .form import Field, Form, FormError, number
from .loads.base import NAME, LoadFlow

KINDS = [kind for kind, controller in CONTROLLERS.items() if controller.consumes]


class CircuitFlow(LoadFlow):
    """A circuit is no load: it has no device, and only constrains the plan."""

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Ask, if there are loads to choose from."""
        if sum(other.subentry_type in KINDS for other in self.others) < 2:
            return self.async_abort(reason="too_few_loads")
        return await super().async_step_user(user_input)

    def form(self) -> Form:
        """Ask for the loads and the rule."""
        return Form(
            [
                NAME,
                *self.other_load_field("members", *KINDS, multiple=True),
                Field("limit_kw", number(0.1, 10_000, "kW"), optional=True),
                Field("exclusive", sel.BooleanSelector(), False),
            ]
        )

    def to_stored(self, answers: dict[str, Any]) -> dict[str, Any]:
        """Check that there is a rule, and that each member can still run."""
        if len(answers.get("members", ())) < 2:
            raise FormError("members", "too_few_members")
        if "limit_kw" not in answers and not answers["exclusive"]:
            raise FormError("limit_kw", "no_rule")
        site = getattr(self._get_entry(), "runtime_data", None)
        for load in filter(
            None, (site and site.controller(member) for member in answers["members"])
        ):
            least_kw = min((kw for kw in load.draws_kw if kw), default=0)
            if least_kw > answers.get("limit_kw", least_kw):
                raise FormError(
                    "limit_kw", "member_too_large", name=load.name, power=f"{least_kw:.3g}"
                )
        return answers

    def to_answers(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Leave out members that have been removed."""
        present = {other.subentry_id for other in self.others}
        return stored | {"members": [member for member in stored["members"] if member in present]}
