"""Forms for the site and for each kind of load."""

from .circuit import CircuitFlow
from .loads.appliance import CycleFlow
from .loads.base import LoadFlow
from .loads.battery import BatteryFlow
from .loads.ev import EvFlow
from .loads.room import RoomFlow
from .loads.switched import InterruptibleFlow
from .loads.water_heater import WaterHeaterFlow

LOAD_FLOWS: dict[str, type[LoadFlow]] = {
    "interruptible": InterruptibleFlow,
    "cycle": CycleFlow,
    "ev": EvFlow,
    "room": RoomFlow,
    "water_heater": WaterHeaterFlow,
    "battery": BatteryFlow,
    "circuit": CircuitFlow,
}
