"""Inverters as their custom integrations show them, after those integrations' source."""

from datetime import timedelta

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr
from pytest_homeassistant_custom_component.common import MockConfigEntry, MockEntityPlatform

from dev.simulation.batteries import Storage
from dev.simulation.entities import Button, Number, Select, Sensor, Switch

MSC = "Maximize Self Consumption"


class Inverter(Storage):
    """10 kWh and 5 kW behind an integration's entities."""

    domain = None
    modes = ("hold", "charge", "discharge")
    # Whether a forced mode ends by itself.
    expires = False

    def __init__(self, home, level_pct):
        super().__init__(home.house, "Cells", level_pct)
        self.hass = home.hass
        self.settings = []
        self.entry = None
        if self.domain:
            self.entry = MockConfigEntry(domain=self.domain)
            self.entry.add_to_hass(home.hass)
        self.build()

    def unique_id(self, key, entity):
        return f"serial_{key}"

    def has(self, key, entity, device="inverter"):
        entity._attr_unique_id = self.unique_id(key, entity)
        if self.entry:
            identifiers = {(self.domain, device)}
            entity._attr_device_info = dr.DeviceInfo(identifiers=identifiers, name="Battery")
        entity.owner = self
        return entity

    async def async_add(self, entity):
        platform = MockEntityPlatform(
            self.hass, domain=entity.domain, platform_name=self.domain or "template"
        )
        platform.config_entry = self.entry
        await platform.async_add_entities([entity])

    def device_id(self, device="inverter"):
        if self.entry is None:
            return None
        registry = dr.async_get(self.hass)
        identifier = self.domain, device
        return registry.async_get_device_by_identifier(identifier, self.entry.entry_id).id

    def select(self, key, options, effect=lambda _: None):
        self.settings.append(self.has(key, Select(self.house, key, options, effect)))
        return self.settings[-1]

    def number(self, key, value, high, unit, low=0, step=1):
        entity = self.has(key, Number(self.house, key, low, high, unit))
        entity._attr_native_step = step
        entity.put(value)
        entity.default = value
        self.settings.append(entity)
        return entity

    def switch(self, key):
        self.settings.append(self.has(key, Switch(self.house, key)))
        return self.settings[-1]

    def sensors(self, level, power=None, sign=-1, device="inverter"):
        self.has(level, self.level, device)
        self.meter.read = lambda: round(sign * self.power_kw, 2)
        if power:
            self.has(power, self.meter, device)

    def shown(self):
        return {item.entity_id: getattr(item, item.shows) for item in self.settings}

    @property
    def writes(self):
        return sum(len(item.commands) for item in self.settings)

    def lasting(self, until):
        return until is not None and self.house.now < until


class Huawei(Inverter):
    domain = "huawei_solar"
    expires = True

    def build(self):
        self.sensors("storage_state_of_capacity", "storage_charge_discharge_power", 1, "battery")
        capacity = Sensor(
            self.house, "Rated", lambda: 10000, "Wh", SensorDeviceClass.ENERGY_STORAGE
        )
        self.has("storage_rated_capacity", capacity, "battery")
        self.working = self.select(
            "storage_working_mode_settings", ["time_of_use_luna2000", "maximise_self_consumption"]
        )
        self.charge = self.number("storage_maximum_charging_power", 5000, 5000, "W")
        self.discharge = self.number("storage_maximum_discharging_power", 5000, 5000, "W")
        self.forced_kw = 0
        self.until = None
        self.loses = None
        for name in ("forcible_charge", "forcible_discharge", "stop_forcible_charge"):
            self.hass.services.async_register(self.domain, name, self.serve)

    async def serve(self, call):
        watts = call.data.get("power", 0)
        if call.data["device_id"] != self.device_id("battery") or watts not in range(5001):
            raise ServiceValidationError("Not a battery, or not a power that it takes")
        self.house.advance()
        if call.service == self.loses:
            self.loses = None
            return
        self.forced_kw = -watts / 1000 if call.service == "forcible_discharge" else watts / 1000
        self.until = self.house.now + timedelta(minutes=call.data.get("duration", 0))
        self.house.publish()

    def wanted_kw(self, spare_kw):
        wanted_kw = self.forced_kw if self.lasting(self.until) else spare_kw
        return max(wanted_kw, -self.discharge.native_value / 1000)


