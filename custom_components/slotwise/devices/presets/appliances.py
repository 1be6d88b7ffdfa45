"""The appliances that Slotwise knows."""

from .preset import Preset, action

# The words by which a device gives its kind away. The first that is found counts.
KIND_WORDS = {
    "dishwasher": "dishwasher",
    "washer": "washer",
    "washing": "washer",
    "dryer": "dryer",
    "oven": "cooker",
}
# A machine that pauses or waits for the user has not finished.
APPLIANCES = {
    "home_connect": Preset(
        {
            "loaded_entity": "binary_sensor.remote_start",
            "status_entity": "sensor.operation_state",
            "door_entity": "sensor.door",
        },
        {
            "start_actions": action("home_connect.start_selected_program"),
            "running_states": ["run", "pause", "actionrequired", "delayedstart"],
            "ready_states": ["ready"],
        },
        needs=("status_entity",),
        # A start takes four of the account's 1,000 requests.
        daily_commands=200,
    ),
    "miele": Preset(
        {
            "control_entity": "button.start",
            "loaded_entity": "binary_sensor.mobile_start",
            "status_entity": "sensor.status",
        },
        {
            "running_states": ["in_use", "pause", "rinse_hold", "program_interrupted"],
            "ready_states": ["programmed", "waiting_to_start"],
        },
        needs=("control_entity",),
    ),
    "smartthings": Preset(
        {
            "control_entity": "select.operating_state button.start",
            "loaded_entity": "binary_sensor.remote_control",
            "status_entity": " ".join(
                f"sensor.{kind}_machine_state" for kind in ("dishwasher", "dryer", "washer")
            ),
        },
        {"on_option": "run", "running_states": ["run", "pause"]},
        needs=("control_entity",),
    ),
}
