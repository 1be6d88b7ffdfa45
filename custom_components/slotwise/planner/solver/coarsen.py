"""Make a large problem small enough to relax quickly."""

from dataclasses import replace
import math

import numpy as np

from ..load import Load
from ..pools import NettedInterval
from ..problem import Problem
from ..site import Site, block_means, coarse_limit

MAX_SLOTS = 200


def slot_factor(site: Site) -> int:
    """Return how many slots to join, preferring a length that divides the hour, as prices do."""
    least = math.ceil(site.slots / MAX_SLOTS)
    return next((n for n in range(least, 2 * least) if 60 % (n * site.slot_minutes) == 0), least)


def coarsen(problem: Problem, factor: int) -> Problem:
    """Join every `factor` slots. The result only guides the rounding, so it may be rough."""
    site = problem.site
    if factor == 1:
        return problem
    coarse = replace(
        site,
        slot_minutes=site.slot_minutes * factor,
        first_slot_minutes=float(np.sum(site.hours[:factor])) * 60,
        import_price=block_means(site.buy_price, factor),
        caution=None,
        export_price=block_means(site.export_price, factor),
        pv_kw=block_means(site.pv_kw, factor),
        base_load_kw=block_means(site.base_load_kw, factor),
        outdoor_c=block_means(site.outdoor_c, factor),
        import_limit_kw=coarse_limit(site.import_limit_kw, factor),
        export_limit_kw=coarse_limit(site.export_limit_kw, factor),
        peaks=tuple(peak.coarsened(factor, site.slot_minutes) for peak in site.peaks),
        allowances=tuple(
            replace(item, slots=tuple(sorted({slot // factor for slot in item.slots})))
            for item in site.allowances
        ),
        # An interval that is no longer than a joined slot is netted by that.
        netting=tuple(
            NettedInterval(item.start // factor, item.end // factor, item.net_kwh)
            for item in site.netting
            if item.start // factor < item.end // factor
        ),
    )
    return Problem(
        coarse,
        tuple(_coarse_load(load, factor, site) for load in problem.loads),
        circuits=tuple(circuit.coarsened(factor) for circuit in problem.circuits),
    )


def _coarse_load(load: Load, factor: int, site: Site) -> Load:
    coarse = load.coarsened(factor, site)
    if load.import_price is None:
        return coarse
    return replace(coarse, import_price=tuple(block_means(load.import_price, factor)))
