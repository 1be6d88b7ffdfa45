"""Hold a list of prices against its sensor's own present value.

A state may as well be an average, or include fees. So a mere difference is no doubt: only one
that another unit or another time explains.
"""

from collections import deque
from datetime import datetime, timedelta
from itertools import pairwise
import math
import re
from statistics import fmean, median

from homeassistant.util import dt as dt_util
import numpy as np

from ..helpers.timeline import DAY, HOUR, MINUTE, slot_start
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
# Fees lift a state far above its list, but seldom leave it this many times below.
ABOVE_STATE = 2
# In major currency per kWh: the coarsest rounding of a state, and one too fine to fit by chance.
COARSEST_STEP = 0.01
FINE_STEP = 1e-4
# A tie may have been rounded either way.
HALF_STEP = 0.501
# Such a sensor does not claim to show the present price.
NOT_PRESENT = re.compile(
    r"next|previous|last|forecast|tomorrow|average|avg|mean|median|lowest|highest|peak"
    r"|(?<![a-z])(min|max)(?![a-z])",
    re.IGNORECASE,
)
SHIFTED = "prices_shifted"
SHIFTS = tuple(minutes * MINUTE for minutes in (15, 30, 60, 120))
# So many states in a row have to point the same way, since one can do so by chance.
STATES_FOR_DOUBT = 3
# Each recent state that the list has at no time calls for one more, up to so many.
MOST_MISFITS = 12
MISFITS_COUNT_FOR = 3 * DAY
SHORT_HOURS = 12


def _rounding(sensor: Payload) -> float:
    """Return the coarsest step that a state may have been rounded to, in its own unit."""
    state = sensor.state or 0
    coarsest = COARSEST_STEP / (price_factor(sensor.data) or 1)
    steps = (10.0**-decimals for decimals in range(7) if round(state, decimals) == state)
    return min(next(steps, 0), coarsest)


def is_copy(sensor: Payload, value: float | None) -> bool:
    """Tell whether a state is a value so exactly that it is hardly chance."""
    if not sensor.state or value is None:
        return False
    step = _rounding(sensor)
    fine = step * (price_factor(sensor.data) or 1) < 2 * FINE_STEP
    return math.isclose(sensor.state, value, rel_tol=1e-6, abs_tol=HALF_STEP * step if fine else 0)


def stands_for(sensor: Payload, value: float | None) -> bool:
    """Tell whether a state shows a value, perhaps rounded."""
    if sensor.state is None or value is None:
        return False
    return math.isclose(sensor.state, value, rel_tol=0.002, abs_tol=HALF_STEP * _rounding(sensor))


def _hours_mean(values: Series, moment: datetime) -> float:
    hour_s = slot_start(moment, HOUR).timestamp()
    return float(values.per_slot(np.array([hour_s, hour_s + 3600]))[0])


def _is_summary(sensor: Payload, values: Series) -> bool:
    """Tell whether a state is a day's first, lowest, highest or mean value, or the hour's mean."""
    figures = [_hours_mean(values, sensor.written)]
    today = dt_util.as_local(sensor.written).date()
    days = (
        [item.value for item in values.intervals],
        [item.value for item in values.intervals if dt_util.as_local(item.start).date() == today],
    )
    for day in filter(None, days):
        figures += [day[0], min(day), max(day), fmean(day), median(day)]
    return any(stands_for(sensor, figure) for figure in figures)


def _other_scales(sensor: Payload) -> list[float]:
    factor = price_factor(sensor.data)
    return [other / factor for other in LIST_FACTORS if other != factor] if factor else []


def _typical(values: Series) -> float:
    return median(abs(item.value) for item in values.intervals)


def _matching_scale(sensor: Payload, values: Series) -> float | None:
    """Return the scale that turns the list's present value, or a summary, into the state."""
    if not sensor.state:
        return None
    present = values.at(sensor.written)
    if stands_for(sensor, present) or _is_summary(sensor, values):
        return 1
    if present is None:
        return None
    return next((s for s in _other_scales(sensor) if stands_for(sensor, present * s)), None)


def evident_scale(sensor: Payload, values: Series) -> float | None:
    """Return what turns a list's numbers into the sensor's unit, if its state shows that."""
    if scale := _matching_scale(sensor, values):
        return scale
    state = abs(sensor.state or 0)
    typical = _typical(values)
    higher = max(typical, abs(values.at(sensor.written) or 0))
    return 1 if state < COMPARABLE * typical and higher < ABOVE_STATE * state else None


