"""Put a site's settings and inputs into the planner's terms."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from threading import Event
from typing import Any

import numpy as np

from ..active_plan import ActivePlan
from ..const import (
    CONF_CURTAIL,
    CONF_PV_COST,
    CONF_PV_POWER,
)
from ..grid.limit_guard import LimitGuard
from ..grid.manager import GridManager
from ..grid.peaks.outlook import earliness
from ..helpers.timeline import MINUTE, Timeline
from ..loads.controller import Controller
from ..planner import Circuit, Ev, Floats, Load, Plan, Previous, Problem, Site, solve
from ..planner.circuit import Step
from ..planner.site import as_limit, typical_price
from ..sources import Inputs
from ..sources.bill.model import EXPORT, IMPORT
from ..sources.bill.pricing import Pricing

# A kelvin-hour outside the band weighs as much as this many kWh at the usual price.
BAND_PENALTY_KWH = 100
# With a peak fee it weighs this many kW of peak more, since comfort comes before cost.
BAND_PENALTY_PEAK_KW = 4
# An estimated slot has to be cheaper than a known one by this much of the usual price.
ESTIMATE_MARGIN = 0.1
# Under a stepped fee, loads run late in an interval unless early is cheaper by this much.
# Then they can still give way to what the house has drawn in it.
EARLY_MARGIN = 0.1
# How long the house is taken to stay off its profile, and at an overload.
ERROR_LASTS = 60 * MINUTE
SURPRISE_LASTS = 20 * MINUTE
MAX_SOLVER_S = 60
# Mean changes over the horizon that call for planning from scratch.
NEWS_IN_PRICE = 0.01
NEWS_KW = 0.1


def make_site(
    config: Mapping[str, Any],
    timeline: Timeline,
    inputs: Inputs,
    grid: GridManager,
    pricing: Pricing,
) -> Site:
    """Return what all loads share."""
    usual_price = typical_price(inputs.import_price)
    base_load_kw = _base_load_kw(config, timeline, inputs, grid)
    peaks = grid.peaks.for_planner(timeline, base_load_kw - inputs.pv_kw)
    margins = ESTIMATE_MARGIN * inputs.import_estimated
    margins = margins + EARLY_MARGIN * earliness(peaks, timeline.slots)
    return Site(
        slot_minutes=timeline.slot / MINUTE,
        first_slot_minutes=max(timeline.first / MINUTE, 1e-3),
        import_price=inputs.import_price,
        export_price=inputs.export_price,
        pv_kw=inputs.pv_kw,
        base_load_kw=base_load_kw,
        outdoor_c=inputs.outdoor_c,
        band_penalty=BAND_PENALTY_KWH * usual_price
        + BAND_PENALTY_PEAK_KW * grid.peaks.price_per_kw,
        caution=margins * usual_price + inputs.unbilled_price,
        pv_cost=config.get(CONF_PV_COST, 0.0),
        import_limit_kw=as_limit(grid.limits.series_kw(IMPORT, timeline)),
        export_limit_kw=as_limit(grid.limits.series_kw(EXPORT, timeline)),
        curtail=config.get(CONF_CURTAIL) or None,
        peaks=peaks,
        allowances=tuple(grid.allowances.for_planner(timeline, pricing)),
        netting=tuple(grid.allowances.netting(timeline)),
    )


def site_of(load: Controller, site: Site, inputs: Inputs) -> Site:
    """Return the site as a load sees it: on a meter of its own, without the sun."""
    if (prices := inputs.own_prices.get(load.id)) is None:
        return site
    return replace(site, import_price=prices, pv_kw=np.zeros(site.slots))


def on_its_meter(need: Load, inputs: Inputs) -> Load:
    """Give a load its own meter's prices, if it has one."""
    prices = inputs.own_prices.get(need.id)
    return need if prices is None else replace(need, import_price=tuple(prices.tolist()))


