"""Fill a form in from a charger or an appliance whose integration we know."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ...runtime.renames import renamed

DEVICE = "the device's id"
MACHINES = ("dishwasher", "dryer", "washer")


@dataclass(frozen=True)
class Preset:
    """What is known of one integration's devices.

    `entities` gives for each field `domain.key`, or several in order of preference.
    """

    entities: Mapping[str, str]
    answers: Mapping[str, Any] = field(default_factory=dict)


def _action(name: str, **data: object) -> list[dict[str, Any]]:
    return [{"action": name, "data": {"device_id": DEVICE, **data}}]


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
            "start_actions": _action("easee.action_command", action_command="resume"),
            "stop_actions": _action("easee.action_command", action_command="pause"),
            # The other limits are written to flash memory.
            "current_actions": _action("easee.set_charger_dynamic_limit", current="{{ amps }}"),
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
# A machine that pauses or waits for the user has not finished.
APPLIANCES = {
    "home_connect": Preset(
        {"loaded_entity": "binary_sensor.remote_start", "status_entity": "sensor.operation_state"},
        {
            "start_actions": _action("home_connect.start_selected_program"),
            "running_states": ["run", "pause", "actionrequired", "delayedstart"],
        },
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


def has_devices(hass: HomeAssistant, presets: Mapping[str, Preset]) -> bool:
    """Tell whether any of these integrations is set up."""
    return any(hass.config_entries.async_has_entries(domain) for domain in presets)


def _find(entries: list[er.RegistryEntry], keys: str) -> er.RegistryEntry | None:
    """Find an entity by its translation key or the end of its unique id; ids vary by language."""
    for domain, key in (item.split(".") for item in keys.split()):
        fitting = [entry for entry in entries if entry.domain == domain]
        endings = tuple(f"{mark}{key}" for mark in "_-.")
        found = [entry for entry in fitting if entry.translation_key == key]
        found += sorted(
            (
                entry
                for entry in fitting
                if entry.unique_id.lower().removesuffix(f".{domain}").endswith(endings)
            ),
            key=lambda entry: len(entry.unique_id),
        )
        if found:
            return found[0]
    return None


def prefill(
    hass: HomeAssistant, presets: Mapping[str, Preset], device_id: str | None
) -> dict[str, Any]:
    """Return the answers that a device gives."""
    device = dr.async_get(hass).async_get(device_id or "")
    entries = er.async_entries_for_device(
        er.async_get(hass), device_id or "", include_disabled_entities=True
    )
    preset = next((presets[entry.platform] for entry in entries if entry.platform in presets), None)
    if device is None or preset is None:
        return {}
    found = {
        key: entry.entity_id
        for key, keys in preset.entities.items()
        if (entry := _find(entries, keys))
    }
    answers: dict[str, Any] = renamed(preset.answers, DEVICE, device.id)
    kind = next(
        (word for word in MACHINES if word in f"{device.name} {found}".lower()),
        None,
    )
    return {CONF_NAME: device.name_by_user or device.name, **answers, **found} | (
        {"appliance": kind} if kind else {}
    )
