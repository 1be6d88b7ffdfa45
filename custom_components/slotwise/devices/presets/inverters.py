"""The inverters that Slotwise knows. docs/battery.md says where each mapping comes from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .preset import action


@dataclass(frozen=True, kw_only=True)
class InverterPreset:
    """The answers that one integration's inverter gives to the battery's form.

    Entities are named as `domain.key`. A mode whose entities or options are missing is left out.
    """

    # None for a YAML package, which has no device.
    domain: str | None
    entities: Mapping[str, str]
    # Fields that take an entity's present value.
    readings: Mapping[str, str] = field(default_factory=dict)
    # For `always` and each mode, the entities' values in the order in which they are sent.
    modes: Mapping[str, Mapping[str, str]]
    # A button that sends the settings to the inverter.
    trigger: str | None = None
    # Answers that hold only if it can be controlled.
    control: Mapping[str, Any] = field(default_factory=dict)
    answers: Mapping[str, Any] = field(default_factory=dict)


def _programmes(entity: str, value: str) -> dict[str, str]:
    """Give all six of a Deye's programmes one value, so that the time of day does not matter."""
    return {entity.format(number): value for number in range(1, 7)}


HUAWEI = InverterPreset(
    domain="huawei_solar",
    entities={
        "level_entity": "sensor.storage_state_of_capacity",
        "power_entity": "sensor.storage_charge_discharge_power",
    },
    readings={
        "capacity_kwh": "sensor.storage_rated_capacity",
        "charge_kw": "number.storage_maximum_charging_power",
        "discharge_kw": "number.storage_maximum_discharging_power",
    },
    modes={
        "always": {"select.storage_working_mode_settings": "maximise_self_consumption"},
        "hold": {"number.storage_maximum_discharging_power": "0"},
    },
    control={
        "self_use_actions": action("huawei_solar.stop_forcible_charge"),
        "charge_actions": action(
            "huawei_solar.forcible_charge", power="{{ power_w }}", duration=60
        ),
        "discharge_actions": action(
            "huawei_solar.forcible_discharge", power="{{ power_w }}", duration=60
        ),
        "repeat_minutes": 45,
    },
    answers={"positive_charges": True},
)
SOLAREDGE = InverterPreset(
    domain="solaredge_modbus_multi",
    entities={"level_entity": "sensor.battery_soe"},
    modes={
        "always": {
            "select.storage_control_mode": "Remote Control",
            "select.storage_default_mode": "Maximize Self Consumption",
            "number.storage_command_timeout": "3600",
        },
        "self_use": {"select.storage_command_mode": "Maximize Self Consumption"},
        "hold": {"select.storage_command_mode": "Charge from Solar Power"},
        "charge": {
            "select.ac_charge_policy": "Always Allowed",
            "number.storage_charge_limit": "power",
            "select.storage_command_mode": "Charge from Solar Power and Grid",
        },
        "discharge": {
            "number.storage_discharge_limit": "power",
            "select.storage_command_mode": "Discharge to Maximize Export",
        },
    },
    control={"repeat_minutes": 45},
)
# Remote control spares the flash memory, and ends by itself.
SOLAX = InverterPreset(
    domain="solax_modbus",
    entities={
        "level_entity": "sensor.battery_capacity",
        "power_entity": "sensor.battery_power_charge",
    },
    modes={
        "always": {"number.remotecontrol_autorepeat_duration": "1200"},
        "self_use": {"select.remotecontrol_power_control": "Disabled"},
        "hold": {"select.remotecontrol_power_control": "Enabled No Discharge"},
        "charge": {
            "number.remotecontrol_active_power": "power",
            "select.remotecontrol_power_control": "Enabled Battery Control",
        },
        "discharge": {
            "number.remotecontrol_active_power": "-power",
            "select.remotecontrol_power_control": "Enabled Battery Control",
        },
    },
    trigger="button.remotecontrol_trigger",
    control={"repeat_minutes": 15},
    answers={"positive_charges": True},
)
DEYE = InverterPreset(
    domain="solarman",
    entities={
        "level_entity": "sensor.battery",
        "power_entity": "sensor.battery_power",
        "voltage_entity": "sensor.battery_voltage",
    },
    readings={"reserve_pct": "number.battery_low_soc"},
    modes={
        "always": {
            "select.time_of_use": "Week",
            **_programmes("number.program_{}_soc", "reserve"),
            **_programmes("select.program_{}_charging", "Disabled"),
        },
        "hold": {"number.battery_max_discharging_current": "0"},
        "charge": {
            "number.battery_grid_charging_current": "power",
            "switch.battery_grid_charging": "on",
            **_programmes("number.program_{}_soc", "100"),
            **_programmes("select.program_{}_charging", "Grid"),
        },
        "discharge": {
            "number.battery_max_discharging_current": "power",
            "select.work_mode": "Export First",
        },
    },
)
SUNGROW = InverterPreset(
    domain=None,
    entities={"level_entity": "sensor.sg_battery_level"},
    modes={
        "self_use": {
            "select.uid_ems_mode": "Self-consumption mode (default)",
            "select.uid_battery_forced_charge_discharge": "Stop (default)",
        },
        "hold": {"number.uid_battery_max_discharge_power": "10"},
        "charge": {
            "number.uid_battery_forced_charge_discharge_power": "power",
            "select.uid_battery_forced_charge_discharge": "Forced charge",
            "select.uid_ems_mode": "Forced mode",
        },
        "discharge": {
            "number.uid_battery_forced_charge_discharge_power": "power",
            "select.uid_battery_forced_charge_discharge": "Forced discharge",
            "select.uid_ems_mode": "Forced mode",
        },
    },
)
GOODWE_SENSORS = {"level_entity": "sensor.battery_soc", "power_entity": "sensor.pbattery1"}
GOODWE_CUSTOM = InverterPreset(
    domain="goodwe",
    entities=GOODWE_SENSORS,
    modes={
        "self_use": {"select.ems_mode": "auto"},
        "hold": {"select.ems_mode": "conserve"},
        "charge": {"number.ems_power_limit": "power", "select.ems_mode": "charge_battery"},
        "discharge": {"number.ems_power_limit": "power", "select.ems_mode": "discharge_battery"},
    },
)
# The core integration offers no forced mode, and its `backup` may charge from the grid.
GOODWE_CORE = InverterPreset(
    domain="goodwe",
    entities=GOODWE_SENSORS,
    modes={"hold": {"number.battery_discharge_depth": "0"}},
)
FOXESS = InverterPreset(
    domain="foxess_modbus",
    entities={"level_entity": "sensor.battery_soc", "power_entity": "sensor.invbatpower"},
    modes={
        "self_use": {"select.work_mode": "Self Use"},
        "hold": {"select.work_mode": "Back-up"},
        "charge": {"number.force_charge_power": "power", "select.work_mode": "Force Charge"},
        "discharge": {
            "number.force_discharge_power": "power",
            "select.work_mode": "Force Discharge",
        },
    },
)
# The switch is on when charging from the grid is allowed, whatever its key says.
GRID_CHARGING = "switch.components_disallow_charge_from_grid_with_solar_installed"
POWERWALL = InverterPreset(
    domain="tesla_fleet",
    entities={"level_entity": "sensor.percentage_charged", "power_entity": "sensor.battery_power"},
    readings={"capacity_kwh": "sensor.total_pack_energy"},
    modes={
        "self_use": {"select.default_real_mode": "self_consumption"},
        "hold": {GRID_CHARGING: "off", "select.default_real_mode": "backup"},
        "charge": {GRID_CHARGING: "on", "select.default_real_mode": "backup"},
    },
    answers={"capacity_kwh": 13.5, "charge_kw": 3.3},
)
# Its discharging limit binds only in a discharging mode, so holding is that mode at 0 kW.
SIGEN_MODE = "select.plant_remote_ems_control_mode"
SIGENERGY = InverterPreset(
    domain="sigen",
    entities={"level_entity": "sensor.plant_ess_soc", "power_entity": "sensor.plant_ess_power"},
    modes={
        "always": {"switch.plant_remote_ems_enable": "on"},
        "self_use": {SIGEN_MODE: "Maximum Self Consumption"},
        "hold": {
            "number.plant_ess_max_discharging_limit": "0",
            SIGEN_MODE: "Command Discharging (PV First)",
        },
        "charge": {
            "number.plant_ess_max_charging_limit": "power",
            SIGEN_MODE: "Command Charging (PV First)",
        },
        "discharge": {
            "number.plant_ess_max_discharging_limit": "power",
            SIGEN_MODE: "Command Discharging (PV First)",
        },
    },
    answers={"positive_charges": True},
)
# Of two for one domain, the first that can control the device is taken.
INVERTERS = (
    HUAWEI,
    SOLAREDGE,
    SOLAX,
    DEYE,
    SUNGROW,
    GOODWE_CUSTOM,
    GOODWE_CORE,
    FOXESS,
    POWERWALL,
    SIGENERGY,
)
