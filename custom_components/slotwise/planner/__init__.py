"""Problem in, Plan out, in slots, kW, kWh and °C. Knows nothing of Home Assistant."""

from .battery import Battery
from .circuit import Circuit
from .cycle import Cycle
from .ev import Ev
from .fields import ProblemError
from .interruptible import Interruptible, Window
from .load import Load, Shortfall
from .mode_battery import BatteryMode, ModeBattery
from .peak import Interval, Peak
from .plan import LoadPlan, Plan
from .problem import Previous, Problem
from .site import Floats, Site
from .solve import Method, solve
from .thermal import Comfort, Mode, Thermal
from .units import Unit, combine_units

__all__ = [
    "Battery",
    "BatteryMode",
    "Circuit",
    "Comfort",
    "Cycle",
    "Ev",
    "Floats",
    "Interruptible",
    "Interval",
    "Load",
    "LoadPlan",
    "Method",
    "Mode",
    "ModeBattery",
    "Peak",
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
