"""A room's thermal model, from what a householder knows."""

from collections.abc import Mapping
from typing import Any

from ..const import CONF_POWER_KW
from ..planner import Mode, Unit
from .room_units import UNIT_TYPES

# Heat lost per square metre of floor and kelvin, through walls and by air.
LOSS_KW_PER_M2_K = {"poor": 0.0025, "average": 0.0015, "good": 0.0008}
# A building of medium weight stores 165 kJ per square metre of floor and kelvin.
CAPACITY_KWH_PER_M2_K = 0.046
# The cooling rate is asked for a night at 0 °C with the room at 20 °C.
COLD_NIGHT_K = 20


def room_physics(config: Mapping[str, Any]) -> tuple[float, list[Unit]]:
    """Return the time constant in hours, and the effect of each unit."""
    capacity_kwh_per_k = CAPACITY_KWH_PER_M2_K * config["area_m2"]
    time_constant_h = CAPACITY_KWH_PER_M2_K / LOSS_KW_PER_M2_K[config["insulation"]]
    if cooling := config.get("cooling_c_per_h"):
        time_constant_h = COLD_NIGHT_K / cooling
    units = [(item[CONF_POWER_KW], UNIT_TYPES[item["type"]]) for item in config["units"]]
    if warming := config.get("warming_c_per_h"):
        heat_kw = [power_kw * factor for power_kw, factors in units for factor in factors]
        full_kw = sum(kw for kw in heat_kw if kw > 0) or -sum(heat_kw)
        capacity_kwh_per_k = full_kw / warming
    k_per_kw = time_constant_h / capacity_kwh_per_k
    return time_constant_h, [
        Unit(tuple(Mode(power_kw, power_kw * factor * k_per_kw) for factor in factors))
        for power_kw, factors in units
    ]
