"""A home battery's settings. The stored keys never change."""

from dataclasses import dataclass, field

from ...devices.inverter_settings import InverterSettings
from ...helpers.serialize import stored_as


@dataclass(frozen=True, kw_only=True)
class BatterySettings(InverterSettings):
    """A battery's size, and what it may do."""

    soc_entity: str = field(metadata=stored_as("level_entity"))
    capacity_kwh: float = 10
    ac_limit_kw: float | None = None
    reserve_entity: str | None = None
    efficiency_pct: float = 90
    wear_cost: float = 0
    grid_charge: bool = True
    export: bool = False
    feed_car: bool = False
    positive_charges: bool = False
