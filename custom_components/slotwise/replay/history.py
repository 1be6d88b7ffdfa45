"""What the meters saw, hour by hour. NaN stands for an hour without data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from functools import cached_property

import numpy as np

from ..helpers.timeline import HOUR, Timeline
from ..planner import Floats
from ..planner.site import Ints, Mask

# A gap of up to this many hours, as from a restart, is filled.
BRIDGED_H = 3
# An hour above both of these is a meter that was reset or replaced.
SPIKE_KW = 100
SPIKE_TIMES_USUAL = 20
# Meters whose hours do not quite line up explain no more of a load's energy than this.
UNSUPPLIED_SHARE = 0.3


@dataclass(frozen=True, kw_only=True, eq=False)
class History:
    """Hourly means from `start` on."""

    start: datetime
    zone: tzinfo
    # The hours before this one only feed the forecasts.
    first: int = 0
    import_kw: Floats
    export_kw: Floats
    pv_kw: Floats
    # Positive while it charges.
    battery_kw: Floats
    outdoor_c: Floats
    # By load: what it drew, and a tank's temperature.
    loads_kw: Mapping[str, Floats] = field(default_factory=dict)
    temperatures_c: Mapping[str, Floats] = field(default_factory=dict)

    @property
    def hours(self) -> int:
        """How long it is."""
        return len(self.import_kw)

    @cached_property
    def timeline(self) -> Timeline:
        """All of its hours as slots."""
        return Timeline(self.start, self.start, HOUR, self.hours)

    @cached_property
    def local(self) -> list[datetime]:
        """The start of each hour on the local clock."""
        return [self.local_at(hour) for hour in range(self.hours)]

    def local_at(self, hour: int) -> datetime:
        """Return the start of any hour on the local clock."""
        return (self.start + hour * HOUR).astimezone(self.zone)

    @cached_property
    def days(self) -> Ints:
        """A number for each hour's local day."""
        return np.array([moment.toordinal() for moment in self.local])

    @cached_property
    def months(self) -> Ints:
        """Each hour's month, as year * 100 + month."""
        return np.array([moment.year * 100 + moment.month for moment in self.local])

    @cached_property
    def grid_kw(self) -> Floats:
        """Import less export."""
        return self.import_kw - np.nan_to_num(self.export_kw)

    @cached_property
    def both_ways_kw(self) -> Floats:
        """What was both bought and sold within an hour, which no hourly plan can be credited."""
        return np.minimum(self.import_kw, np.nan_to_num(self.export_kw))

    def exceeds_supply(self, load_id: str) -> bool:
        """Tell whether much of a load's use is more than grid, sun and battery gave."""
        # Where the panels have no meter, the export is all that shows of them.
        sun_kw = np.fmax(self.pv_kw, self.export_kw)
        supply_kw = self.import_kw + np.nan_to_num(sun_kw) - np.fmin(self.battery_kw, 0)
        load_kw = self.loads_kw[load_id]
        unsupplied_kwh = np.nansum((load_kw - supply_kw).clip(min=0))
        return bool(unsupplied_kwh > UNSUPPLIED_SHARE * np.nansum(load_kw[supply_kw >= 0]))


def stretches(mask: Mask) -> list[range]:
    """Return the unbroken runs of hours in which something holds."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return [range(start, end) for start, end in edges.reshape(-1, 2).tolist()]


def bridged(values: Floats) -> Floats:
    """Fill short gaps in means with a straight line."""
    filled = values.copy()
    for gap in stretches(np.isnan(values)):
        if len(gap) <= BRIDGED_H and gap.start and gap.stop < len(values):
            line = np.linspace(values[gap.start - 1], values[gap.stop], len(gap) + 2)
            filled[gap.start : gap.stop] = line[1:-1]
    return filled


def caught_up(changes_kwh: Floats) -> Floats:
    """Mend a counter's changes. The hour after a gap holds all of the gap's energy."""
    mended = changes_kwh.copy()
    for gap in stretches(np.isnan(changes_kwh)):
        if gap.start and gap.stop < len(mended):
            share = changes_kwh[gap.stop] / (len(gap) + 1) if len(gap) <= BRIDGED_H else np.nan
            mended[gap.start : gap.stop + 1] = share
    if np.isnan(mended).all():
        return mended
    most_kw = max(SPIKE_KW, SPIKE_TIMES_USUAL * float(np.nanquantile(mended, 0.9)))
    return bridged(np.where((mended < -0.01) | (mended > most_kw), np.nan, mended.clip(min=0)))
