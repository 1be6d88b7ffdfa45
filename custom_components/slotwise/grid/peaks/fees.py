"""All of a site's peak fees, and their Store file."""

from collections.abc import Callable, Mapping
from itertools import pairwise
import math
from typing import Any

from ...helpers.serialize import decode, encode
from ...helpers.store import SiteStore
from ...helpers.timeline import Timeline
from ...planner import Floats, Peak
from ...sources.bill.model import PeakFee
from ..site_state import SiteState
from .record import PeakRecord, RunningInterval
from .tariff import PeakTariff

# The site form's fee has no rule. Its record is the top level of what is stored.
OWN = ""


class PeakFees:
    """A tariff for each fee, while there is a meter to read."""

    def __init__(self, site: SiteState) -> None:
        """Prepare; `async_load` reads the peaks."""
        self._site = site
        self.store = SiteStore(site.hass, site.entry.entry_id, "peaks")
        self.tariffs: list[PeakTariff] = []
        self._records = {OWN: PeakRecord()}
        self._measures: dict[str, object] = {}
        self._saved: object = None

    async def async_load(self) -> None:
        """Restore the peaks."""

        def restore(stored: Mapping[str, Any]) -> None:
            self._records[OWN] = decode(PeakRecord, stored)
            self._records |= decode(dict[str, PeakRecord], stored.get("rules", {}))

        await self.store.async_read(restore)

    def stored(self) -> dict[str, Any]:
        """Return a copy for the Store."""
        rules = encode(self._records)
        return {**rules.pop(OWN), "rules": rules}

    def counters(self) -> dict[str, Any]:
        """Return the running intervals, which are saved with the loads' counters."""
        running = {item.fee.rule_id: encode(item.record.interval) for item in self.tariffs}
        return {"interval": running.pop(OWN, None), "rule_intervals": running}

    def restore_counters(self, stored: Mapping[str, Any]) -> None:
        """Take them back."""
        running = {OWN: stored.get("interval"), **stored.get("rule_intervals", {})}
        for key, interval in running.items():
            if interval:
                record = self._records.setdefault(key, PeakRecord())
                record.interval = decode(RunningInterval, interval)

    def configure(self, billed_kw: Callable[[], float | None]) -> None:
        """Follow the contract's fees, and forget the rules that have been removed."""
        site = self._site
        for key in self._records.keys() - {OWN, *site.entry.subentries}:
            del self._records[key]
        for fee in site.contract.peak_fees:
            measure = fee.minutes, fee.nth, fee.when, fee.weights
            if self._measures.get(fee.rule_id, measure) != measure:
                # What was recorded is a peak of something else.
                self._records[fee.rule_id] = PeakRecord()
            self._measures[fee.rule_id] = measure
        self.tariffs = [
            PeakTariff(site, fee, self._records.setdefault(fee.rule_id, PeakRecord()), billed_kw)
            for fee in site.contract.peak_fees
        ]

    def read(self) -> None:
        """Book the import since the last reading."""
        for tariff in self.tariffs:
            tariff.read()

    def save_news(self) -> None:
        """Save and publish any new peak."""
        peaks = [(list(item.record.days), item.record.meter) for item in self.tariffs]
        if peaks and peaks != self._saved:
            self._saved = peaks
            self.store.save(self.stored())
            self._site.send("site")

    def stop(self) -> None:
        """Count up to now, and save."""
        if self.tariffs:
            self.read()
            self.store.save(self.stored())
        self.tariffs = []

    def skip_gap(self) -> None:
        """Count nothing for the time that the clock has jumped."""
        for record in self._records.values():
            record.import_kw = None

    def for_planner(self, timeline: Timeline, unmanaged_kw: Floats) -> tuple[Peak, ...]:
        """Return what new peaks cost."""
        has_battery = any(runner.load.balances_grid for runner in self._site.runners.values())
        # With a battery, none of the house's peaks is beyond the plan's reach.
        house_kw = unmanaged_kw.clip(0, 0 if has_battery else None)
        return tuple(peak for item in self.tariffs for peak in item.peaks(timeline, house_kw))

    def allowed_kw(self) -> float:
        """Return the import at the site's own meter that the strictest fee allows now."""
        if (active_plan := self._site.active_plan) is None:
            return math.inf
        return min((item.allowed_kw(active_plan) for item in self.tariffs), default=math.inf)

    @property
    def price_per_kw(self) -> float:
        """Roughly what a kW more of the month's peak costs under all fees."""
        return sum(_price_per_kw(item.fee) for item in self.tariffs)


def _price_per_kw(fee: PeakFee) -> float:
    slopes = (
        (higher.fee - lower.fee) / (higher.from_kw - lower.from_kw)
        for lower, higher in pairwise(fee.steps)
        if higher.from_kw > lower.from_kw
    )
    first = (step.fee / step.from_kw for step in fee.steps[:1] if step.from_kw)
    return max([fee.price, *first, *slopes])
