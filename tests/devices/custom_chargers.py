"""Chargers of custom integrations, as their source shows them. Their code does not run here."""

from homeassistant.exceptions import HomeAssistantError

from dev.simulation.entities import Button, Select, Sensor
from tests.devices.charger_cases import Charger
from tests.devices.fake_integration import FakeIntegration
from tests.devices.picking import pick


class CustomCharger(Charger, FakeIntegration):
    def status(self, key, read, **more):
        return self.has(key, Sensor(self.house, "Charger status", read, None), **more)


class Easee(CustomCharger):
    """Driven by actions, which log a failure and raise nothing. No entity shows its current."""

    domain = "easee"
    # Only its power shows the current, and that is given a moment to follow.
    lag_minutes = 0.5

    def __init__(self, home):
        super().__init__(home)
        self.status("easee_status", self._status)
        self.has("power", self.car.meter)
        for name in ("action_command", "set_charger_dynamic_limit", "set_charger_phase_mode"):
            home.hass.services.async_register("easee", name, self._handle)

    def _status(self):
        if not self.car.plugged:
            return "disconnected"
        if not self.on:
            return "awaiting_start"
        if self.full:
            return "completed"
        return "charging" if self.car.power_kw else "ready_to_charge"

    async def _handle(self, call):
        assert call.data["device_id"] == self.device_id
        if "phase_mode" in call.data:
            phases = {"1_phase": 1, "3_phase": 3}[call.data["phase_mode"]]
            self.car.switch.change(lambda: self.car.set_phases(phases))
        elif "current" in call.data:
            await self.car.current.async_set_native_value(call.data["current"])
        else:
            on = {"resume": True, "pause": False}[call.data["action_command"]]
            self.car.switch.receive(on, lambda: self.switch(on))


class ValidButton(Button):
    """A button that is there only while its command is valid."""

    def __init__(self, house, name, effect, is_valid):
        super().__init__(house, name, effect)
        self._is_valid = is_valid

    @property
    def available(self):
        return self._is_valid()


class Zaptec(CustomCharger):
    """It resumes only from a stop command, and calls both that and a full car finished."""

    domain = "zaptec"

    def __init__(self, home):
        super().__init__(home)
        car = self.car
        self.status("charger_operation_mode", self._status)
        resume = ValidButton(
            self.house, "Resume", self._resume, lambda: car.plugged and not self.on
        )
        stop = ValidButton(self.house, "Stop", self._stop, lambda: car.plugged and self.on)
        self.has("resume_charging", resume)
        self.has("stop_charging", stop)
        self.has("charger_max_current", car.current)._attr_native_min_value = 0
        self.has("total_charge_power", car.meter)

    def _resume(self):
        if not self.switch(True):
            raise HomeAssistantError

    def _stop(self):
        self.switch(False)

    def _status(self):
        if not self.car.plugged:
            return "disconnected"
        if self.full or not self.on:
            return "connected_finished"
        return "connected_charging" if self.car.power_kw else "connected_requesting"


class Ocpp(CustomCharger):
    """Paused at 0 A. It has no translation keys, and shows a refused limit for a moment."""

    domain = "ocpp"

    def __init__(self, home):
        super().__init__(home)
        car = self.car
        self.status("status_connector", self._status, unique_id="ocpp.cp.status_connector.sensor")
        self.has("maximum_current", car.current, unique_id="number.ocpp.cp.maximum_current")
        self.has("power_active_import", car.meter, unique_id="ocpp.cp.power_active_import.sensor")
        car.current._attr_native_min_value = 0
        car.current.shown_s = 1
        car.current.put(0)
        car.switch.set(True)

    @property
    def refusals(self):
        return self.car.current.revert

    @refusals.setter
    def refusals(self, count):
        self.car.current.revert = count

    def start_with_cable(self):
        self.car.current.put(16)

    def _status(self):
        if not self.car.plugged:
            return "Available"
        if self.amps < 6:
            return "SuspendedEVSE"
        return "Charging" if self.car.power_kw else "SuspendedEV"


class GoE(CustomCharger):
    """Driven by a select, which goes back to neutral when the cable is pulled."""

    domain = "goecharger_api2"

    def __init__(self, home):
        super().__init__(home)
        self.mode = self.has("frc", Select(self.house, "Force", ["0", "1", "2"], self._force))
        self._forced = "0"
        modes = Select(self.house, "Phases", ["0", "1", "2"], self._set_phases)
        self.has("psm", modes)
        self.has("amp", self.car.current)
        self.has("car_0", self.car.plug)
        self.has("nrg_11", self.car.meter)

    def _set_phases(self, option):
        self.car.set_phases(1 if option == "1" else 3)

    def _force(self, option):
        if self.switch(option != "1"):
            self._forced = option
        self.mode._attr_current_option = self._forced

    def change(self, **values):
        if values.get("plugged") is False:
            self.mode.choose("0")
        super().change(**values)

    @property
    def handed_back(self):
        return self.mode.current_option == "0"


async def arriving_car(home, make, level_pct, **answers):
    """Add a charger by its preset. Its car, of 55 kWh without losses, is not plugged in yet."""
    charger = make(home)
    car = charger.car
    car.capacity_kwh = 55
    car.level_pct = level_pct
    car.plugged = False
    answers = {"name": "Car", "level_entity": car.level.entity_id, "capacity_kwh": 55, **answers}
    if answers["level_entity"] is None:
        del answers["capacity_kwh"]
    await home.house.async_start()
    await pick(home, "ev", charger.device_id, advanced={"losses_pct": 0}, **answers)
    return car
