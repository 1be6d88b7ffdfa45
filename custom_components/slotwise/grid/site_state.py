"""What the parts of a running site share."""

from dataclasses import dataclass, field

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.dispatcher import async_dispatcher_send

from ..active_plan import ActivePlan
from ..const import DOMAIN
from ..helpers.clock import Clock
from ..loads.runner import Runner
from ..sources.bill.contract import Contract
from ..sources.bill.signals import Signals


@dataclass(kw_only=True)
class SiteState:
    """The site's clock, its runners and the plan in force."""

    hass: HomeAssistant
    entry: ConfigEntry
    clock: Clock
    runners: dict[str, Runner] = field(default_factory=dict)
    # Those of removed or edited loads, until their devices have been handed back.
    leaving: list[Runner] = field(default_factory=list)
    active_plan: ActivePlan | None = None
    # The bill's parts, and what tells when they hold. Both are made anew with the sources.
    contract: Contract = field(default_factory=Contract)
    signals: Signals = field(init=False)

    def __post_init__(self) -> None:
        """Start with no conditions."""
        self.signals = Signals(self.hass)

    @property
    def all_runners(self) -> list[Runner]:
        """The loads' runners, and those that only hand devices back."""
        return [*self.runners.values(), *self.leaving]

    def signal(self, subject: str) -> str:
        """Name a dispatcher signal: `site`, `loads`, `plan`, `reading`, `clock`, or a load's id."""
        return f"{DOMAIN}_{self.entry.entry_id}_{subject}"

    def send(self, subject: str, *arguments: object) -> None:
        """Send such a signal."""
        async_dispatcher_send(self.hass, self.signal(subject), *arguments)

    def request_plan(self) -> None:
        """Ask the coordinator to plan again soon."""
        self.send("plan")
