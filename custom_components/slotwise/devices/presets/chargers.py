"""The chargers and cars that Slotwise knows."""

from collections.abc import Mapping
from typing import Any

from .preset import Preset, action


def _charger(
    status: str,
    plugged: str,
    running: str,
    answers: Mapping[str, Any] | None = None,
    **entities: str,
) -> Preset:
    """Describe a charger with one status for the cable and for charging; `|` parts values."""
    states = {"plugged_states": plugged.split("|"), "running_states": running.split("|")}
    fields = {f"{name}_entity": keys for name, keys in entities.items()}
    status_fields = {"plug_entity": f"sensor.{status}", "status_entity": f"sensor.{status}"}
    return Preset(status_fields | fields, states | dict(answers or {}))


CHARGERS = {
    "wallbox": _charger(
        "status_description",
        "Charging|Discharging|Paused|Scheduled|Waiting*|Locked, car connected",
        "Charging",
        control="switch.pause_resume",
        current="number.maximum_charging_current",
        power="sensor.charging_power",
    ),
    "peblar": _charger(
        "cp_state",
        "charging|suspended",
        "charging",
        control="switch.charge",
        current="number.charge_current_limit",
        power="sensor.power_total",
    ),
    "ohme": _charger(
        "status",
        "plugged_in|charging|paused|finished|pending_approval",
        "charging",
        {"on_option": "max_charge", "off_option": "paused", "release_option": "smart_charge"},
        control="select.charge_mode",
        power="sensor.power",
        level="sensor.vehicle_battery",
    ),
    "tesla_fleet": _charger(
        "charge_state_charging_state",
        "starting|charging|stopped|complete|no_power",
        "starting|charging",
        control="switch.charge_state_charging_state",
        current="number.charge_state_charge_current_request",
        level="sensor.charge_state_battery_level",
        limit="number.charge_state_charge_limit_soc",
        home="device_tracker.location",
    ),
    "easee": _charger(
        "easee_status",
        "awaiting_*|ready_to_charge|charging|completed|paused*|start_charging|stop_charging",
        "charging",
        {
            "start_actions": action("easee.action_command", action_command="resume"),
            "stop_actions": action("easee.action_command", action_command="pause"),
            # The other limits are written to flash memory.
            "current_actions": action("easee.set_charger_dynamic_limit", current="{{ amps }}"),
        },
        power="sensor.power",
    ),
    "zaptec": _charger(
        "charger_operation_mode",
        "connected_*",
        "connected_charging",
        control="button.resume_charging",
        stop="button.stop_charging",
        current="number.charger_max_current",
        power="sensor.total_charge_power",
    ),
    # Its switch ends the transaction, and may not begin another, so it pauses at 0 A.
    "ocpp": _charger(
        "status_connector",
        "Preparing|Charging|Suspended*|Finishing",
        "Charging",
        current="number.maximum_current",
        power="sensor.power_active_import",
    ),
    "goecharger_api2": Preset(
        {
            "control_entity": "select.frc",
            "current_entity": "number.amp",
            "plug_entity": "binary_sensor.car_0",
            "power_entity": "sensor.nrg_11",
        },
        {"on_option": "2", "off_option": "1", "release_option": "0"},
    ),
    "renault": _charger(
        "charge_state",
        "plugged",
        "charge_in_progress",
        control="button.start_charge",
        stop="button.stop_charge",
        plug="sensor.plug_state",
        level="sensor.battery_level",
        limit="number.charge_limit_target",
        home="device_tracker.location",
    ),
    "lektrico": _charger(
        "state",
        "charging|connected|need_auth|paused*",
        "charging",
        control="button.charge_start",
        stop="button.charge_stop",
        current="number.dynamic_limit",
        power="sensor.power",
    ),
}