class SolarEdge(Inverter):
    domain = "solaredge_modbus_multi"
    expires = True

    def build(self):
        self.sensors("B1_battery_soe", device="battery")
        modes = [
            MSC,
            "Solar Power Only (Off)",
            "Charge from Solar Power",
            "Charge from Solar Power and Grid",
            "Discharge to Maximize Export",
        ]
        self.control = self.select("storage_control_mode", [MSC, "Remote Control"], self.unlock)
        self.policy = self.select("ac_charge_policy", ["Disabled", "Always Allowed"])
        self.default = self.select("storage_default_mode", modes)
        self.default.put("Solar Power Only (Off)")
        self.timeout = self.number("storage_command_timeout", 600, 86400, "s")
        self.command = self.select("storage_command_mode", modes, self.start)
        self.charge = self.number("storage_charge_limit", 11400, 1e6, "W")
        self.discharge = self.number("storage_discharge_limit", 11400, 1e6, "W")
        self.until = None
        self.unlock(MSC)
        self.house.routines.append(self.time_out)

    def unlock(self, option):
        for item in (self.default, self.timeout, self.command, self.charge, self.discharge):
            item._attr_available = option == "Remote Control"

    def start(self, _):
        self.until = self.house.now + timedelta(seconds=self.timeout.native_value)

    def time_out(self, now):
        if self.until and not self.lasting(self.until) and self.command.available:
            self.command.put(self.default.current_option)
            self.until = None

    def wanted_kw(self, spare_kw):
        if self.control.current_option == MSC:
            return spare_kw
        from_grid_kw = 5 if self.policy.current_option == "Always Allowed" else 0
        wanted_kw = {
            MSC: spare_kw,
            "Charge from Solar Power": max(spare_kw, 0),
            "Charge from Solar Power and Grid": max(spare_kw, from_grid_kw),
            "Discharge to Maximize Export": -5,
        }.get(self.command.current_option, 0)
        least_kw = -self.discharge.native_value / 1000
        return min(max(wanted_kw, least_kw), self.charge.native_value / 1000)


class SolaX(Inverter):
    domain = "solax_modbus"
    expires = True

    def build(self):
        self.sensors("battery_capacity", "battery_power_charge", 1)
        options = ["Disabled", "Enabled Battery Control", "Enabled No Discharge"]
        self.control = self.select("remotecontrol_power_control", options)
        self.power = self.number("remotecontrol_active_power", 0, 30000, "W", -30000, 100)
        self.duration = self.number("remotecontrol_autorepeat_duration", 0, 28800, "s", step=600)
        self.has("remotecontrol_trigger", Button(self.house, "Trigger", self.trigger))
        self.sent = "Disabled", 0
        self.until = None

    def trigger(self):
        self.sent = self.control.current_option, self.power.native_value / 1000
        self.until = self.house.now + timedelta(seconds=self.duration.native_value or 20)

    def wanted_kw(self, spare_kw):
        option, power_kw = self.sent
        if option == "Disabled" or not self.lasting(self.until):
            return spare_kw
        return power_kw if option == "Enabled Battery Control" else max(spare_kw, 0)


