"""A car that the supplier schedules. It is never commanded; the others are planned around it."""

from collections.abc import Hashable, Iterable
from datetime import datetime

from homeassistant.config_entries import ConfigSubentry

from ...active_plan import LoadSchedule
from ...devices.dispatches import Dispatch, read_dispatches
from ...devices.on_off import read_active, read_match
from ...helpers.states import read_load_kw, read_number
from ...helpers.timeline import HOUR, MINUTE, Span, Timeline
from ...planner import Ev, Site
from ..controller import Controller, Home
from ..facts import LoadFacts, PlanFacts
from ..status import Reason, Status
from ..why import Why
from .charger import CHARGING_KW
from .phases import phases_drawn
from .progress import EvProgress
from .settings import EvSettings
from .trips import AT_HOME

# A slot that a dispatch only touches for less than this is left to the others.
LEAST_OVERLAP = MINUTE
# The listed energy is rounded, and reckoned at a little more than the car takes.
ENERGY_TOLERANCE = 0.95


class SupplierCar(Controller[EvSettings, EvProgress]):
    """Its level says whether it charges or is about to, and is sent nowhere."""

    kind = "ev"
    model = "Car"
    settings_type = EvSettings
    progress_type = EvProgress
    takes_commands = False

    def __init__(
        self, home: Home, subentry: ConfigSubentry, settings: EvSettings, progress: EvProgress
    ) -> None:
        """Drop what is left of a time in which Slotwise scheduled it."""
        super().__init__(home, subentry, settings, progress)
        self.draws_kw = (0, settings.power_kw)
        self.sensors = [
            settings.dispatch_entity,
            settings.plug_entity,
            settings.home_entity,
            settings.status_entity,
            settings.power_entity,
        ]
        progress.level = min(progress.level, 1)
        self.cancel()
        self._dispatches: list[Dispatch] = []
        self._dispatched = False

    def observe(self, now: datetime) -> None:
        """Follow the cable and the schedule. While that is away, the last one stands."""
        settings = self.settings
        progress = self.progress
        plugged = read_match(self.hass, settings.plug_entity, settings.plugged_states)
        if read_match(self.hass, settings.home_entity, AT_HOME) is False:
            progress.plugged = False
        elif plugged is not None or settings.plug_entity is None:
            progress.plugged = plugged is not False
        listed = read_dispatches(self.hass, settings.dispatch_entity)
        known = self._dispatches if listed is None else listed
        self._dispatches = [item for item in known if item.span.end > now]
        self._dispatched = any(item.span.holds(now) for item in self._dispatches)

    @property
    def power_kw(self) -> float:
        """What flows: measured, or else by the status, or else by the schedule."""
        if not self.progress.plugged:
            return 0
        if (measured_kw := read_load_kw(self.hass, self.settings.power_entity)) is not None:
            return max(measured_kw, 0)
        active = read_active(self.hass, self.settings)
        charging = self._dispatched if active is None else active
        return self.settings.power_kw if charging else 0

    @property
    def running(self) -> bool:
        """Whether it charges."""
        return self.power_kw > CHARGING_KW

    def phases_at(self, level: int) -> int:
        """Go by the charger."""
        return phases_drawn(self.settings, self.home.wiring, self.progress.intake)

    def takes_from_grid(self, now: datetime) -> bool:
        """Count all of a dispatch, since the car may start before any sensor shows it."""
        if self._dispatched and self.progress.plugged:
            return True
        return self.running and not (self.schedule and self.schedule.on_surplus(now))

    def replan_key(self) -> Hashable:
        """Plan again when a dispatch is added, moved or withdrawn, or the car starts or stops."""
        return self.progress.plugged, tuple(self._dispatches), self.running

    def _expected(self, dispatch: Dispatch) -> Span:
        """Return the part of a dispatch that its energy fills at full power."""
        span = dispatch.span
        if dispatch.kwh is None:
            return span
        lasts = dispatch.kwh / self.settings.power_kw * HOUR
        fills_it = lasts >= ENERGY_TOLERANCE * (span.end - span.start)
        return span if fills_it else Span(span.start, span.start + lasts)

    def need(self, timeline: Timeline, site: Site) -> Ev | None:
        """Settle every slot, so that the plan can only make room."""
        if not self.progress.plugged:
            return None
        spans = [self._expected(item) for item in self._dispatches]
        held = []
        for index in range(timeline.slots):
            slot = Span(max(timeline.edge(index), timeline.now), timeline.edge(index + 1))
            held.append(int(any(slot.overlap(span) >= LEAST_OVERLAP for span in spans)))
        held[0] |= self.running
        return Ev(
            id=self.id,
            levels_kw=(self.settings.power_kw,),
            efficiency=self.settings.efficiency,
            min_kwh=0,
            max_kwh=0,
            start=0,
            end=timeline.slots,
            held=tuple(held),
        )

    def want(self, now: datetime, schedule: LoadSchedule) -> int:
        """Say what the car does anyway."""
        return int(self.running)

    def wake_times(self, now: datetime) -> Iterable[datetime | None]:
        """Wake when a dispatch begins or ends."""
        return [edge for item in self._dispatches for edge in item.span]

    def facts(self, now: datetime) -> LoadFacts:
        """Claim no savings, since they are the supplier's doing."""
        soc_pct = read_number(self.hass, self.settings.soc_entity)
        return LoadFacts(soc_pct=soc_pct if self.progress.plugged else None)

    def planned(self) -> PlanFacts:
        """Put each run down to the supplier."""
        return PlanFacts(explain_run=lambda _: Why(Reason.SUPPLIER.value))

    def why_running(self, now: datetime) -> Reason:
        """Put it down to the supplier."""
        return Reason.SUPPLIER

    def at_rest(self, now: datetime) -> tuple[Status, Reason]:
        """Tell a car with a dispatch ahead from one without."""
        if not self.progress.plugged:
            return Status.IDLE, Reason.UNPLUGGED
        return Status.WAITING if self._dispatches else Status.IDLE, Reason.SUPPLIER

    def run_now(self, now: datetime) -> None:
        """Do nothing; that is refused before it gets here."""

    async def async_drive(self, now: datetime) -> None:
        """Send nothing, since a command could cost the user the tariff."""

    async def async_hand_back(self, level: int) -> None:
        """Send nothing, since nothing was taken."""
