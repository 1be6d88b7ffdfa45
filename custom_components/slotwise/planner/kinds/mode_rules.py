"""What a battery's modes mean, as constraints of the MILP; the LP has only its limits."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..solver.lp import Model, Variable
    from .mode_battery import ModeBattery


def keep_limits(battery: ModeBattery, model: Model, flows: Sequence[tuple[Variable, ...]]) -> None:
    """Add the inverter's limit, and the slower charging near full."""
    least_kw, most_kw = battery.range_kw(model.site)
    for slot, (charge, discharge, _) in enumerate(flows):
        if battery.ac_limit_kw is not None:
            model.at_most([(charge, 1)], most_kw[slot])
            model.at_most([(discharge, 1)], -least_kw[slot])
        if rule := _taper_rule(battery, model, flows, slot):
            model.at_most(*rule)


def _taper_rule(
    battery: ModeBattery, model: Model, flows: Sequence[tuple[Variable, ...]], slot: int
) -> tuple[list[tuple[Variable, float]], float] | None:
    """Return both sides of: stored + share * charge before <= share * top."""
    if (taper := battery.taper(model.site)) is None:
        return None
    top_kwh, shares = taper
    share = float(shares[slot])
    stored = flows[slot][0], float(model.site.hours[slot]) * battery.efficiency
    if slot == 0:
        return [stored], share * (top_kwh - battery.initial_kwh)
    return [stored, (flows[slot - 1][2], share)], share * top_kwh


def tie_modes(
    battery: ModeBattery,
    model: Model,
    flows: Sequence[tuple[Variable, ...]],
    modes: Sequence[tuple[Variable, ...]],
) -> None:
    """Tie each slot's charge, discharge and level to its mode and to the meter."""
    lowest_kw, highest_kw = battery.range_kw(model.site)
    span_kwh = battery.max_kwh - battery.min_kwh
    for slot, meter in enumerate(model.meters):
        in_kw = float(highest_kw[slot])
        out_kw = -float(lowest_kw[slot])
        charge, discharge, level = flows[slot]
        own, hold, charging, discharging = modes[slot]
        model.equal([(x, 1) for x in modes[slot]], 1)
        fastest_in, full, fastest_out, empty, spare, lacking = (
            model.variable(0, 1, integer=True) for _ in range(6)
        )
        model.at_least([(charge, 1), (fastest_in, -in_kw)], 0)
        model.at_least([(level, 1), (full, -span_kwh)], battery.min_kwh)
        model.at_least([(discharge, 1), (fastest_out, -out_kw)], 0)
        model.at_most([(level, 1), (empty, span_kwh)], battery.max_kwh)
        filling: tuple[Variable, ...] = (fastest_in, full)
        if rule := _taper_rule(battery, model, flows, slot):
            slowed = model.variable(0, 1, integer=True)
            model.at_least([*rule[0], (slowed, -rule[1])], 0)
            filling += (slowed,)
        # In self-use, the house has either power to spare or a lack of it.
        model.equal([(spare, 1), (lacking, 1), (own, -1)], 0)
        model.at_most([(charge, 1), (spare, -in_kw), (charging, -in_kw)], 0)
        model.at_most([(discharge, 1), (lacking, -out_kw), (discharging, -out_kw)], 0)
        # The meter then moves only the same way, and only if the battery can do no more.
        for terms, most_kw, side, limits in (
            ([(meter.imported, 1.0)], meter.most_in_kw, lacking, (fastest_out, empty)),
            (meter.exported, meter.most_out_kw, spare, filling),
        ):
            forced = [(x, -most_kw) for x in (hold, charging, discharging)]
            model.at_most([*terms, *forced, (side, -most_kw)], 0)
            model.at_most([*terms, *forced, *((x, -most_kw) for x in limits)], 0)
        for key, mode, limits in (
            ("charge", charging, filling),
            ("discharge", discharging, (fastest_out, empty)),
        ):
            if key not in battery.adjustable:
                model.at_most([(mode, 1), *((x, -1) for x in limits)], 0)
        for on, settled in model.cars_on(slot) if battery.avoids_cars else ():
            terms = [(discharge, 1), *((x, out_kw) for x, _ in on)]
            model.at_most(terms, 0 if settled else out_kw)
