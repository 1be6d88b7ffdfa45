"""The appliances that Slotwise knows."""

from .preset import Preset, action

MACHINES = ("dishwasher", "dryer", "washer")
# A machine that pauses or waits for the user has not finished.
APPLIANCES = {
    "home_connect": Preset(
        {"loaded_entity": "binary_sensor.remote_start", "status_entity": "sensor.operation_state"},
        {
            "start_actions": action("home_connect.start_selected_program"),
            "running_states": ["run", "pause", "actionrequired", "delayedstart"],
        },
        daily_commands=200,
    ),
    "miele": Preset(
        {
            "control_entity": "button.start",
            "loaded_entity": "binary_sensor.mobile_start",
            "status_entity": "sensor.status",
        },
        {"running_states": ["in_use", "pause", "rinse_hold", "program_interrupted"]},
    ),
    "smartthings": Preset(
        {
            "control_entity": "select.operating_state button.start",
            "loaded_entity": "binary_sensor.remote_control",
            "status_entity": " ".join(f"sensor.{kind}_machine_state" for kind in MACHINES),
        },
        {"on_option": "run", "running_states": ["run", "pause"]},
    ),
}