class Deye(Inverter):
    domain = "solarman"

    def unique_id(self, key, entity):
        entity._attr_translation_key = key
        return f"entry_{key}_{entity.domain}"

    def build(self):
        self.sensors("battery", "battery_power")
        volts = Sensor(self.house, "Volts", lambda: self.volts, "V", SensorDeviceClass.VOLTAGE)
        self.has("battery_voltage", volts)
        self.timer = self.select("time_of_use", ["Weekdays", "Disabled", "Week"])
        self.work = self.select("work_mode", ["Zero Export To CT", "Export First"])
        self.grid = self.switch("battery_grid_charging")
        self.grid_amps = self.number("battery_grid_charging_current", 40, 240, "A")
        self.out_amps = self.number("battery_max_discharging_current", 120, 240, "A")
        self.programmes = [
            (
                self.number(f"program_{n}_soc", 10, 100, "%"),
                self.select(f"program_{n}_charging", ["Disabled", "Grid"]),
            )
            for n in range(1, 7)
        ]
        self.programmes[0][1].put("Grid")

    @property
    def volts(self):
        return round(50 + self.level_pct / 25, 1)

    def wanted_kw(self, spare_kw):
        soc, charging = self.programmes[self.house.now.hour // 4]
        if self.timer.current_option == "Disabled" or self.level_pct <= soc.native_value:
            from_grid = self.grid.is_on and charging.current_option == "Grid"
            return max(
                spare_kw, self.grid_amps.native_value * self.volts / 1000 if from_grid else 0
            )
        wanted_kw = -5 if self.work.current_option == "Export First" else spare_kw
        return max(wanted_kw, -self.out_amps.native_value * self.volts / 1000)


class Sungrow(Inverter):
    def unique_id(self, key, entity):
        return key

    def build(self):
        self.sensors("sg_battery_level")
        self.ems = self.select("uid_ems_mode", ["Self-consumption mode (default)", "Forced mode"])
        self.command = self.select(
            "uid_battery_forced_charge_discharge",
            ["Stop (default)", "Forced charge", "Forced discharge"],
        )
        self.power = self.number("uid_battery_forced_charge_discharge_power", 0, 5000, "W", 0, 100)
        self.discharge = self.number("uid_battery_max_discharge_power", 5000, 5000, "W", 10, 100)

    def wanted_kw(self, spare_kw):
        wanted_kw = spare_kw
        if self.ems.current_option == "Forced mode":
            sign = {"Forced charge": 1, "Forced discharge": -1}.get(self.command.current_option, 0)
            wanted_kw = sign * self.power.native_value / 1000
        return max(wanted_kw, -self.discharge.native_value / 1000)


class GoodWe(Inverter):
    domain = "goodwe"

    def unique_id(self, key, entity):
        return f"goodwe-{key}-SERIAL"

    def build(self):
        self.sensors("battery_soc", "pbattery1")
        self.number("battery_discharge_depth", 90, 99, "%")
        options = ["auto", "conserve", "charge_battery", "discharge_battery"]
        self.ems = self.select("ems_mode", options)
        self.power = self.number("ems_power_limit", 0, 10000, "W", step=100)

    def wanted_kw(self, spare_kw):
        return {
            "auto": spare_kw,
            "conserve": max(spare_kw, 0),
            "charge_battery": self.power.native_value / 1000,
            "discharge_battery": -self.power.native_value / 1000,
        }[self.ems.current_option]


class FoxEss(Inverter):
    domain = "foxess_modbus"
    options = ("Self Use", "Back-up", "Force Charge", "Force Discharge")

    def build(self):
        self.sensors("battery_soc", "invbatpower")
        self.work = self.select("work_mode", list(self.options))
        self.charge = self.number("force_charge_power", 6, 6, "kW", step=0.001)
        self.discharge = self.number("force_discharge_power", 6, 6, "kW", step=0.001)

    def wanted_kw(self, spare_kw):
        return {
            "Self Use": spare_kw,
            "Back-up": max(spare_kw, 0),
            "Force Charge": self.charge.native_value,
            "Force Discharge": -self.discharge.native_value,
        }[self.work.current_option]


class OldFoxEss(FoxEss):
    modes = ("hold",)
    options = ("Self Use", "Back-up")


class Sigenergy(Inverter):
    domain = "sigen"

    def build(self):
        self.sensors("plant_ess_soc", "plant_ess_power", 1)
        self.remote = self.switch("plant_remote_ems_enable")
        self.mode = self.select(
            "plant_remote_ems_control_mode",
            [
                "Maximum Self Consumption",
                "Command Charging (PV First)",
                "Command Discharging (PV First)",
            ],
        )
        self.charge = self.number("plant_ess_max_charging_limit", 100, 100, "kW", step=0.001)
        self.discharge = self.number("plant_ess_max_discharging_limit", 100, 100, "kW", step=0.001)
        self.mode._attr_available = False
        move = self.remote.set

        def unlock(on):
            move(on)
            self.mode._attr_available = on

        self.remote.set = unlock

    def wanted_kw(self, spare_kw):
        return {
            "Command Charging (PV First)": self.charge.native_value,
            "Command Discharging (PV First)": -self.discharge.native_value,
        }.get(self.remote.is_on and self.mode.current_option, spare_kw)


INVERTERS = (Huawei, SolarEdge, SolaX, Deye, Sungrow, GoodWe, FoxEss, OldFoxEss, Sigenergy)
