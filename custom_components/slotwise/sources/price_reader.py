"""The one reader of prices. Where the unit or the meaning is unclear, it does not guess."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from .errors import SourceError
from .price_checks import evident_scale
from .price_lists import Candidate, Candidates, find_candidates, shows
from .series import Series
from .shapes import Payload
from .units import PRICE_UNITS, field_factor, price_factor


@dataclass(frozen=True)
class Reading:
    """What earlier readings have settled, so that another day's numbers do not change it."""

    # The lists that were read.
    lists: tuple[str, ...] = ()
    # From the list's unit to the sensor's.
    scale: float | None = None


class Prices(NamedTuple):
    """The prices that were read, in major currency per kWh."""

    published: Series
    predicted: Series = Series()
    reading: Reading = Reading()


def read_prices(
    domain: str | None,
    payloads: Sequence[Payload],
    *,
    response: Payload | None = None,
    unit: str | None = None,
    series: str | None = None,
    before: Reading | None = None,
) -> Prices:
    """Read one series from entities' attributes, or from a response that they give the unit of.

    The picked entity comes first. `unit` and `series` are the user's answers, if any were needed.
    """
    before = before or Reading()
    sources = [response] if response else payloads
    if not sources:
        raise SourceError("no_series")
    picked = sources[0]
    familiar = before.lists if series is None else (series, *before.lists)
    dialect, published, predicted = find_candidates(domain, sources, familiar)
    if series is not None:
        published = _wanted(published, series) or _wanted(predicted, series)
    if not published and not (predicted and series is None):
        raise SourceError("no_series")
    chosen = _choose(published or predicted, picked, before.lists)
    first = next(iter(chosen.values()))
    values = _together(chosen)
    stated = (
        PRICE_UNITS.get(unit or "")
        or (dialect.action_factor if response else None)
        or dialect.factor
        or field_factor(first.field)
        or price_factor({"unit": first.unit})
    )
    # Only an unknown source's list may be in another unit than its sensor, and not say so.
    scale: float | None = 1
    if not stated and not dialect.fields:
        scale = before.scale or evident_scale(picked, values)
    factor = stated or _sensor_factor(payloads) * (scale or 1)
    reading = Reading(tuple(chosen), scale)
    if not published:
        return Prices(Series(), values.scaled(factor), reading)
    ahead = _together({name: item for name, item in predicted.items() if item.field == first.field})
    return Prices(values.scaled(factor), ahead.scaled(factor), reading)


def _sensor_factor(payloads: Sequence[Payload]) -> float:
    factor = next(filter(None, (price_factor(payload.data) for payload in payloads)), None)
    if factor is None:
        units = (payload.data.get("unit_of_measurement") for payload in payloads)
        raise SourceError("unknown_unit", str(next(filter(None, units), "-")))
    return factor


def _wanted(found: Candidates, series: str) -> Candidates:
    return {name: item for name, item in found.items() if series in (name, name.partition(": ")[0])}


def _together(found: Candidates) -> Series:
    return Series.of(interval for item in found.values() for interval in item.values.intervals)


def _choose(found: Candidates, picked: Payload, before: Sequence[str]) -> Candidates:
    """Take all lists if they tell the same story. If they no longer do, stay with one of them."""
    if all(_agree(*pair) for pair in combinations(found.values(), 2)):
        return found
    familiar = [name for name in before if name in found]
    if not familiar:
        raise SourceError("several_series", choices=sorted(found))
    lead = max(
        familiar,
        key=lambda name: (shows(picked, found[name].values), len(found[name].values.intervals)),
    )
    return {name: found[name] for name in (lead, *familiar) if _agree(found[lead], found[name])}


def _agree(one: Candidate, other: Candidate) -> bool:
    """Compare where both are known, on the coarser one's periods."""
    coarse, fine = sorted(
        (one.values, other.values), key=lambda s: s.intervals[0].start - s.intervals[0].end
    )
    starts, ends, values = np.array(
        [(a.timestamp(), b.timestamp(), v) for a, b, v in coarse.intervals]
    ).T
    means = fine.means(starts, ends)
    shared = np.isfinite(means)
    return bool(np.abs(means - values)[shared].sum() <= 0.01 * np.abs(values[shared]).sum())