def _base_load_kw(
    config: Mapping[str, Any], timeline: Timeline, inputs: Inputs, grid: GridManager
) -> Floats:
    """Correct the next slots by the meter: by its recent mean, and at once for an overload."""
    base_load_kw = inputs.base_load_kw
    if grid.rest and (recent_kw := grid.rest.mean_kw()) is not None:
        # A load without a meter may count for more than it draws.
        error_kw = max(recent_kw + inputs.pv_kw[0], 0) - base_load_kw[0]
        throttled = grid.grid_kw is not None and grid.curtailment.holds_at(grid.grid_kw)
        if (
            inputs.pv_kw[0]
            and grid.curtailment.possible
            and (throttled or CONF_PV_POWER not in config)
        ):
            # Sun that the inverter throws away would look like the house's use.
            error_kw = min(error_kw, 0)
        base_load_kw = np.maximum(base_load_kw + error_kw * timeline.fading(ERROR_LASTS), 0)
    if (measured_kw := grid.unmanaged_kw) is not None:
        surprise_kw = max(measured_kw - base_load_kw[0] + inputs.pv_kw[0], 0)
        base_load_kw = base_load_kw + surprise_kw * timeline.fading(SURPRISE_LASTS)
    return base_load_kw


def make_circuits(
    grid: GridManager,
    timeline: Timeline,
    inputs: Inputs,
    site: Site,
    loads: Sequence[tuple[Controller, Load]],
) -> tuple[Circuit, ...]:
    """Return what only some loads share: circuits, limits for a group, and the phases."""
    present = {need.id for _, need in loads}
    return (
        *grid.shared_circuits(present),
        *(
            Circuit((load.id, other_id), exclusive=True)
            for load, _ in loads
            for other_id in sorted(present.intersection(load.planned_apart_from))
        ),
        *grid.limits.circuits(timeline, present, metered=grid.grid_kw is not None),
        *(_phase_circuit(guard, timeline, inputs, site, loads) for guard in grid.phase_guards),
    )


def _phase_circuit(
    guard: LimitGuard,
    timeline: Timeline,
    inputs: Inputs,
    site: Site,
    loads: Sequence[tuple[Controller, Load]],
) -> Circuit:
    """Spread the house evenly, unless the phase is seen to bear more. Count on no solar power."""
    gauge = guard.gauge
    # What the grid meter shows beyond the usual may be on another phase.
    base_load_kw = site.base_load_kw if gauge.measured_kw is None else inputs.base_load_kw
    house_kw = gauge.house_share * base_load_kw
    if (measured_kw := guard.unmanaged_kw) is not None:
        house_kw = house_kw + max(measured_kw - house_kw[0], 0) * timeline.fading(SURPRISE_LASTS)
    shares: dict[str, float | tuple[Step, ...]] = {}
    for load, need in loads:
        by_level = [gauge.share(load, level) for level in range(1, len(load.draws_kw))]
        if isinstance(need, Ev) and len(set(by_level)) > 1:
            shares[need.id] = tuple(map(Step, need.levels_kw, by_level, strict=False))
        elif any(by_level):
            shares[need.id] = max(by_level)
    limit_kw = (gauge.limit_kw(timeline.now) - house_kw).clip(min=0)
    return Circuit(tuple(shares), as_limit(limit_kw.round(3)), shares=shares)


def without_lost_leaders(needs: Sequence[Load]) -> tuple[Load, ...]:
    """Drop the ordering after a load that is broken, so that the others are still planned."""
    known = {None, *(need.id for need in needs)}
    unordered: dict[str, Any] = {"after": None}
    return tuple(need if need.leader in known else replace(need, **unordered) for need in needs)


def carry_over(
    last: ActivePlan | None, timeline: Timeline, inputs: Inputs, *, routine: bool
) -> Previous | None:
    """Move the last plan onto new slots. It is no routine if the forecasts have changed much."""
    if last is None or last.timeline.slot != timeline.slot:
        return None
    if (gone := last.slot_at(timeline.now)) is None:
        return None
    shared = min(last.timeline.slots - gone, timeline.slots)

    def change(name: str) -> float:
        before = getattr(last.inputs, name)[gone:]
        now = getattr(inputs, name)
        return float(np.abs(before[:shared] - now[:shared]).mean())

    usual_price = typical_price(inputs.import_price)
    news = (
        change("import_price") + change("export_price") > NEWS_IN_PRICE * usual_price
        or change("pv_kw") + change("base_load_kw") > NEWS_KW
    )
    power_kw = {
        load_id: load.schedule.power_kw[gone:].tolist() for load_id, load in last.plan.loads.items()
    }
    return Previous(power_kw, routine=routine and not news and not last.plan.degraded)


def make_plan(problem: Problem, slot: timedelta, stop: Event | None = None) -> Plan:
    """Plan in the executor, giving up the search well before the next plan is due."""
    return solve(problem, seconds=min(slot.total_seconds() / 2, MAX_SOLVER_S), stop=stop)
