"""What Slotwise knows of other integrations' devices, as data under each one's domain."""

from .appliances import APPLIANCES
from .chargers import CHARGERS
from .thermostats import THERMOSTATS

PRESETS = CHARGERS | APPLIANCES | THERMOSTATS
