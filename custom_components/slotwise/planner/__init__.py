"""Problem in, Plan out, in slots, kW, kWh and °C. Knows nothing of Home Assistant."""

from .circuit import Circuit
from .fields import ProblemError
from .kinds.appliance import Cycle
from .kinds.battery import Battery
from .kinds.ev import Ev
from .kinds.mode_battery import BatteryMode, ModeBattery
from .kinds.switched import Interruptible, Window
from .kinds.thermal import Comfort, Mode, Thermal
from .kinds.thermal_units import Unit, combine_units
from .load import Load, Shortfall
from .peak import Peak, PeakInterval, PeakStep
from .plan import LoadPlan, Plan
from .pools import Allowance, NettedInterval
from .problem import Previous, Problem
from .site import Floats, Site
from .solve import Method, solve

__all__ = [
    "Allowance",
    "Battery",
    "BatteryMode",
    "Circuit",
    "Comfort",
    "Cycle",
    "Ev",
    "Floats",
    "Interruptible",
    "Load",
    "LoadPlan",
    "Method",
    "Mode",
    "ModeBattery",
    "NettedInterval",
    "Peak",
    "PeakInterval",
    "PeakStep",
    "Plan",
    "Previous",
    "Problem",
    "ProblemError",
    "Shortfall",
    "Site",
    "Thermal",
    "Unit",
    "Window",
    "combine_units",
    "solve",
]
