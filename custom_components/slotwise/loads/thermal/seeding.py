"""Fill a room's or a tank's log from the recorder, so that it is learned from the first day."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from ...helpers.timeline import DAY
from ...sources import Sources
from .equipment import Equipment
from .physics import output_factors
from .sample_log import KEPT_DAYS, STEP_S, ThermalLog


async def async_seed(
    log: ThermalLog,
    sources: Sources,
    equipment: Equipment,
    thermometers: Sequence[str],
    now: datetime,
) -> None:
    """Add the whole steps of the days that are kept."""
    since = now - KEPT_DAYS * DAY
    first = int(since.timestamp() // STEP_S) + 1
    edges_s = STEP_S * np.arange(first, now.timestamp() // STEP_S + 1)
    outdoor_c, sun = await sources.async_past_weather(edges_s, since, now)
    temperature_c = await equipment.async_past_c(thermometers, edges_s, since, now)
    drawn_kw = await equipment.async_past_kw(edges_s, since, now)
    input_kw = drawn_kw * output_factors(np.nan_to_num(outdoor_c))
    log.seed(first, np.column_stack([temperature_c, outdoor_c, sun, input_kw]))
