"""When a car has to leave, by its settings, and when it has come back, by the recorder."""

from datetime import datetime, timedelta
from functools import partial

from homeassistant.const import WEEKDAYS
from homeassistant.core import HomeAssistant
import numpy as np

from ...devices.on_off import state_matches
from ...helpers.states import to_number
from ...helpers.timeline import DAY, HOUR, MINUTE, Daily, Span
from ...learning.arrivals import KEPT_DAYS, Arrival
from ...sources.recorded import async_states
from .settings import Departure, EvSettings

# A car that was away for less has only been moved, and keeps what it was given.
NEW_TRIP = timedelta(minutes=30)
AT_HOME = ("home", "on")
# A car's charge may be reported this long after it is back.
SOC_LAG = HOUR
STEP = 5 * MINUTE


class Departures:
    """The usual departure on its days, and those at other times on theirs."""

    def __init__(self, settings: EvSettings) -> None:
        """Read the week."""
        taken = {day for item in settings.departures for day in item.weekdays}
        usual_days = tuple(day for day in settings.weekdays or WEEKDAYS if day not in taken)
        usual = Departure(ready_by=settings.ready_by, weekdays=usual_days)
        self._opens_late = settings.not_before is not None
        self._days = [
            Daily(settings.not_before or item.ready_by, item.ready_by, item.weekdays, by_end=True)
            for item in (usual, *settings.departures)
            if item.weekdays
        ]

    def window(self, since: datetime) -> Span:
        """Return when a car that is there from some moment on may charge."""
        span = min((daily.next(since) for daily in self._days), key=lambda span: span.end)
        return span if self._opens_late else Span(since, span.end)

    def last_window(self, since: datetime, until: datetime) -> Span:
        """Return when a car may charge that is needed only at a later moment."""
        if not self._opens_late:
            return Span(since, until)
        spans = [span for daily in self._days for span in daily.spans(since, until)]
        return max((span for span in spans if span.end <= until), default=self.window(since))


async def async_past_arrivals(
    hass: HomeAssistant, settings: EvSettings, now: datetime
) -> list[Arrival]:
    """Find the arrivals in the history of the cable and of the car's place."""
    since = now - KEPT_DAYS * DAY
    past = partial(async_states, hass, since=since, now=now)
    edges_s = np.arange(since.timestamp(), now.timestamp(), STEP.total_seconds(), dtype=np.float64)
    signs = (settings.plug_entity, settings.plugged_states), (settings.home_entity, AT_HOME)
    shares = [
        (await past(entity_id, read=partial(state_matches, patterns=states))).per_slot(edges_s)
        for entity_id, states in signs
        if entity_id is not None
    ]
    if not shares:
        return []
    lacking_kwh = np.full(len(edges_s) - 1, settings.energy_kwh or 0.0)
    if settings.soc_entity is not None:
        soc = await past(settings.soc_entity, read=lambda state: to_number(state.state) or None)
        lacking_pct = settings.target_pct - soc.per_slot(edges_s)
        by_soc_kwh = (lacking_pct / 100 * settings.capacity_kwh).clip(min=0)
        if not np.isnan(by_soc_kwh).all():
            lacking_kwh = np.nan_to_num(by_soc_kwh)
    arrivals = []
    away = 0
    for step, share in enumerate(np.min(shares, axis=0).tolist()):
        if share > 0:
            if away >= NEW_TRIP // STEP:
                kwh = float(lacking_kwh[step : step + SOC_LAG // STEP].max())
                arrivals.append(Arrival(at=since + step * STEP, kwh=round(kwh, 1)))
            away = 0
        if share == 0:
            away += 1
    return arrivals
