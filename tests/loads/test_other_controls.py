"""Loads behind a valve, a fan, a humidifier, a light, scripts or a number."""

from dataclasses import replace

from homeassistant.setup import async_setup_component
import pytest

from dev.simulation.appliances import SwitchedLoad
from dev.simulation.days import made_up
from dev.simulation.entities import Number
from dev.simulation.faults import Oven
from dev.simulation.feeds import grid_sensor, solar_sensor
from dev.simulation.host import MINUTE, at, rounded
from dev.simulation.house import Device

CHEAP = (at("13:00"), at("14:00"), 0.1)
WINDOW = {"run_time": {"hours": 1}, "start": "12:00", "end": "16:00"}


async def wrap(hass, domain, relay_id):
    """Show a relay as an entity of another domain, through Home Assistant's own helpers."""
    if domain == "humidifier":
        hass.states.async_set("sensor.humidity", 90)
        dryer = {"name": "Thing", "humidifier": relay_id, "target_sensor": "sensor.humidity"}
        settings = {"device_class": "dehumidifier", "target_humidity": 50}
        await async_setup_component(
            hass, "generic_hygrostat", {"generic_hygrostat": [dryer | settings]}
        )
    else:
        flows = hass.config_entries.flow
        form = await flows.async_init("switch_as_x", context={"source": "user"})
        await flows.async_configure(
            form["flow_id"], {"entity_id": relay_id, "target_domain": domain, "invert": False}
        )
    await hass.async_block_till_done()
    return hass.states.async_entity_ids(domain)[0]


@pytest.mark.parametrize("domain", ["valve", "fan", "light", "humidifier"])
async def test_anything_that_is_on_or_off(home, domain):
    pump = SwitchedLoad(home.house, "Relay", 1)
    await home.site(CHEAP, horizon_h=12)
    await async_setup_component(home.hass, "homeassistant", {})
    entity_id = await wrap(home.hass, domain, pump.switch.entity_id)
    await home.add("interruptible", "Pump", control_entity=entity_id, **WINDOW)
    await home.until(at("14:30"))
    assert rounded(pump.switch.runs) == [CHEAP[:2]]
    assert home.status("pump") == ("done", "need_met")


async def test_a_script_to_start_and_one_to_stop(home):
    pump = SwitchedLoad(home.house, "Relay", 1)
    await home.site(CHEAP, horizon_h=12)
    scripts = {
        name: {"sequence": [{"action": f"switch.turn_{to}", "entity_id": pump.switch.entity_id}]}
        for name, to in (("start", "on"), ("stop", "off"))
    }
    await async_setup_component(home.hass, "script", {"script": scripts})
    control = {"stop_entity": "script.stop", "power_entity": pump.meter.entity_id}
    await home.add(
        "interruptible", "Pump", control_entity="script.start", control=control, **WINDOW
    )
    await home.until(at("14:30"))
    assert rounded(pump.switch.runs) == [CHEAP[:2]]
    assert home.events("pump", "overridden") == []


class Diverter(Device):
    """A heater of 3 kW whose power is set by a number."""

    def __init__(self, house, unit="W", high=3000):
        super().__init__(house)
        self.setting = Number(house, "Diverter power", 0, high, unit)
        self.setting._attr_native_step = high / 100
        self.setting.put(0)
        self.setting.default = 0

    @property
    def power_kw(self):
        return 3 * self.setting.native_value / self.setting.native_max_value

    async def add(self, home, **more):
        answers = {"control_entity": self.setting.entity_id, "power_kw": 3, **WINDOW, **more}
        return await home.add("interruptible", "Heater", **answers)


async def sunny_site(home, **advanced):
    """Have 1.2 kW to spare all afternoon."""
    home.house.days = lambda moment: replace(made_up(moment), house_kw=0.3, irradiance_w_m2=1000)
    home.house.pv_peak_kw = 1.5
    solar_sensor(home.house)
    meter = grid_sensor(home.house)
    await home.site(
        export=0.05,
        answers={"pv_entities": ["sensor.solar_forecast"]},
        horizon_h=12,
        base_load_kw=0.3,
        grid_power_entity=meter.entity_id,
        **advanced,
    )


@pytest.mark.parametrize(("unit", "high"), [("W", 3000), ("kW", 3), ("%", 100)])
async def test_a_number_takes_its_energy_from_the_sun_at_part_power(home, unit, high):
    await sunny_site(home)
    heater = Diverter(home.house, unit, high)
    await heater.add(home)
    await home.until(at("13:20"))
    await home.restart()
    await home.until(at("16:00"))
    assert heater.energy_kwh == pytest.approx(3, abs=0.02)
    assert sum(home.house.imported_kwh.values()) < 0.05


async def test_a_number_follows_the_measured_surplus(home):
    await sunny_site(home)
    heater = Diverter(home.house)
    oven = Oven(home.house)
    extras = {"follow_surplus": True, "extra_minutes": 240, "extra_price": 0.1}
    await heater.add(home, extras=extras, run_time={"minutes": 10})
    await home.run(20 * MINUTE)
    assert heater.power_kw == pytest.approx(1.2)
    oven.rated_kw = 0.6
    await home.run(6 * MINUTE)
    assert heater.power_kw == pytest.approx(0.6)
    await home.call("turn_off", "switch.slotwise_control")
    assert heater.power_kw == 0


async def test_a_number_is_turned_down_for_the_limit(home):
    await sunny_site(home, import_limit_kw=3)
    heater = Diverter(home.house)
    oven = Oven(home.house)
    await heater.add(home)
    await home.call("press", "button.heater_run_now")
    await home.run(2 * MINUTE)
    assert heater.power_kw == 3
    oven.rated_kw = 2.5
    await home.run(2 * MINUTE)
    assert (heater.power_kw > 1, home.house.grid_kw <= 3) == (True, True)


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"control_entity": "number.degrees"}, "not_a_power_setting"),
        ({"control_entity": "number.never_off"}, "not_a_power_setting"),
        ({"power_kw": 4}, "beyond_the_number"),
        ({"advanced": {"min_run_minutes": 30}}, "number_has_no_shortest_times"),
    ],
)
async def test_the_form_names_what_is_wrong_with_a_number(home, changes, error):
    await home.site()
    Number(home.house, "Degrees", 0, 60, "°C")
    Number(home.house, "Never off", 500, 3000, "W")
    load_id = await Diverter(home.house).add(home)
    assert (await home.edit(load_id, **changes))["errors"]["base"] == error


async def test_a_current_that_one_phase_could_not_carry_is_on_three(home):
    await home.site(CHEAP, horizon_h=12)
    heater = Diverter(home.house, "A", 16)
    await heater.add(home, power_kw=6.9)
    await home.until(at("13:10"))
    assert heater.setting.native_value == pytest.approx(10, abs=0.16)


async def test_coarse_steps_are_planned_as_they_are(home):
    await home.site(horizon_h=12, import_limit_kw=1.9)
    heater = Diverter(home.house)
    heater.setting._attr_native_step = 1000
    await heater.add(home)
    await home.until(at("16:00"))
    assert heater.energy_kwh == pytest.approx(3, abs=0.02)


async def test_a_power_that_expires_is_renewed(home):
    await home.site(CHEAP, horizon_h=12)
    heater = Diverter(home.house)
    heater.setting.expires_s = 60
    await heater.add(home, control={"repeat_minutes": 0.5})
    await home.until(at("14:05"))
    assert heater.energy_kwh == pytest.approx(3, abs=0.02)
