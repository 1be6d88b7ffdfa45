"""The history that thermal models are fitted to."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

type Floats = NDArray[np.float64]

STEP_H = 0.25
# What can heat or cool. Each has its own effect on a room.
HEAT_SOURCES = ("heater", "heat_pump", "cooler")


@dataclass(frozen=True, kw_only=True, eq=False)
class Samples:
    """A room's or a tank's means over quarter-hours from `start_s` on; NaN where unknown."""

    start_s: float
    temperature_c: Floats
    outdoor_c: Floats
    sun: Floats
    # A column for each heat source: kW drawn, times the output at that outside temperature.
    input_kw: Floats
