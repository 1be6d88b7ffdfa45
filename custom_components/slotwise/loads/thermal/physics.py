"""A room's thermal model, from what a householder knows, and how its units respond to weather."""

from typing import NamedTuple

import numpy as np

from ...learning.room_model import RoomFit
from ...learning.samples import HEAT_SOURCES
from ...planner import Floats
from .settings import RoomSettings

# Heat lost per square metre of floor and kelvin, through walls and by air.
LOSS_KW_PER_M2_K = {"poor": 0.0025, "average": 0.0015, "good": 0.0008}
# A building of medium weight stores 165 kJ per square metre of floor and kelvin.
CAPACITY_KWH_PER_M2_K = 0.046
# The cooling rate is asked for a night at 0 °C with the room at 20 °C.
COLD_NIGHT_K = 20


class Behaviour(NamedTuple):
    """The heat moved per kW drawn, negative if it cools, and its change per kelvin outside."""

    effect: float
    rated_at_c: float = 0
    output_per_k: float = 0
    power_per_k: float = 0


BEHAVIOURS = {
    "heater": Behaviour(1),
    "heat_pump": Behaviour(3, rated_at_c=7, output_per_k=0.02, power_per_k=-0.008),
    "cooler": Behaviour(-3, rated_at_c=30, output_per_k=-0.01, power_per_k=0.015),
}
# The heat source of each level of each type of unit.
UNIT_TYPES = {
    "heater": ("heater",),
    "heat_pump": ("heat_pump",),
    "cooler": ("cooler",),
    "reversible": ("heat_pump", "cooler"),
}
EFFECTS, _RATED_AT_C, _OUTPUT_PER_K, _POWER_PER_K = np.array(
    [BEHAVIOURS[name] for name in HEAT_SOURCES]
).T


def output_factors(outdoor_c: Floats) -> Floats:
    """Return each heat source's output (columns) at these temperatures, per kW rated."""
    factors: Floats = (1 + _OUTPUT_PER_K * (outdoor_c[:, None] - _RATED_AT_C)).clip(0.5, 1.3)
    return factors


def power_factors(outdoor_c: Floats) -> Floats:
    """Return the same for the power that it draws."""
    factors: Floats = (1 + _POWER_PER_K * (outdoor_c[:, None] - _RATED_AT_C)).clip(0.8, 1.25)
    return factors


def default_fit(settings: RoomSettings) -> RoomFit:
    """Return one thermal mass, with no gains."""
    capacity_kwh_per_k = CAPACITY_KWH_PER_M2_K * settings.area_m2
    time_constant_h = CAPACITY_KWH_PER_M2_K / LOSS_KW_PER_M2_K[settings.insulation]
    if cooling := settings.cooling_c_per_h:
        time_constant_h = COLD_NIGHT_K / cooling
    if warming := settings.warming_c_per_h:
        heat_kw = [
            unit.power_kw * BEHAVIOURS[name].effect
            for unit in settings.units
            for name in UNIT_TYPES[unit.type]
        ]
        capacity_kwh_per_k = (sum(kw for kw in heat_kw if kw > 0) or -sum(heat_kw)) / warming
    slow = (EFFECTS * time_constant_h / capacity_kwh_per_k).tolist()
    return RoomFit(time_constant_h=time_constant_h, slow=[*slow, 0.0], fast=[0.0] * (len(slow) + 1))
