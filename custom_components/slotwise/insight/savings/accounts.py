"""What the loads' energy would have cost without planning, less what it did cost."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
import math
from typing import Any

from ...active_plan import ActivePlan
from ...grid.peaks.tariff import PeakTariff
from ...helpers.serialize import decode, encode, stored_as
from ...loads.controller import Controller
from ...loads.facts import OwnControl, PlainThermostat, RunAtOnce, SelfUse
from ...loads.runner import Runner
from ...loads.status import Reason
from ...planner import Battery
from ..history import History, PeakBasis, Slot
from .baseline import Thermostat, self_consumption, stored_price, thermostat_for, wear
from .battery_overlap import Overlap
from .peak_fees import PeakAccount

# A battery this near to empty or full may no longer follow the house.
MARGIN_KWH = 0.1


@dataclass
class Share:
    """The energy that the baseline draws in the slot that begins at `start`."""

    start: float
    kwh: float


@dataclass(kw_only=True)
class Account:
    """One load's savings. This record is a stored format."""

    total: float = 0.0
    # While work is open: how far a load that began at once would be, as a timestamp.
    cursor: float | None = None
    # What a battery that was left to itself would hold.
    soc_kwh: float | None = field(default=None, metadata=stored_as("level_kwh"))
    # How much warmer a plain thermostat would have left the room or the tank.
    offset_k: float = 0.0
    # The part of the total that is energy still stored.
    stored_worth: float = 0.0
    # Of the slot under way: whether a battery was taken out of self-use,
    forced: bool = False
    # and the energy that counts, and its baseline.
    kwh: float = 0.0
    own_kwh: float = 0.0
    shares: list[Share] = field(default_factory=list)


@dataclass(frozen=True)
class Heat:
    """A room or a tank, with the temperature that the heat on its way will give it."""

    thermostat: Thermostat
    temperature_c: float
    # That of the units at work, or last at work.
    k_per_kwh: float


@dataclass(frozen=True)
class Terms:
    """How a load's energy is counted until its next update."""

    counts: bool = False
    running: bool = False
    # A car would charge at full power.
    full_kw: float | None = None
    heat: Heat | None = None
    own: OwnControl | None = None
    battery: Battery | None = None
    after: str | None = None


