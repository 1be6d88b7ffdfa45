"""Hold a list of prices against its sensor's own present value.

A state may as well be an average, or include fees. So a mere difference is no doubt: only one
that another unit or another time explains.
"""

from datetime import datetime, timedelta
from itertools import pairwise
import math
import re
from statistics import fmean, median

from homeassistant.util import dt as dt_util
import numpy as np

from ..helpers.timeline import HOUR, MINUTE, slot_start
from .errors import Doubt
from .series import Series
from .shapes import Payload
from .units import price_factor

# The units that lists come in, as factors to major currency per kWh.
LIST_FACTORS = (1, 0.01, 1e-3)
# No tax or fee makes a difference of this many times.
FAR_OFF = 20
# Up to this many times, a state and a list are taken to share a unit.
COMPARABLE = 4
# Such a sensor does not claim to show the present price.
NOT_PRESENT = re.compile(
    r"next|previous|last|forecast|tomorrow|average|avg|mean|median|lowest|highest|peak"
    r"|(?<![a-z])(min|max)(?![a-z])",
    re.IGNORECASE,
)
SHIFTS = tuple(minutes * MINUTE for minutes in (15, 30, 60, 120))
# So many states in a row have to point the same way, since one can do so by chance.
STATES_FOR_DOUBT = 3
SHORT_HOURS = 12


def _same(state: float, value: float | None) -> bool:
    """Tell whether a state shows a value, perhaps rounded to hundredths or finer."""
    return value is not None and (
        math.isclose(state, value, rel_tol=0.002, abs_tol=1e-6)
        or any(state == round(value, decimals) for decimals in (2, 3, 4))
    )


def _is_summary(state: float, values: Series, moment: datetime) -> bool:
    """Tell whether a state is a day's first, lowest, highest or mean value, or the hour's mean."""
    hour_s = slot_start(moment, HOUR).timestamp()
    figures = [float(values.per_slot(np.array([hour_s, hour_s + 3600]))[0])]
    today = dt_util.as_local(moment).date()
    days = (
        [item.value for item in values.intervals],
        [item.value for item in values.intervals if dt_util.as_local(item.start).date() == today],
    )
    for day in filter(None, days):
        figures += [day[0], min(day), max(day), fmean(day), median(day)]
    return any(_same(state, figure) for figure in figures)


def _other_scales(sensor: Payload) -> list[float]:
    factor = price_factor(sensor.data)
    return [other / factor for other in LIST_FACTORS if other != factor] if factor else []


def _typical(values: Series) -> float:
    return median(abs(item.value) for item in values.intervals)


def _matching_scale(sensor: Payload, values: Series) -> float | None:
    """Return the scale that turns the list's present value, or a summary, into the state."""
    if not (state := sensor.state):
        return None
    present = values.at(sensor.written)
    if _same(state, present) or _is_summary(state, values, sensor.written):
        return 1
    for scale in _other_scales(sensor):
        # The state is often rounded.
        if present is not None and math.isclose(state, present * scale, rel_tol=0.03):
            return scale
    return None


def evident_scale(sensor: Payload, values: Series) -> float | None:
    """Return what turns a list's numbers into the sensor's unit, if its state shows that."""
    if scale := _matching_scale(sensor, values):
        return scale
    comparable = sensor.state and 1 / COMPARABLE < _typical(values) / abs(sensor.state) < COMPARABLE
    return 1 if comparable else None


def is_partial(values: Series, now: datetime) -> bool:
    """Tell whether a list is scattered, or is a short block that lies somewhere ahead."""
    gaps_h = [(b.start - a.end) / HOUR for a, b in pairwise(values.intervals) if a.end < b.start]
    scattered = bool(gaps_h) and sum(gaps_h) > values.hours / 2
    ahead = values.intervals[0].start > now + HOUR
    return scattered or (ahead and values.hours < SHORT_HOURS)


class PresentCheck:
    """Follows a sensor's states, and doubts a list that they keep contradicting."""

    def __init__(self, *, at_once: bool) -> None:
        """Start without doubt. A form has only one state to go by, and can ask."""
        self._needed = 1 if at_once else STATES_FOR_DOUBT
        self._seen: datetime | None = None
        self._suspicions: dict[Doubt, int] = {}

    def doubt(
        self, sensor: Payload, changed: datetime, prices: Series, *, unit_settled: bool
    ) -> Doubt | None:
        """Take the state as it was set at `changed`, and prices in major currency per kWh."""
        factor = price_factor(sensor.data)
        if changed != self._seen and factor and sensor.state and prices:
            self._seen = changed
            values = prices.scaled(1 / factor)
            sensor = sensor._replace(written=changed)
            found = _unit_doubts(sensor, values, settled=unit_settled) or self._shifts(
                sensor, values
            )
            self._suspicions = {item: self._suspicions.get(item, 0) + 1 for item in found}
        return next((item for item, n in self._suspicions.items() if n >= self._needed), None)

    def _shifts(self, sensor: Payload, values: Series) -> list[Doubt]:
        """Return each shift at which the list has the state, unless it has it at present."""
        state = sensor.state or 0
        moment = sensor.written
        # A sensor may move on a moment before or after the list does.
        around = [values.at(moment + offset * MINUTE) for offset in (-1, 0, 1)]
        if around[1] is None or NOT_PRESENT.search(sensor.name):
            return []
        if self._needed > 1:
            innocent = any(_same(state, value) for value in around)
        else:
            near = [item for item in values.intervals if abs(item.start - moment) < 12 * HOUR]
            common = Series(tuple(item for item in near if _same(state, item.value))).hours > 1
            present = _same(state, around[1]) or _same(state, values.at(dt_util.utcnow()))
            innocent = present or common or _is_summary(state, values, moment)
        if innocent:
            return []
        zone = abs(dt_util.as_local(moment).utcoffset() or timedelta())
        # Of the shifts that fit, a whole hour or the time zone's is the likeliest.
        shifts = dict.fromkeys(filter(None, (HOUR, zone, *SHIFTS)))
        return [
            Doubt("prices_shifted", f"{sign * shift / MINUTE:+.0f}")
            for shift in shifts
            for sign in (1, -1)
            if _same(state, values.at(moment + sign * shift + MINUTE))
        ]


def _unit_doubts(sensor: Payload, values: Series, *, settled: bool) -> list[Doubt]:
    scale = _matching_scale(sensor, values)
    if scale is None and not settled:
        state = abs(sensor.state or 0)
        present = values.at(sensor.written)
        usual = min(_typical(values), math.inf if present is None else abs(present))
        too_low = max(abs(item.value) for item in values.intervals) * FAR_OFF < state
        # A list can be too low only if there is a larger unit that it could be in.
        wrong = usual > FAR_OFF * state or (too_low and max(_other_scales(sensor)) > 1)
    else:
        wrong = scale not in (None, 1)
    return [Doubt("unit_mismatch", str(sensor.data.get("unit_of_measurement")))] if wrong else []
