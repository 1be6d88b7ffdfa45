"""What the loads' energy would have cost without planning, less what it did cost."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from ..loads.controller import Controller
from ..loads.runner import Runner
from ..loads.status import Reason
from ..outlook import Outlook
from ..planner import Battery, Ev, Thermal
from ..records import decode, encode
from .baseline import self_consumption, thermostat_price
from .needs import need_of
from .past import Past, Slot

# A battery this near to empty or full may no longer follow the house.
MARGIN_KWH = 0.1


@dataclass
class Share:
    """Energy that the baseline draws in the slot that begins at `start`."""

    start: float
    kwh: float


@dataclass(kw_only=True)
class Account:
    """One load's savings. This record is a stored format."""

    total: float = 0.0
    # While work is open: how far a load that began at once would be, as a timestamp.
    cursor: float | None = None
    # What a battery that was left to itself would hold.
    level_kwh: float | None = None
    # Of the slot under way: whether a battery was taken out of self-use,
    forced: bool = False
    # and the energy that counts, and its baseline as money or as shares.
    kwh: float = 0.0
    baseline_cost: float = 0.0
    shares: list[Share] = field(default_factory=list)


@dataclass(frozen=True)
class Terms:
    """How a load's energy is counted until its next update."""

    counts: bool = False
    running: bool = False
    # A car would charge at full power.
    full_kw: float | None = None
    thermostat_price: float | None = None
    battery: Battery | None = None
    after: str | None = None


class Savings:
    """Energy is booked as it is drawn, and turned into money when its slot is over."""

    def __init__(self, stored: Mapping[str, Any]) -> None:
        """Continue from what was stored."""
        # Includes the loads that have been removed.
        self.total = decode(float, stored.get("total", 0.0))
        self.accounts = defaultdict(
            Account, {key: decode(Account, item) for key, item in stored.get("loads", {}).items()}
        )
        self._terms: dict[str, Terms] = {}
        self._prices: dict[str, tuple[Outlook, float]] = {}

    def stored(self) -> dict[str, Any]:
        """Return a copy for the Store."""
        loads = {key: encode(account) for key, account in self.accounts.items()}
        return {"total": self.total, "loads": loads}

    def drop(self, load_id: str) -> None:
        """Forget a load that has been removed."""
        for known in (self.accounts, self._terms, self._prices):
            known.pop(load_id, None)

    def follow(self, runner: Runner, now: datetime) -> None:
        """Take a load's state from now on."""
        load = runner.load
        account, need, override = self.accounts[load.id], need_of(load), load.progress.override
        by_hand = override is not None and override.by_hand
        self._terms[load.id] = Terms(
            # Without planning there would be no extras, so they have no baseline.
            counts=load.in_control and not by_hand and runner.reason is not Reason.EXTRA,
            running=load.running,
            full_kw=max(load.draws_kw) if isinstance(need, Ev) else None,
            thermostat_price=self._price(load, need) if isinstance(need, Thermal) else None,
            battery=need if isinstance(need, Battery) else None,
            after=load.config.get("after"),
        )
        if isinstance(need, Battery) and account.level_kwh is None:
            account.level_kwh = need.initial_kwh
        # Until there is a plan and a reading, nothing says that the work is over.
        if load.agenda is None or load.blind:
            return
        rest = load.at_rest(now)
        on = load.running or load.progress.level > 0
        is_open = on or rest is None or rest[1] is Reason.OTHER_LOAD
        waits = is_open and not isinstance(need, Thermal | Battery)
        account.cursor = (account.cursor or now.timestamp()) if waits else None

    def _price(self, load: Controller[Any], need: Thermal) -> float:
        assert load.agenda is not None
        outlook = load.agenda.outlook
        if load.id not in self._prices or self._prices[load.id][0] is not outlook:
            self._prices[load.id] = outlook, thermostat_price(need, outlook)
        return self._prices[load.id][1]

    def book(self, load_id: str, kwh: float, seconds: float, past: Past) -> None:
        """Take the energy of a stretch inside the slot under way."""
        account, terms = self.accounts[load_id], self._terms.get(load_id, Terms())
        if terms.battery is not None:
            account.forced |= terms.running
            account.kwh += kwh * terms.counts
        elif terms.thermostat_price is not None:
            account.kwh += kwh * terms.counts
            account.baseline_cost += kwh * terms.counts * terms.thermostat_price
        elif terms.running and account.cursor is not None:
            since = account.cursor
            account.cursor += min(kwh / terms.full_kw * 3600, seconds) if terms.full_kw else seconds
            if terms.counts and account.cursor > since:
                _spread(account, kwh, since, account.cursor, past)
            for other_id, other in self._terms.items():
                follower = self.accounts[other_id]
                if other.after == load_id and follower.cursor is not None and not other.running:
                    follower.cursor = max(follower.cursor, account.cursor)

    def settle(self, slot: Slot, past: Past) -> None:
        """Price a slot that is over. The loads share a slot's bill in proportion to their use."""
        batteries = {key: terms.battery for key, terms in self._terms.items() if terms.battery}
        loads = [account for key, account in self.accounts.items() if key not in batteries]
        drawn_kwh = sum(trace.kwh for key, trace in slot.loads.items() if key not in batteries)
        if slot.import_price is not None:
            paid = _rate(slot, 0, drawn_kwh)
            would_pay = _baseline_rates(loads, past)
            for account in loads:
                shared = sum(item.kwh * would_pay.get(item.start, paid) for item in account.shares)
                self._add(account, account.baseline_cost + shared - account.kwh * paid)
            for key, battery in batteries.items():
                self._settle_battery(key, battery, slot, slot.unmanaged_kwh + drawn_kwh)
        for account in self.accounts.values():
            account.kwh, account.baseline_cost, account.shares = 0.0, 0.0, []
            account.forced = False

    def _settle_battery(self, load_id: str, battery: Battery, slot: Slot, house_kwh: float) -> None:
        account = self.accounts[load_id]
        if account.level_kwh is None or not self._terms[load_id].counts:
            account.level_kwh = battery.initial_kwh
            return
        inside = battery.min_kwh + MARGIN_KWH < battery.initial_kwh < battery.max_kwh - MARGIN_KWH
        if inside and not account.forced:
            # In self-use its own power shows what the house did, better than any forecast.
            house_kwh = -account.kwh
        drawn_kwh, account.level_kwh = self_consumption(
            battery, account.level_kwh, house_kwh, slot.watched_s / 3600
        )
        without, planned = (_bill(slot, house_kwh + kwh) for kwh in (drawn_kwh, account.kwh))
        self._add(account, without - planned)

    def _add(self, account: Account, saved: float) -> None:
        account.total += saved
        self.total += saved


