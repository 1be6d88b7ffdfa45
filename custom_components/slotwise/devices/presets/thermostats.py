"""The thermostats and water heaters of which Slotwise knows more than their entities show."""

from .preset import Preset

THERMOSTATS = {
    "daikin_onecta": Preset(daily_commands=80),
    "tado": Preset(daily_commands=50),
}
