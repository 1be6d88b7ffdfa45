"""Forms for the site and for each kind of load."""

from .battery import BatteryFlow
from .circuit import CircuitFlow
from .cycle import CycleFlow
from .ev import EvFlow
from .interruptible import InterruptibleFlow
from .load import LoadFlow
from .room import RoomFlow
from .water_heater import WaterHeaterFlow

LOAD_FLOWS: dict[str, type[LoadFlow]] = {
    "interruptible": InterruptibleFlow,
    "cycle": CycleFlow,
    "ev": EvFlow,
    "room": RoomFlow,
    "water_heater": WaterHeaterFlow,
    "battery": BatteryFlow,
    "circuit": CircuitFlow,
}
