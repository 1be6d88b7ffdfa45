"""When a car has to leave, by its settings, and when it has come back, by the recorder."""

from collections.abc import Mapping
from datetime import datetime, time, timedelta
from functools import partial
from typing import Any

from homeassistant.const import WEEKDAYS
from homeassistant.core import HomeAssistant
import numpy as np

from ...const import CONF_NOT_BEFORE, CONF_READY_BY, CONF_TARGET_LEVEL, CONF_WEEKDAYS
from ...devices.on_off import state_matches
from ...helpers.states import to_number
from ...helpers.timeline import DAY, HOUR, MINUTE, Daily, Span
from ...learning.arrivals import KEPT_DAYS, Arrival
from ...sources.recorded import async_states

# A car that was away for less has only been moved, and keeps what it was given.
NEW_TRIP = timedelta(minutes=30)
AT_HOME = ("home", "on")
# A car's charge may be reported this long after it is back.
SOC_LAG = HOUR
STEP = 5 * MINUTE


class Departures:
    """The usual departure on its days, and those at other times on theirs."""

    def __init__(self, config: Mapping[str, Any]) -> None:
        """Read the week."""
        others = config.get("departures", ())
        taken = {day for item in others for day in item[CONF_WEEKDAYS]}
        usual_days = [day for day in config.get(CONF_WEEKDAYS) or WEEKDAYS if day not in taken]
        self._opens_late = CONF_NOT_BEFORE in config
        self._days = [
            Daily(
                time.fromisoformat(config.get(CONF_NOT_BEFORE, item[CONF_READY_BY])),
                time.fromisoformat(item[CONF_READY_BY]),
                item[CONF_WEEKDAYS],
                by_end=True,
            )
            for item in ({CONF_READY_BY: config[CONF_READY_BY], CONF_WEEKDAYS: usual_days}, *others)
            if item[CONF_WEEKDAYS]
        ]

    def window(self, since: datetime) -> Span:
        """Return when a car that is there from some moment on may charge."""
        span = min((daily.next(since) for daily in self._days), key=lambda span: span.end)
        return span if self._opens_late else Span(since, span.end)


async def async_past_arrivals(
    hass: HomeAssistant, config: Mapping[str, Any], now: datetime
) -> list[Arrival]:
    """Find the arrivals in the history of the cable and of the car's place."""
    since = now - KEPT_DAYS * DAY
    past = partial(async_states, hass, since=since, now=now)
    edges_s = np.arange(since.timestamp(), now.timestamp(), STEP.total_seconds(), dtype=np.float64)
    shares = [
        (await past(config[key], read=partial(state_matches, patterns=states))).per_slot(edges_s)
        for key, states in (
            ("plug_entity", config.get("plugged_states", ())),
            ("home_entity", AT_HOME),
        )
        if key in config
    ]
    if not shares:
        return []
    lacking_kwh = np.full(len(edges_s) - 1, config.get("energy_kwh", 0.0))
    if "level_entity" in config:
        levels = await past(config["level_entity"], read=lambda state: to_number(state.state))
        lacking_pct = config[CONF_TARGET_LEVEL] - levels.per_slot(edges_s)
        lacking_kwh = np.nan_to_num(lacking_pct / 100 * config["capacity_kwh"]).clip(min=0)
    arrivals, away = [], 0
    for step, share in enumerate(np.min(shares, axis=0).tolist()):
        if share > 0:
            if away >= NEW_TRIP // STEP:
                kwh = float(lacking_kwh[step : step + SOC_LAG // STEP].max())
                arrivals.append(Arrival(at=since + step * STEP, kwh=round(kwh, 1)))
            away = 0
        away += share == 0
    return arrivals