def _spread(account: Account, kwh: float, since: float, until: float, past: Past) -> None:
    """Lay energy onto the slots of a stretch. What falls where no price is known is left out."""
    moment = since
    while moment < until:
        slot = past.slot_at(moment)
        end = min(slot.end if slot else moment + 60, until)
        if slot is not None and slot.import_price is not None:
            if not account.shares or account.shares[-1].start != slot.start:
                account.shares.append(Share(slot.start, 0.0))
            part_kwh = kwh * (end - moment) / (until - since)
            account.shares[-1].kwh += part_kwh
            account.kwh += part_kwh
        moment = end


def _baseline_rates(accounts: list[Account], past: Past) -> dict[float, float]:
    """Price the shares, so that a slot's spare solar power is used only once."""
    added: dict[float, float] = defaultdict(float)
    for account in accounts:
        for share in account.shares:
            added[share.start] += share.kwh
    rates = {}
    for start, kwh in added.items():
        if (slot := past.slot_at(start)) is not None:
            rates[start] = _rate(slot, slot.baseline_kwh, kwh)
            slot.baseline_kwh += kwh
    return rates


def _bill(slot: Slot, grid_kwh: float) -> float:
    return grid_kwh * ((slot.import_price or 0.0) if grid_kwh > 0 else slot.export_price)


def _rate(slot: Slot, before_kwh: float, kwh: float) -> float:
    """Return the price of a kWh that comes on top of the house and of other loads."""
    grid_kwh, kwh = slot.unmanaged_kwh + before_kwh, max(kwh, 1e-6)
    return (_bill(slot, grid_kwh + kwh) - _bill(slot, grid_kwh)) / kwh
