"""The last days as they really went, slot by slot. These records are a stored format."""

from bisect import bisect_right
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from statistics import fmean
from typing import Any, Self

from ..helpers.serialize import decode, encode, stored_as
from ..loads.progress import BRIDGED_GAP
from ..loads.why import Why

# The baseline of a car that stands all weekend needs the prices from when it came.
PRICES_KEPT_S = 4 * 86400
DETAILS_KEPT_S = 86400


@dataclass(kw_only=True)
class Trace:
    """One load in one slot. The readings are the last that were taken in it."""

    kwh: float = 0.0
    temperature_c: float | None = None
    soc_pct: float | None = field(default=None, metadata=stored_as("level_pct"))
    banded: bool = False


@dataclass(kw_only=True)
class PeakBasis:
    """What peak fees need to know of a slot that is over."""

    # The energy at the site's own meter.
    grid_kwh: float
    # That without planning, less the parts that may still grow: the loads' and the battery's.
    rest_kwh: float
    # The most that the connection would have given.
    limit_kw: float | None = None


@dataclass(kw_only=True)
class Slot:
    """What happened in one past slot.

    Times are seconds from the epoch; energies cover the `watched_s` that Slotwise ran.
    """

    start: float
    end: float
    import_price: float | None = None
    # What a kWh of own solar power would have earned, had it not been used.
    export_price: float = 0.0
    estimated: bool = False
    watched_s: float = 0.0
    pv_kwh: float = 0.0
    # What the meter would have counted with every load off.
    unmanaged_kwh: float = 0.0
    # What the loads would have drawn here without planning, as far as that is known yet.
    baseline_kwh: float = 0.0
    # A battery in self-use beside that: its charge at the start, and what it takes off the bill.
    baseline_soc_kwh: float | None = field(default=None, metadata=stored_as("baseline_level_kwh"))
    baseline_gain: float = 0.0
    baseline_battery_kwh: float = 0.0
    peaks: PeakBasis | None = None
    # The price for each load that is on a meter of its own.
    own_prices: dict[str, float] = field(default_factory=dict)
    loads: dict[str, Trace] = field(default_factory=dict)

    def mean_kw(self, kwh: float) -> float:
        """Return the power that an energy of this slot stands for."""
        return kwh * 3600 / self.watched_s if self.watched_s else 0.0

    def bill(self, grid_kwh: float) -> float:
        """Return what an energy at the meter costs; negative is export."""
        return grid_kwh * ((self.import_price or 0.0) if grid_kwh > 0 else self.export_price)

    @property
    def grid_kwh(self) -> float:
        """The energy at the site's own meter."""
        on_main = (trace.kwh for key, trace in self.loads.items() if key not in self.own_prices)
        return self.unmanaged_kwh + sum(on_main)

    @property
    def whole_bill(self) -> float:
        """What the energy at all meters has cost."""
        apart = (trace.kwh * self.own_prices.get(key, 0) for key, trace in self.loads.items())
        return self.bill(self.grid_kwh) + sum(apart)

    @property
    def imports_kwh(self) -> tuple[float, float]:
        """The import that counts for peaks: as it was, and as it would have been."""
        if (basis := self.peaks) is None:
            return 0.0, 0.0
        baseline_kwh = basis.rest_kwh + self.baseline_kwh + self.baseline_battery_kwh
        if basis.limit_kw is not None:
            most_kwh = max(basis.limit_kw * self.watched_s / 3600, basis.grid_kwh)
            baseline_kwh = min(baseline_kwh, most_kwh)
        return max(basis.grid_kwh, 0), max(baseline_kwh, 0)

    def rate(self, before_kwh: float, kwh: float) -> float:
        """Return the price of a kWh that comes on top of the house and of other loads."""
        grid_kwh = self.unmanaged_kwh + before_kwh
        kwh = max(kwh, 1e-6)
        return (self.bill(grid_kwh + kwh) - self.bill(grid_kwh)) / kwh


@dataclass(kw_only=True)
class Run:
    """A stretch in which a load was on; `end` moves along while it is `open`."""

    start: float
    end: float
    why: Why
    open: bool = True

    @classmethod
    def restored(cls, data: Mapping[str, Any]) -> Self:
        """Read a stored run, or raise."""
        why = Why(str(data["why"]["key"]), dict(data["why"]["figures"]))
        return cls(start=float(data["start"]), end=float(data["end"]), why=why, open=data["open"])


