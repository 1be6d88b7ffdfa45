"""Hold a PV forecast against the daylight, and against what its sensor itself shows."""

from datetime import datetime, timedelta
import math
import re

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
import numpy as np

from ..helpers.timeline import DAY, HOUR
from .errors import Doubt
from .series import Series
from .shapes import Payload
from .sun import sun_height

# Twilight still gives a little, until the sun is this far down.
DARK = math.sin(math.radians(-6))
MOST_AT_NIGHT = 0.05
# Where the sun's noon is further than this from the clock's, the home's location was never set.
NOON_WITHIN_H = 4
KWH = {"Wh": 1e-3, "kWh": 1.0, "MWh": 1e3}
KW = {"W": 1e-3, "kW": 1.0}
# Such a sensor shows a part of a day.
NOT_A_TOTAL = re.compile(r"hour|remain|left|rest_of|peak|next|now", re.IGNORECASE)
# A total may be rounded, or be a little older than the list.
TOTAL_WITHIN = 0.25
TOTAL_WITHIN_KWH = 1.0
# Clouds explain a smaller factor between the present power and the list's.
FAR_OFF = 100


def pv_doubt(hass: HomeAssistant, forecast: Series, sensor: Payload | None) -> Doubt | None:
    """Return what speaks against a forecast, which is in kW."""
    if _shines_at_night(hass, forecast):
        return Doubt("pv_at_night")
    if sensor is None or not sensor.state:
        return None
    unit = str(sensor.data.get("unit_of_measurement"))
    if unit in KWH and not NOT_A_TOTAL.search(sensor.name):
        return _against_total(forecast, sensor.state * KWH[unit], sensor)
    if unit in KW:
        shown_kw = sensor.state * KW[unit]
        peak_kw = max(item.value for item in forecast.intervals)
        present_kw = forecast.at(sensor.written) or 0
        # At dawn and dusk, either may be next to nothing.
        too_high = present_kw > max(FAR_OFF * shown_kw, peak_kw / 4)
        if too_high or shown_kw > FAR_OFF * peak_kw > 0:
            return Doubt("pv_mismatch", f"{present_kw:.3g} kW ≠ {shown_kw:.3g} kW")
    return None


def _shines_at_night(hass: HomeAssistant, forecast: Series) -> bool:
    zone_h = (dt_util.now().utcoffset() or timedelta()) / HOUR
    if abs((zone_h - hass.config.longitude / 15 + 12) % 24 - 12) > NOON_WITHIN_H:
        return False
    starts_s, ends_s, power_kw = np.array(
        [(a.timestamp(), b.timestamp(), value) for a, b, value in forecast.intervals]
    ).T
    heights = [sun_height(hass, moments) for moments in (starts_s, (starts_s + ends_s) / 2, ends_s)]
    energy_kwh = power_kw * (ends_s - starts_s) / 3600
    night_kwh = energy_kwh[np.max(heights, axis=0) < DARK].sum()
    return bool(night_kwh > max(MOST_AT_NIGHT * energy_kwh.sum(), 0.1))


def _against_total(forecast: Series, shown_kwh: float, sensor: Payload) -> Doubt | None:
    """Accept any day's total, the rest of today's, the next 24 hours', or the list's sum."""

    def kwh(start: datetime, end: datetime) -> float:
        edges_s = np.array([start.timestamp(), end.timestamp()])
        return float(forecast.spread(edges_s)[0] * np.diff(edges_s)[0] / 3600)

    moment = sensor.written
    today = dt_util.as_local(moment).date()
    first = forecast.intervals[0]
    midnights = {n: dt_util.start_of_local_day(today + n * DAY) for n in range(-1, 9)}
    days_kwh = {n: kwh(midnights[n], midnights[n + 1]) for n in range(-1, 8)}
    if math.isclose(shown_kwh, kwh(first.start, forecast.end), rel_tol=0.01) or any(
        math.isclose(shown_kwh, total, rel_tol=TOTAL_WITHIN, abs_tol=TOTAL_WITHIN_KWH)
        for total in (*days_kwh.values(), kwh(moment, moment + DAY))
    ):
        return None
    # The running hour may count in full, or not at all.
    least_kwh = kwh(moment, midnights[1]) - kwh(moment, moment + HOUR)
    most_kwh = kwh(moment - HOUR, midnights[1])
    if least_kwh - TOTAL_WITHIN_KWH <= shown_kwh <= most_kwh + TOTAL_WITHIN_KWH:
        return None
    day = 1 if "tomorrow" in sensor.name else 0
    # A list that drops the past hours has less than the day's total, and at last none of it.
    peak_kw = max(item.value for item in forecast.intervals)
    begun_late = first.value > peak_kw / 3 or first.start > moment - 2 * HOUR
    if day == 0 and begun_late and first.start > midnights[0] and days_kwh[0] < shown_kwh:
        return None
    return Doubt("pv_mismatch", f"{days_kwh[day]:.1f} kWh ≠ {shown_kwh:.1f} kWh")
