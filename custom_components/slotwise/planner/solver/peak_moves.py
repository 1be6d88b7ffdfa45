"""Which caps to try for the peak fees: no one load can move a peak, so all plan again."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..peak import Peak

if TYPE_CHECKING:
    from .local_search import Search

SAME_KW = 1e-3


class PeakMoves(NamedTuple):
    """Changes of the cap, in the order in which they are tried."""

    # For a fee in steps, as steps up or down.
    steps: tuple[int, ...]
    # For a price per kW, as shares of the new peak.
    rises: tuple[float, ...]


ROUTINE_MOVES = PeakMoves((-1, 1), (-1, -0.2))
THOROUGH_MOVES = PeakMoves(
    (2, 3, -1, -1, -2, 1), (-0.6, -0.4, -0.25, -0.1, 2, 0.7, 0.3, 0.1, -0.15, -0.05)
)


def move_peaks(search: Search, moves: PeakMoves) -> None:
    """Have a search try lower and higher caps."""
    _try_steps(search, moves.steps)
    _try_rises(search, moves.rises)


def _try_steps(search: Search, moves: Sequence[int]) -> None:
    site = search.best.site
    for index, peak in enumerate(site.peaks):
        levels_kw = [peak.free_kw, *(kw for kw in peak.rises_kw if kw > peak.free_kw)]
        for move in moves:
            caps_kw = list(site.peaks_paid_kw(search.best.grid_kw))
            step = bisect_right(levels_kw, peak.ceiling_kw(caps_kw[index])) - 1 + move
            if 0 <= step < len(levels_kw):
                caps_kw[index] = levels_kw[step]
                search.try_caps(caps_kw)


def _try_rises(search: Search, rises: Sequence[float]) -> None:
    site = search.best.site
    # What the highest cap gained in energy, which no lower one can beat.
    most_gain = np.inf
    failed_kw: list[list[float]] = []
    for rise in rises if site.peaks else ():
        paid_kw = site.peaks_paid_kw(search.best.grid_kw)
        caps_kw = [
            kw if peak.steps else max(kw + rise * max(kw - peak.free_kw, 1), peak.free_kw)
            for peak, kw in zip(site.peaks, paid_kw, strict=True)
        ]
        fee = site.peak_cost(search.best.grid_kw)
        more_fee = sum(map(Peak.cost, site.peaks, caps_kw, strict=True)) - fee
        tried = any(np.allclose(caps_kw, kw, rtol=0, atol=SAME_KW) for kw in (paid_kw, *failed_kw))
        if tried or more_fee > max(most_gain, 0):
            continue
        without_fee = search.best.objective() - fee
        trial = search.try_caps(caps_kw)
        if trial is not search.best:
            failed_kw.append(caps_kw)
        if rise == max(rises) > 0:
            most_gain = without_fee - trial.objective() + site.peak_cost(trial.grid_kw)
