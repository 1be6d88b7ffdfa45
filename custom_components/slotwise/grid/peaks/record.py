"""What is kept of a fee's peaks. These records are a stored format."""

from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property

from homeassistant.util import dt as dt_util


@dataclass(frozen=True)
class PastPeak:
    """An interval's weighted mean, and its start."""

    at: datetime
    kw: float

    @cached_property
    def day(self) -> date:
        """Its local day."""
        return dt_util.as_local(self.at).date()


@dataclass(kw_only=True)
class RunningInterval:
    """The import so far in the interval under way."""

    read_at: datetime | None = None
    import_kw: float | None = None
    used_kwh: float = 0.0


@dataclass(kw_only=True)
class PeakRecord(RunningInterval):
    """The last days' peaks, and the running interval."""

    # Each day's highest; for a fee on the nth-highest interval, its n highest.
    days: list[PastPeak] = field(default_factory=list)
    # The meter's own peak, with a moment in the month that it belongs to.
    meter: PastPeak | None = None

    @property
    def interval(self) -> RunningInterval:
        """The running interval alone, which is saved more often than the days."""
        return RunningInterval(
            read_at=self.read_at, import_kw=self.import_kw, used_kwh=self.used_kwh
        )

    @interval.setter
    def interval(self, interval: RunningInterval) -> None:
        self.read_at = interval.read_at
        self.import_kw = interval.import_kw
        self.used_kwh = interval.used_kwh
