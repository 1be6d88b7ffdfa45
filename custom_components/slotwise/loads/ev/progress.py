"""What a car remembers across restarts. This record is a stored format."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import datetime

from ...helpers.serialize import stored_as
from ...learning.arrivals import Arrival
from ...learning.intake import Intake
from ..progress import Progress
from .identify import Visit


@dataclass(kw_only=True)
class EvProgress(Progress):
    """A car's stored state.

    `total_kwh` only grows; the marks are its readings when something began.
    """

    total_kwh: float = 0.0
    session_mark_kwh: float = 0.0
    request_mark_kwh: float = 0.0
    soc_mark_kwh: float = field(default=0.0, metadata=stored_as("level_mark_kwh"))
    soc_pct: float | None = field(default=None, metadata=stored_as("level_pct"))
    # The last rise of the charge sensor, which shows how often it reports.
    soc_step_pct: float | None = field(default=None, metadata=stored_as("level_step_pct"))
    plugged: bool = True
    plug_changed_at: datetime | None = None
    due: datetime | None = None
    # The charger's steps as last seen, and the current last asked for.
    steps_a: list[float] = field(default_factory=list)
    amps: float | None = None
    # Where it can switch: its steps on one phase, the phases that it is on, and since when.
    one_phase_steps_a: list[float] = field(default_factory=list)
    phase_mode: int = 3
    phases_changed_at: datetime | None = None
    arrivals: list[Arrival] = field(default_factory=list)
    intake: Intake = field(default_factory=Intake)
    # The last start or stop that was sent by a button or by actions.
    told_on: bool | None = None
    # When the car left, until its charge has been reported since.
    left_at: datetime | None = None
    # The car's own limit, as last read from its entity.
    limit_pct: float | None = None
    # The charge at which it last ended a charge by itself, and when.
    stopped_pct: float | None = None
    stopped_at: datetime | None = None
    # It takes no more in this visit, although the target is not reached.
    full: bool = False
    # Of the cars on one charger, one sends the commands and keeps what is known of the cable.
    keeps_charger: bool = True
    visit: Visit | None = None

    def milestones(self) -> Hashable:
        """Also save each arrival and departure at once."""
        car = self.plugged, self.session_mark_kwh, self.full
        return super().milestones(), car, self.phase_mode, self.keeps_charger, self.visit
