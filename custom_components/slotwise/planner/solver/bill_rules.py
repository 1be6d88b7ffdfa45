"""Peak fees, allowances and netting, as constraints of the LP and the MILP."""

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from ..peak import Peak
from ..pools import Flow, Pool

if TYPE_CHECKING:
    from .lp import Model, Variable


def add_peak(model: Model, peak: Peak) -> None:
    """Keep each interval's mean under the peak that is paid for."""
    paid_kw = peak.free_kw
    if peak.steps:
        paid_kw, bought = _add_steps(model, peak)
    else:
        bought = [(model.variable(0, None, cost=peak.price), -1.0)]
    for item, per_kwh in zip(peak.intervals, peak.kw_per_kwh.tolist(), strict=True):
        mean = [
            (model.meters[slot].imported, per_kwh * model.site.hours[slot])
            for slot in range(item.start, item.end)
        ]
        model.at_most([*mean, *bought], paid_kw - per_kwh * item.used_kwh)


def _add_steps(model: Model, peak: Peak) -> tuple[float, list[tuple[Variable, float]]]:
    """Return the room that no plan can avoid paying for, and terms for each step beyond."""
    hours = model.site.hours
    least_kw = peak.paid_kw(np.zeros(len(hours)), hours)
    most_kw = peak.paid_kw(np.array([meter.most_in_kw for meter in model.meters]), hours)
    levels_kw = [least_kw, *(kw for kw in peak.rises_kw if least_kw < kw <= most_kw)]
    model.charge(peak.cost(least_kw))
    bought: list[tuple[Variable, float]] = []
    for below_kw, from_kw in pairwise(levels_kw):
        taken = model.variable(0, 1, cost=peak.cost(from_kw) - peak.cost(below_kw), integer=True)
        if bought:
            model.at_most([(taken, 1), (bought[-1][0], -1)], 0)
        room_kw = min(peak.ceiling_kw(from_kw), most_kw) - peak.ceiling_kw(below_kw)
        bought.append((taken, -room_kw))
    return min(peak.ceiling_kw(least_kw), most_kw), bought


def add_pool(model: Model, pool: Pool) -> None:
    """Add beyond = max(counted - free, 0), at the pool's price."""
    counted: list[tuple[Variable, float]] = []
    span_kwh = abs(pool.free_kwh)
    for slot in pool.slots:
        meter = model.meters[slot]
        hours = float(model.site.hours[slot])
        span_kwh += hours * (meter.most_in_kw + meter.most_out_kw)
        if pool.flow is not Flow.EXPORT:
            counted.append((meter.imported, hours))
        if pool.flow is not Flow.IMPORT:
            sign = 1 if pool.flow is Flow.EXPORT else -1
            counted += [(x, sign * hours * weight) for x, weight in meter.sold]
        if pool.flow is Flow.NET:
            model.pay([(meter.imported, -pool.price * hours)])
    beyond = model.variable(0, None, cost=pool.price)
    model.charge(-pool.price * max(-pool.free_kwh, 0))
    model.at_most([*counted, (beyond, -1)], pool.free_kwh)
    if pool.price < 0:
        # Energy beyond earns money here, so there must be no more of it than there is.
        passed = model.variable(0, 1, integer=True)
        model.at_most([(beyond, 1), (passed, -span_kwh)], 0)
        model.at_least([*counted, (beyond, -1), (passed, -span_kwh)], pool.free_kwh - span_kwh)
