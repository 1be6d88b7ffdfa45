"""All the guards of a site, and what they leave each load in its own power."""

from collections.abc import Callable, Mapping
from datetime import datetime
from functools import partial
import math

from ..loads.controller import TOLERANCE_KW, Controller, Limit
from ..loads.status import Reason
from ..sources.bill.model import IMPORT
from .gauges import Connection, Gauge, GroupGauge
from .limit_guard import LimitGuard
from .limits import Limits
from .phase_gauge import PhaseGauge
from .phases import Phases
from .site_state import SiteState


class Guards:
    """One for the connection, one for each phase, and one for each group's limit."""

    def __init__(
        self,
        site: SiteState,
        connection: Connection,
        limits: Limits,
        phases: Phases | None,
        peak_allows_kw: Callable[[], float | None] | None,
    ) -> None:
        """Make those that the settings call for."""
        runners = site.runners.values
        self.whole: LimitGuard | None = None
        if peak_allows_kw or limits.binds_import:
            gauge = Gauge(connection, partial(limits.now_kw, IMPORT))
            apart = site.contract.loads_apart
            self.whole = LimitGuard(gauge, runners, peak_allows_kw or (lambda: None), apart)
        self._phase_gauges = (
            [PhaseGauge(connection, phases, name) for name in phases.names] if phases else []
        )
        self.phases = [LimitGuard(gauge, runners) for gauge in self._phase_gauges]
        groups = [
            LimitGuard(
                GroupGauge(connection, limit, key, site.entry.subentries[key].title), runners
            )
            for key, limit in limits.for_groups.items()
        ]
        # The narrower ones come first, since what they shed also relieves the whole.
        self.all = [*groups, *self.phases, *filter(None, [self.whole])]

    def look(self, now: datetime) -> None:
        """Shed or resume."""
        for gauge, guard in zip(self._phase_gauges, self.phases, strict=True):
            gauge.check(now, holds_back=guard.has_caps)
        for guard in self.all:
            guard.look()

    def _of(self, load: Controller) -> list[LimitGuard]:
        return [guard for guard in self.all if guard.gauge.counts(load)]

    def limit_for(self, load: Controller, level: int, now: datetime) -> Limit | None:
        """Return a load's cap, if any guard has one for it."""
        caps_kw = {}
        for guard in self._of(load):
            cap_kw = guard.cap_kw(load, guard.gauge.kw_at(load, level, now), now)
            if cap_kw is not None:
                caps_kw[guard.gauge] = cap_kw
        if not caps_kw:
            return None
        whole = self.whole.gauge if self.whole else None
        site_kw = whole.limit_kw(now) if whole in caps_kw and whole else math.inf
        own_kw = _own_kw(load, level or len(load.draws_kw) - 1, caps_kw)
        shown_kw = site_kw if math.isfinite(site_kw) else None
        return Limit(
            own_kw,
            Reason.GRID_LIMIT,
            shown_kw,
            is_partial=whole not in caps_kw,
            needs_help=self.whole is not None and self.whole.needs_help(load),
        )

    def room_kw(self, load: Controller, now: datetime) -> float:
        """Return the most that a load could be left to draw."""
        rooms_kw = {guard.gauge: guard.room_kw(load, now) for guard in self._of(load)}
        return _own_kw(load, len(load.draws_kw) - 1, rooms_kw)

    def grant(self, load: Controller, level: int, now: datetime) -> None:
        """Take note of the level that a load is about to be sent."""
        power_kw = load.kw_at(level, now)
        if load.limit is not None and load.part_powers_kw:
            power_kw = min(power_kw, load.limit.kw)
        for guard in self._of(load):
            guard.grant(load, guard.gauge.part_kw(load, level, power_kw), now)


def _own_kw(load: Controller, top_level: int, caps_kw: Mapping[Gauge, float]) -> float:
    """Turn caps on parts of a load's power into one on all of it."""
    levels = range(1, len(load.draws_kw))
    shares = {gauge: {gauge.share(load, level) for level in levels} for gauge in caps_kw}
    if all(len(found) == 1 for found in shares.values()):
        return min((kw / max(shares[gauge]) for gauge, kw in caps_kw.items()), default=math.inf)
    # On one phase a car takes less in all, but perhaps more of that phase.
    fitting_kw = (
        load.draws_kw[level]
        for level in (top_level, *load.lower_levels(top_level))
        if all(gauge.draws_kw(load)[level] <= kw + TOLERANCE_KW for gauge, kw in caps_kw.items())
    )
    return max(fitting_kw, default=0)
