"""Keep the changes between one and three phases few."""

from datetime import datetime

from ...active_plan import LoadSchedule
from ...helpers.timeline import MINUTE
from ..controller import Controller
from .charger import Charger
from .progress import EvProgress
from .settings import EvSettings

# The sun has to call for the other mode this long, so that a cloud or a kettle changes nothing.
CALLED_FOR = 3 * MINUTE
# It takes the charger back up to three phases no sooner than this after the last change.
STAY_ON_ONE = 30 * MINUTE
# A slot counts as without sun from this share of grid power.
ALL_GRID = 0.99


class PhaseChoice:
    """The level to take in place of one that would change the phases for too little."""

    def __init__(self, load: Controller[EvSettings, EvProgress], charger: Charger) -> None:
        """Take the car and its charger."""
        self._load = load
        self._charger = charger
        self._called_since: datetime | None = None

    def steadied(self, level: int, now: datetime, schedule: LoadSchedule) -> int:
        """Return the level, or the nearest on the present phases."""
        load = self._load
        present = self._charger.present_levels
        if not level or level in present or not present:
            self._called_since = None
            return level
        nearest = min(present, key=lambda other: abs(other - level))
        if level != load.sun_level:
            self._called_since = None
            spared = nearest > level and self._costs_the_same(nearest, now, schedule)
            return nearest if spared else level
        self._called_since = self._called_since or now
        waits = load.progress.level in present and now < self._called_since + CALLED_FOR
        changed_at = load.progress.phases_changed_at
        too_soon = level > nearest and changed_at is not None and now < changed_at + STAY_ON_ONE
        return nearest if waits or too_soon else level

    def _costs_the_same(self, level: int, now: datetime, schedule: LoadSchedule) -> bool:
        """Tell whether one phase is planned only for a remainder, which three give sooner."""
        load = self._load
        if schedule.grid_share(now) < ALL_GRID or schedule.active_plan.problem.site.peaks:
            return False
        return load.limit is None and load.draws_kw[level] <= load.home.room_kw(load, now)

    def wake_times(self) -> list[datetime | None]:
        """Return when a change that is called for may be made."""
        if self._called_since is None:
            return []
        changed_at = self._load.progress.phases_changed_at
        return [self._called_since + CALLED_FOR, changed_at and changed_at + STAY_ON_ONE]
