"""Problem in, Plan out, in slots, kW, kWh and °C. Knows nothing of Home Assistant."""

from .cycle import Cycle
from .ev import Ev
from .fields import ProblemError
from .interruptible import Interruptible, Window
from .load import Load, Shortfall
from .plan import LoadPlan, Plan
from .problem import Problem
from .site import Floats, Site
from .solve import Method, solve
from .thermal import Comfort, Mode, Thermal
from .units import Unit, combine_units

__all__ = [
    "Comfort",
    "Cycle",
    "Ev",
    "Floats",
    "Interruptible",
    "Load",
    "LoadPlan",
    "Method",
    "Mode",
    "Plan",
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
