"""The thermostats and water heaters of which Slotwise knows more than their entities show."""

from .preset import Preset, Quota

THERMOSTATS = {
    "daikin_onecta": Preset(daily_commands=80),
    # A hold ends at the next transition, unless the thermostat is set otherwise.
    "ecobee": Preset(timetable=("preset_mode", ("home", "sleep", "away"))),
    # Its `heat` is a boost, and it shows `auto` while it holds a setpoint.
    "netatmo": Preset(
        steered_in_auto=True, auto_ends_setpoint=True, timetable=("preset_mode", ("schedule",))
    ),
    # Without a subscription there are 100 requests a day. Polling slows down to fit what is left.
    "tado": Preset(
        daily_commands=4,
        quota=Quota(("rate_limit", "remaining"), requests_per_command=8, requests_per_device=1),
        steered_in_auto=True,
        auto_ends_setpoint=True,
        timetable=("state", ("auto",)),
    ),
    # Its `heat` overrules the heating's programmes for good.
    "vicare": Preset(steered_in_auto=True),
}