class RunLog:
    """A log of each load's runs, oldest first."""

    def __init__(self, stored: Mapping[str, Any]) -> None:
        """Continue from what was stored."""
        self._runs = {key: [Run.restored(run) for run in runs] for key, runs in stored.items()}

    def of(self, load_id: str) -> list[Run]:
        """Return a load's runs."""
        return self._runs.get(load_id, [])

    def note(self, load_id: str, now: float, on: bool, why: Callable[[], Why]) -> bool:
        """Take a load's state from now on, and tell whether that is a change."""
        runs = self._runs.setdefault(load_id, [])
        if was_on := bool(runs and runs[-1].open):
            runs[-1].end = max(now, runs[-1].start)
            runs[-1].open = on
        elif on:
            runs.append(Run(start=now, end=now, why=why()))
        return on != was_on

    def break_off(self, now: float) -> None:
        """End the open runs where they were last seen, and drop those that lie in the future."""
        for load_id, runs in self._runs.items():
            self._runs[load_id] = [run for run in runs if run.end <= now]
            for run in runs:
                run.open = False

    def drop(self, load_id: str) -> None:
        """Forget a load."""
        self._runs.pop(load_id, None)

    def resume(self, now: float) -> None:
        """End the runs that were open too long ago to say what became of them."""
        for runs in self._runs.values():
            if runs and abs(now - runs[-1].end) > BRIDGED_GAP.total_seconds():
                runs[-1].open = False

    def prune(self, now: float) -> None:
        """Drop old runs."""
        self._runs = {
            key: [run for run in runs if run.open or run.end > now - DETAILS_KEPT_S]
            for key, runs in self._runs.items()
        }

    def stored(self) -> dict[str, Any]:
        """Return a copy for the Store."""
        return {key: [asdict(run) for run in runs] for key, runs in self._runs.items()}


class History:
    """The slots, of which the last may be under way, and the runs."""

    def __init__(self, stored: Mapping[str, Any]) -> None:
        """Continue from what was stored."""
        self.slots = decode(list[Slot], stored.get("slots", []))
        # When the devices were seen to be on, and when Slotwise wanted them on.
        self.seen = RunLog(stored.get("seen", {}))
        self.wanted = RunLog(stored.get("wanted", {}))

    def slot_at(self, moment: float) -> Slot | None:
        """Return the slot around a moment, if it was watched."""
        index = bisect_right(self.slots, moment, key=lambda slot: slot.start) - 1
        return self.slots[index] if index >= 0 and moment < self.slots[index].end else None

    def mean_price(self) -> float:
        """Return what one more kWh has cost on average; it is what stored energy is worth."""
        rates = [slot.rate(0, 0) for slot in self.slots if slot.import_price is not None]
        return max(fmean(rates), 0) if rates else 0.0

    def own_price(self, load_id: str) -> float | None:
        """Return the same for a load that is on a meter of its own."""
        if not self.slots or load_id not in self.slots[-1].own_prices:
            return None
        prices = (slot.own_prices[load_id] for slot in self.slots if load_id in slot.own_prices)
        return max(fmean(prices), 0)

    def used_kwh(self, load_id: str) -> float:
        """Return a load's energy over the last day."""
        return sum(slot.loads[load_id].kwh for slot in self.slots if load_id in slot.loads)

    def drop(self, load_id: str) -> None:
        """Forget a load that has been removed; its energy becomes part of the house's."""
        for slot in self.slots:
            slot.unmanaged_kwh += slot.loads.pop(load_id, Trace()).kwh
        self.seen.drop(load_id)
        self.wanted.drop(load_id)

    def prune(self, now: float) -> None:
        """Drop what is no longer needed."""
        self.slots = [slot for slot in self.slots if slot.end > now - PRICES_KEPT_S]
        for slot in self.slots:
            if slot.end < now - DETAILS_KEPT_S:
                slot.loads = {}
        self.seen.prune(now)
        self.wanted.prune(now)

    def stored(self) -> dict[str, Any]:
        """Return a copy for the Store."""
        slots = encode(self.slots)
        return {"slots": slots, "seen": self.seen.stored(), "wanted": self.wanted.stored()}