class ScaleCheck:
    """Follows the states of a sensor whose list was found to be in another unit.

    One state can fit by chance, so it takes as many to drop the scale as have borne it out.
    """

    def __init__(self) -> None:
        """Start without a state for or against."""
        self._seen: float | None = None
        self._support = 0

    def refutes(self, sensor: Payload, prices: Series) -> bool:
        """Take the state, and the prices as they were scaled, in major currency per kWh."""
        factor = price_factor(sensor.data)
        if not (factor and sensor.state) or sensor.state == self._seen:
            return False
        values = prices.scaled(1 / factor)
        if (present := values.at(sensor.written)) is None:
            return False
        self._seen = sensor.state
        if stands_for(sensor, present):
            self._support = min(self._support + 1, STATES_FOR_DOUBT)
            return False
        # A late state, a shift or a tax says nothing against the unit.
        listed = any(is_copy(sensor, item.value) for item in values.intervals)
        near = 1 / ABOVE_STATE < present / sensor.state < ABOVE_STATE
        if listed or near or _is_summary(sensor, values):
            return False
        self._support = max(self._support - 1, 0)
        return not self._support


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
        self._at_once = at_once
        self._misfits: deque[datetime] = deque(maxlen=MOST_MISFITS)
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
        return next((item for item, n in self._suspicions.items() if n >= self._needed(item)), None)

    def _needed(self, doubt: Doubt) -> int:
        """Return how many states in a row it takes."""
        if self._at_once:
            return 1
        return STATES_FOR_DOUBT + (len(self._misfits) if doubt.key == SHIFTED else 0)

    def _shifts(self, sensor: Payload, values: Series) -> list[Doubt]:
        """Return each shift at which the list has the state, unless it has it at present."""
        moment = sensor.written
        while self._misfits and moment - self._misfits[0] > MISFITS_COUNT_FOR:
            self._misfits.popleft()
        if values.at(moment) is None or NOT_PRESENT.search(sensor.name):
            return []
        if self._is_in_place(sensor, values):
            return []
        zone = abs(dt_util.as_local(moment).utcoffset() or timedelta())
        # Of the shifts that fit, a whole hour or the time zone's is the likeliest.
        shifted = {
            sign * shift: values.at(moment + sign * shift + MINUTE)
            for shift in filter(None, (HOUR, zone, *SHIFTS))
            for sign in (1, -1)
        }
        # A single rounded state fits one of so many shifts too often.
        fits = is_copy if self._at_once else stands_for
        found = [shift for shift, value in shifted.items() if fits(sensor, value)]
        # At the list's edge, the value that fits may be missing.
        if not found and None not in shifted.values():
            self._misfits.append(moment)
        return [Doubt(SHIFTED, f"{shift / MINUTE:+.0f}") for shift in found]

    def _is_in_place(self, sensor: Payload, values: Series) -> bool:
        """Tell whether the list explains a state without a shift."""
        moment = sensor.written
        if not self._at_once:
            # A sensor may move on a moment before or after the list does.
            around = [values.at(moment + offset * MINUTE) for offset in (-1, 0, 1)]
            return any(stands_for(sensor, item) for item in (*around, _hours_mean(values, moment)))
        near = [item for item in values.intervals if abs(item.start - moment) < 12 * HOUR]
        common = Series(tuple(item for item in near if stands_for(sensor, item.value))).hours > 1
        present = any(stands_for(sensor, values.at(at)) for at in (moment, dt_util.utcnow()))
        return present or common or _is_summary(sensor, values)


def _unit_doubts(sensor: Payload, values: Series, *, settled: bool) -> list[Doubt]:
    scale = _matching_scale(sensor, values)
    if scale is None and not settled:
        state = abs(sensor.state or 0)
        present = values.at(sensor.written)
        usual = min(_typical(values), math.inf if present is None else abs(present))
        too_low = max(abs(item.value) for item in values.intervals) * FAR_OFF < state
        scales = _other_scales(sensor)
        # In a smaller unit, tax and fees would explain the state.
        smaller_fits = any(usual * other <= state < FAR_OFF * usual * other for other in scales)
        claims_present = not NOT_PRESENT.search(sensor.name)
        too_high = usual > (ABOVE_STATE if smaller_fits and claims_present else FAR_OFF) * state
        # A list can be too low only if there is a larger unit that it could be in.
        wrong = too_high or (too_low and max(scales) > 1)
    else:
        wrong = scale not in (None, 1)
    return [Doubt("unit_mismatch", str(sensor.data.get("unit_of_measurement")))] if wrong else []