class Savings:
    """The accounts of what each load has saved.

    Energy is booked as it is drawn, and turned into money when its slot is over.
    """

    def __init__(self, stored: Mapping[str, Any]) -> None:
        """Continue from what was stored."""
        # Includes the loads that have been removed.
        self.total = decode(float, stored.get("total", 0.0))
        self.accounts = defaultdict(
            Account, {key: decode(Account, item) for key, item in stored.get("loads", {}).items()}
        )
        self._terms: dict[str, Terms] = {}
        self._overlap = decode(Overlap, stored.get("overlap", {}))
        self._peaks = decode(dict[str, PeakAccount], stored.get("peaks", {}))
        # For a plan and a slot in it: the thermostat, and the kelvin that are on their way.
        self._thermostats: dict[str, tuple[tuple[ActivePlan, int], Thermostat, float]] = {}

    def stored(self) -> dict[str, Any]:
        """Return a copy for the Store."""
        loads = {key: encode(account) for key, account in self.accounts.items()}
        return {
            "total": self.total,
            "loads": loads,
            "overlap": encode(self._overlap),
            "peaks": encode(self._peaks),
        }

    def drop(self, load_id: str) -> None:
        """Forget a load that has been removed."""
        for known in (self.accounts, self._terms, self._thermostats):
            known.pop(load_id, None)

    def follow(self, runner: Runner, now: datetime) -> None:
        """Take a load's state from now on."""
        load = runner.load
        account = self.accounts[load.id]
        baseline = runner.facts.baseline
        # Without planning there would be no extras, so they have no baseline.
        counts = load.in_control and not load.by_hand and runner.reason is not Reason.EXTRA
        terms = Terms(counts=counts, running=load.running)
        match baseline:
            case RunAtOnce(full_kw=full_kw, after=after):
                terms = replace(terms, full_kw=full_kw, after=after)
            case PlainThermostat():
                terms = replace(terms, heat=self._heat(load, baseline, now))
            case OwnControl():
                terms = replace(terms, own=baseline)
            case SelfUse(battery):
                terms = replace(terms, battery=battery)
                if account.soc_kwh is None:
                    account.soc_kwh = battery.initial_kwh
        self._terms[load.id] = terms
        # Until there is a plan and a reading, nothing says that the work is over.
        if load.schedule is None or load.reading_missing:
            return
        rest = load.at_rest(now)
        on = load.running or load.progress.level > 0
        is_open = on or rest is None or rest[1] is Reason.OTHER_LOAD
        waits = is_open and isinstance(baseline, RunAtOnce)
        account.cursor = (account.cursor or now.timestamp()) if waits else None

    def _heat(self, load: Controller, baseline: PlainThermostat, now: datetime) -> Heat | None:
        need = baseline.need
        measured_c = baseline.temperature_c
        if load.schedule is None:
            return None
        active_plan = load.schedule.active_plan
        if (slot := active_plan.slot_at(now)) is None:
            return None
        known = self._thermostats.get(load.id)
        if known is None or known[0] != (active_plan, slot):
            coming_k = (
                known[2] if known and known[0][0] is active_plan else need.initial_c - measured_c
            )
            known = (
                (active_plan, slot),
                thermostat_for(need, active_plan.problem.site, slot),
                coming_k,
            )
        self._thermostats[load.id] = known
        _, thermostat, coming_k = known
        unit = thermostat.units.get(baseline.direction)
        return Heat(thermostat, measured_c + coming_k, unit.k_per_kwh) if unit else None

    def book(self, load_id: str, kwh: float, seconds: float, history: History) -> None:
        """Take the energy of a stretch inside the slot under way."""
        account = self.accounts[load_id]
        terms = self._terms.get(load_id, Terms())
        counted_kwh = kwh if terms.counts else 0.0
        if terms.battery is not None:
            account.forced |= terms.running
            account.kwh += counted_kwh
        elif terms.own is not None:
            account.kwh += counted_kwh
            account.own_kwh += terms.own.power_kw * seconds / 3600 if terms.counts else 0
        elif terms.heat is not None:
            account.kwh += counted_kwh
            account.offset_k -= counted_kwh * terms.heat.k_per_kwh
        elif terms.running and account.cursor is not None:
            since = account.cursor
            account.cursor += min(kwh / terms.full_kw * 3600, seconds) if terms.full_kw else seconds
            if terms.counts and account.cursor > since:
                account.kwh += _spread(account, kwh, since, account.cursor, history)
            for other_id, other in self._terms.items():
                follower = self.accounts[other_id]
                if other.after == load_id and follower.cursor is not None and not other.running:
                    follower.cursor = max(follower.cursor, account.cursor)

    def settle(
        self, slot: Slot, history: History, tariffs: Sequence[PeakTariff], limit_kw: float
    ) -> None:
        """Price a slot that is over. The loads share a slot's bill in proportion to their use."""
        if slot.import_price is not None:
            since, rest_kwh = self._settle_priced(slot, history, history.mean_price())
            if tariffs:
                most_kw = limit_kw if math.isfinite(limit_kw) else None
                slot.peaks = PeakBasis(grid_kwh=slot.grid_kwh, rest_kwh=rest_kwh, limit_kw=most_kw)
                self._settle_peaks(slot, history, tariffs, since)
        for account in self.accounts.values():
            account.kwh = 0.0
            account.own_kwh = 0.0
            account.shares = []
            account.forced = False

    def _settle_priced(self, slot: Slot, history: History, price: float) -> tuple[float, float]:
        """Return from when on the baseline has changed, and the slot's `PeakBasis.rest_kwh`."""
        batteries = {key: terms.battery for key, terms in self._terms.items() if terms.battery}
        self._run_own_controls(slot, history, price)
        for key in slot.own_prices.keys() & self.accounts.keys():
            self._settle_apart(key, slot, history)
        others = {*batteries, *slot.own_prices}
        loads = {key: account for key, account in self.accounts.items() if key not in others}
        drawn_kwh = sum(trace.kwh for key, trace in slot.loads.items() if key not in others)
        # What does not count would have been drawn just the same.
        slot.baseline_kwh += drawn_kwh - sum(account.kwh for account in loads.values())
        paid = slot.rate(0, drawn_kwh)
        would_pay = _baseline_rates(loads.values(), history)
        for account in loads.values():
            shared = sum(item.kwh * would_pay.get(item.start, paid) for item in account.shares)
            self._add(account, shared - account.kwh * paid)
        since = min(would_pay, default=slot.start)
        rest_kwh = slot.grid_kwh - drawn_kwh
        for key, battery in batteries.items():
            house_kwh = slot.unmanaged_kwh + drawn_kwh
            rest_kwh += self._settle_battery(key, battery, slot, house_kwh, price)
            changed = [item for item in history.slots if item.start >= since]
            evened_out, beside_kwh = self._overlap.settle(battery, changed, drawn_kwh, price)
            rest_kwh -= beside_kwh
            self._share_out(-evened_out, {key: history.used_kwh(key) for key in loads})
        return since, rest_kwh

    def _run_own_controls(self, slot: Slot, history: History, usual_price: float) -> None:
        """Work out the baselines of rooms and tanks."""
        for key, terms in self._terms.items():
            if not terms.counts:
                continue
            account = self.accounts[key]
            own_price = history.own_price(key)
            price = usual_price if own_price is None else own_price
            if terms.heat is not None:
                self._run_thermostat(account, terms.heat, slot, history, price)
            elif terms.own is not None:
                account.shares.append(Share(slot.start, account.own_kwh))
                self._revalue(account, terms.own.ahead_kwh * price)

    def _settle_apart(self, load_id: str, slot: Slot, history: History) -> None:
        """Price a load on a meter of its own, which neither the sun nor the battery reaches."""
        account = self.accounts[load_id]
        paid = slot.own_prices[load_id]
        would_pay = sum(
            share.kwh * (history.slot_at(share.start) or slot).own_prices.get(load_id, paid)
            for share in account.shares
        )
        self._add(account, would_pay - account.kwh * paid)

    def _settle_peaks(
        self, slot: Slot, history: History, tariffs: Sequence[PeakTariff], since: float
    ) -> None:
        keys = [tariff.fee.rule_id for tariff in tariffs]
        self._peaks = {key: self._peaks.get(key, PeakAccount()) for key in keys}
        saved = sum(
            self._peaks[tariff.fee.rule_id].settle(tariff, history.slots, since)
            for tariff in tariffs
        )
        on_main = self._terms.keys() - slot.own_prices.keys()
        if not self._share_out(saved, {key: abs(history.used_kwh(key)) for key in on_main}):
            self.total += saved

    def _run_thermostat(
        self, account: Account, heat: Heat, slot: Slot, history: History, price: float
    ) -> None:
        kwh, account.offset_k = heat.thermostat.step(
            heat.temperature_c, account.offset_k, slot.watched_s / 3600
        )
        placed_kwh = _spread(account, kwh, slot.end - heat.thermostat.spread_s, slot.end, history)
        account.shares.append(Share(slot.start, kwh - placed_kwh))
        self._revalue(account, -account.offset_k / heat.k_per_kwh * price)

    def _settle_battery(
        self, load_id: str, battery: Battery, slot: Slot, house_kwh: float, price: float
    ) -> float:
        """Return how much more it would have drawn in self-use."""
        account: Account = self.accounts[load_id]
        if account.soc_kwh is None or not self._terms[load_id].counts:
            account.soc_kwh = battery.initial_kwh
            account.stored_worth = 0.0
            return 0.0
        if not account.forced and not account.stored_worth:
            # Nothing has set the two apart, so any difference would be the model's error.
            account.soc_kwh = battery.initial_kwh
            return 0.0
        inside = battery.min_kwh + MARGIN_KWH < battery.initial_kwh < battery.max_kwh - MARGIN_KWH
        if inside and not account.forced:
            # In self-use its own power shows what the house did, better than any forecast.
            house_kwh = -account.kwh
        drawn_kwh, account.soc_kwh = self_consumption(
            battery, account.soc_kwh, house_kwh, slot.watched_s / 3600
        )
        self._add(account, slot.bill(house_kwh + drawn_kwh) - slot.bill(house_kwh + account.kwh))
        self._add(account, wear(battery, drawn_kwh) - wear(battery, account.kwh))
        ahead_kwh = battery.initial_kwh - account.soc_kwh
        self._revalue(
            account, ahead_kwh * (abs(ahead_kwh) > MARGIN_KWH) * stored_price(battery, price)
        )
        return drawn_kwh - account.kwh

    def _share_out(self, saved: float, used_kwh: Mapping[str, float]) -> bool:
        """Split what belongs to no one load by their recent use, and tell whether any has some."""
        counted_kwh = {
            key: kwh for key, kwh in used_kwh.items() if self._terms.get(key, Terms()).counts
        }
        if (all_kwh := sum(counted_kwh.values())) <= 0:
            return False
        for key, kwh in counted_kwh.items():
            self._add(self.accounts[key], saved * kwh / all_kwh)
        return True

    def _revalue(self, account: Account, worth: float) -> None:
        self._add(account, worth - account.stored_worth)
        account.stored_worth = worth

    def _add(self, account: Account, saved: float) -> None:
        account.total += saved
        self.total += saved


def _spread(account: Account, kwh: float, since: float, until: float, history: History) -> float:
    """Lay energy onto the slots of a stretch, and return how much fell where prices are known."""
    moment = since
    placed_kwh = 0.0
    while moment < until:
        slot = history.slot_at(moment)
        end = min(slot.end if slot else moment + 60, until)
        if slot is not None and slot.import_price is not None:
            if not account.shares or account.shares[-1].start != slot.start:
                account.shares.append(Share(slot.start, 0.0))
            part_kwh = kwh * (end - moment) / (until - since)
            account.shares[-1].kwh += part_kwh
            placed_kwh += part_kwh
        moment = end
    return placed_kwh


def _baseline_rates(accounts: Iterable[Account], history: History) -> dict[float, float]:
    """Price the shares, so that a slot's spare solar power is used only once."""
    added: dict[float, float] = defaultdict(float)
    for account in accounts:
        for share in account.shares:
            added[share.start] += share.kwh
    rates = {}
    for start, kwh in added.items():
        if (slot := history.slot_at(start)) is not None:
            rates[start] = slot.rate(slot.baseline_kwh, kwh)
            slot.baseline_kwh += kwh
    return rates
