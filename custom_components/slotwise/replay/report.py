"""Replay a history, and put the bills side by side."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from threading import Event
from typing import Any

import numpy as np

from ..planner import ModeBattery
from ..planner.site import Mask
from ..sources.bill.contract import Contract
from ..sources.bill.model import EXPORT, IMPORT
from .battery import resized
from .bill import Bill, Flows
from .errors import ReplayError
from .history import History, stretches
from .house import House, WhatIf
from .living import Living, as_it_was
from .notes import confidence, margin, notes
from .tariff import Prices

# Fewer hours in a row leave nothing to plan.
SHORTEST_H = 24
MOST_DAYS = 366


def replay(
    history: History,
    house: House,
    what_if: WhatIf,
    stop: Event | None = None,
    on_progress: Callable[[float], None] = lambda _: None,
) -> dict[str, Any]:
    """Return the response of `slotwise.replay`. `on_progress` is called before each plan."""
    stop = stop or Event()
    house = house.without_misread_loads(history)
    prices = Prices.of(house.tariff, history)
    other_prices = _other_prices(prices, house, what_if, history)
    counted = _counted(history, prices.known & other_prices.known)
    hours_before = counted.cumsum() / counted.sum()

    def on_plan(done: int, now: int) -> None:
        on_progress((done + float(hours_before[now])) / (2 if what_if else 1))
        if stop.is_set():
            raise ReplayError("replay_cancelled")

    def live(bill: Bill, changes: WhatIf, planning: Callable[[int], None] | None) -> Living:
        living = Living(history, house, bill, stop)
        for stretch, battery, replaces in _stages(history, house, changes, counted):
            living.live(stretch, battery, replaces_battery=replaces, on_plan=planning)
        return living

    bill = Bill(history, prices, counted)
    planned = live(bill, WhatIf(), partial(on_plan, 0))
    columns = {"bill": (bill, as_it_was(history, bill)), "planned_bill": (bill, planned.flows)}
    if what_if:
        other = Bill(history, other_prices, counted)
        alone = as_it_was(history, other)
        if what_if.battery_kwh is not None:
            alone = live(other, what_if, None).flows
        columns["other_bill"] = other, alone
        columns["other_planned_bill"] = other, live(other, what_if, partial(on_plan, 1)).flows
    on_plan(int(bool(what_if)), history.hours - 1)
    months = _months(history, counted, columns)
    total = {
        key: round(sum(month[key] or 0 for month in months), 2) for key in [*columns, "saving"]
    }
    said = notes(history, house, what_if, counted, planned.moved_kwh)
    peak_saving = sum(
        bill.peak_cost(columns["bill"][1], month) - bill.peak_cost(planned.flows, month)
        for month in np.unique(history.months)
    )
    doubt = margin(history, house, bill, counted, total["saving"], peak_saving)
    return {
        "start": history.local_at(history.first).isoformat(),
        "end": history.local_at(history.hours).isoformat(),
        "days": round(int(counted.sum()) / 24, 1),
        **total,
        **({"other": dict(what_if.answers)} if what_if else {}),
        "saving_low": round(total["saving"] - doubt, 2),
        "saving_high": round(total["saving"] + doubt, 2),
        "confidence": confidence(counted, said, doubt, total["saving"]),
        "months": months,
        "incomplete_months": [month["month"] for month in months if month["missing_hours"]],
        "loads": {
            load.id: {"name": load.name, "planned_kwh": round(planned.moved_kwh[load.id], 1)}
            for load in house.loads
        },
        "assumptions": [{"key": key, "names": names} for key, names in said.items()],
    }


def _other_prices(prices: Prices, house: House, what_if: WhatIf, history: History) -> Prices:
    """Replace the price of each direction that is given, with all its terms. Peak fees stay."""
    other = replace(
        house.tariff, bought=what_if.bought or {}, sold=what_if.sold or {}, contract=Contract()
    )
    result = prices
    for direction, config in ((IMPORT, what_if.bought), (EXPORT, what_if.sold)):
        if config is not None:
            result = result.with_side(direction, Prices.of(other, history))
    return result


def _counted(history: History, priced: Mask) -> Mask:
    """Return the hours that are replayed."""
    metered = np.isfinite(history.import_kw)
    metered[: history.first] = False
    counted = np.zeros(history.hours, dtype=bool)
    for stretch in stretches(metered & priced):
        counted[stretch.start : stretch.stop] = len(stretch) >= SHORTEST_H
    if not counted.any():
        enough = any(len(stretch) >= SHORTEST_H for stretch in stretches(metered))
        raise ReplayError("replay_no_common_days" if enough else "replay_no_history")
    return counted


def _stages(
    history: History, house: House, what_if: WhatIf, counted: Mask
) -> Iterator[tuple[range, ModeBattery | None, bool]]:
    """Yield each stretch with its battery, and whether that takes the place of the real one."""
    if (size_kwh := what_if.battery_kwh) is not None:
        battery = resized(house.battery, size_kwh, what_if.battery_kw) if size_kwh else None
        yield from ((stretch, battery, True) for stretch in stretches(counted))
        return
    # Before its meter began, the battery was not there, and planning is not credited with it.
    there = (np.isfinite(history.battery_kw).cumsum() > 0) & (house.battery is not None)
    yield from ((stretch, None, False) for stretch in stretches(counted & ~there))
    yield from ((stretch, house.battery, True) for stretch in stretches(counted & there))


def _months(
    history: History, counted: Mask, columns: dict[str, tuple[Bill, Flows]]
) -> Sequence[dict[str, Any]]:
    costs = {key: bill.energy_cost(flows) for key, (bill, flows) in columns.items()}
    asked = np.arange(history.hours) >= history.first
    rows = []
    for month in np.unique(history.months[asked]).tolist():
        inside = asked & (history.months == month)
        hours = int((inside & counted).sum())
        bills = {
            key: round(float(costs[key][inside].sum()) + bill.peak_cost(flows, month), 2)
            for key, (bill, flows) in columns.items()
        }
        bills["saving"] = round(bills["bill"] - bills["planned_bill"], 2)
        rows.append(
            {
                "month": f"{month // 100}-{month % 100:02}",
                "hours": hours,
                "missing_hours": int(inside.sum()) - hours,
                **(bills if hours else dict.fromkeys(bills)),
            }
        )
    return rows
