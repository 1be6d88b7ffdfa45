"""The chargers and cars that Slotwise knows."""

from datetime import timedelta

from .preset import Preset, action

# What any charger or car means by a charge that the car has ended,
FULL_STATES = ("charge_ended", "complete", "completed", "finished")
# and by being willing while the car, or its own load balancing, waits.
WAITING_STATES = (
    "awaiting_load_balancing",
    "connected_requesting",
    "no_power",
    "paused_due_to_equalizer",
    "ready_to_charge",
    "suspendedev",
    "waiting for car demand",
    "waiting in queue by power boost",
    "waiting in queue by power sharing",
    "waiting_for_a_planned_charge",
    "waiting_for_current_charge",
)


def _status(key: str) -> dict[str, str]:
    """Name one sensor for both the cable and the charging."""
    return {"plug_entity": f"sensor.{key}", "status_entity": f"sensor.{key}"}


CHARGERS = {
    "easee": Preset(
        {**_status("easee_status"), "power_entity": "sensor.power"},
        {
            "plugged_states": [
                "awaiting_*",
                "authenticating",
                "de_authorizing",
                "ready_to_charge",
                "start_charging",
                "charging",
                "stop_charging",
                "paused*",
                "completed",
                "erratic_ev",
            ],
            "running_states": ["charging"],
            "start_actions": action("easee.action_command", action_command="resume"),
            "stop_actions": action("easee.action_command", action_command="pause"),
            # The other limits are written to flash memory.
            "current_actions": action("easee.set_charger_dynamic_limit", current="{{ amps }}"),
            "phase_actions": action(
                "easee.set_charger_phase_mode", phase_mode="{{ phases }}_phase"
            ),
        },
        needs=("status_entity",),
    ),
    "goecharger_api2": Preset(
        {
            "control_entity": "select.frc",
            "current_entity": "number.amp",
            "plug_entity": "binary_sensor.car_0",
            "power_entity": "sensor.nrg_11",
            "phase_switch_entity": "select.psm",
        },
        {
            "on_option": "2",
            "off_option": "1",
            "release_option": "0",
            "one_phase_option": "1",
            "three_phase_option": "2",
        },
        needs=("control_entity",),
    ),
    "lektrico": Preset(
        {
            **_status("state"),
            "control_entity": "button.charge_start",
            "stop_entity": "button.charge_stop",
            "current_entity": "number.dynamic_limit",
            "power_entity": "sensor.power",
        },
        {
            "plugged_states": ["charging", "connected", "need_auth", "paused*"],
            "running_states": ["charging"],
        },
        needs=("control_entity",),
        models={"1P7K": {"phases": "1", "power_kw": 7.4}},
        waiting_states=("connected",),
    ),
    # Its switch ends the transaction, and may not begin another, so it pauses at 0 A.
    "ocpp": Preset(
        {
            **_status("status_connector"),
            "current_entity": "number.maximum_current",
            "power_entity": "sensor.power_active_import",
        },
        {
            "plugged_states": ["Preparing", "Charging", "Suspended*", "Finishing"],
            "running_states": ["Charging"],
        },
        needs=("current_entity",),
    ),
    "ohme": Preset(
        {
            **_status("status"),
            "control_entity": "select.charge_mode",
            "power_entity": "sensor.power",
            "level_entity": "sensor.vehicle_battery",
        },
        {
            "plugged_states": ["plugged_in", "charging", "paused", "finished", "pending_approval"],
            "running_states": ["charging"],
            "on_option": "max_charge",
            "off_option": "paused",
            "release_option": "smart_charge",
        },
        needs=("control_entity",),
    ),
    "peblar": Preset(
        {
            **_status("cp_state"),
            "control_entity": "switch.charge",
            "current_entity": "number.charge_current_limit",
            "power_entity": "sensor.power_total",
            "phase_switch_entity": "switch.force_single_phase",
        },
        {"plugged_states": ["charging", "suspended"], "running_states": ["charging"]},
        needs=("control_entity",),
    ),
    "renault": Preset(
        {
            "control_entity": "button.start_charge",
            "stop_entity": "button.stop_charge",
            "status_entity": "sensor.charge_state",
            "plug_entity": "sensor.plug_state",
            "level_entity": "sensor.battery_level",
            "limit_entity": "number.charge_limit_target",
            "home_entity": "device_tracker.location",
        },
        {
            "plugged_states": ["plugged*"],
            "running_states": ["charge_in_progress", "v2g_charging_normal"],
        },
        # Most models can be started, but not stopped.
        needs=("control_entity", "stop_entity"),
    ),
    "tesla_fleet": Preset(
        {
            **_status("charge_state_charging_state"),
            "control_entity": "switch.charge_state_charging_state",
            "current_entity": "number.charge_state_charge_current_request",
            "level_entity": "sensor.charge_state_battery_level",
            "limit_entity": "number.charge_state_charge_limit_soc",
            "home_entity": "device_tracker.location",
        },
        {
            "plugged_states": ["starting", "charging", "stopped", "complete", "no_power"],
            "running_states": ["starting", "charging"],
        },
        needs=("control_entity",),
    ),
    "wallbox": Preset(
        {
            **_status("status_description"),
            "control_entity": "switch.pause_resume",
            "current_entity": "number.maximum_charging_current",
            "power_entity": "sensor.charging_power",
        },
        {
            "plugged_states": [
                "Charging",
                "Discharging",
                "Paused",
                "Scheduled",
                "Waiting*",
                "Locked, car connected",
            ],
            "running_states": ["Charging"],
        },
        needs=("control_entity",),
    ),
    "zaptec": Preset(
        {
            **_status("charger_operation_mode"),
            "control_entity": "button.resume_charging",
            "stop_entity": "button.stop_charging",
            "current_entity": "number.charger_max_current",
            "power_entity": "sensor.total_charge_power",
        },
        {"plugged_states": ["connected_*"], "running_states": ["connected_charging"]},
        needs=("control_entity", "stop_entity"),
        current_every=timedelta(minutes=15),
    ),
}
