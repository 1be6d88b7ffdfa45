"""Forms for the site and for each kind of load."""

from homeassistant.config_entries import ConfigSubentryFlow

from .bill_rule import BillRuleFlow
from .circuit import CircuitFlow
from .limit import LimitFlow
from .loads.appliance import ApplianceFlow
from .loads.battery import BatteryFlow
from .loads.ev import EvFlow
from .loads.room import RoomFlow
from .loads.switched import SwitchedFlow
from .loads.water_heater import WaterHeaterFlow

LOAD_FLOWS: dict[str, type[ConfigSubentryFlow]] = {
    "interruptible": SwitchedFlow,
    "cycle": ApplianceFlow,
    "ev": EvFlow,
    "room": RoomFlow,
    "water_heater": WaterHeaterFlow,
    "battery": BatteryFlow,
    "circuit": CircuitFlow,
    "limit": LimitFlow,
    "tariff": BillRuleFlow,
}
