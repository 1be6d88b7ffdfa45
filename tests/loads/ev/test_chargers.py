"""Each shape of charger: the form fills itself in, and the car is charged through it."""

import pytest

from dev.simulation.appliances import Car
from dev.simulation.entities import Button, Select, Sensor
from dev.simulation.host import HOUR, MINUTE, at, rounded
from tests.loads import add
from tests.loads.shape import Shape

CHEAP = (at("13:00"), at("15:00"), 0.05)


def status(shape, car, key, gone, waiting, charging, **more):
    def read():
        return gone if not car.plugged else charging if car.power_kw else waiting

    return shape.has(key, Sensor(car.house, "Charger status", read, None), **more)


def wallbox(shape, car):
    status(shape, car, "status_description", "Ready", "Waiting for car demand", "Charging")
    shape.has("pause_resume", car.switch).delay_s = 90
    shape.has("maximum_charging_current", car.current), shape.has("charging_power", car.meter)


def peblar(shape, car):
    status(shape, car, "cp_state", "no_ev_connected", "suspended", "charging")
    shape.has("charge", car.switch), shape.has("charge_current_limit", car.current)


def ohme(shape, car):
    status(shape, car, "status", "unplugged", "paused", "charging")
    options = ["smart_charge", "max_charge", "paused"]
    car.mode = shape.has(
        "charge_mode",
        Select(car.house, "Mode", options, lambda option: car.switch.set(option == "max_charge")),
    )


def tesla_fleet(shape, car):
    status(shape, car, "charge_state_charging_state", "disconnected", "stopped", "charging")
    shape.has("charge_state_charging_state", car.switch).delay_s = 30
    # The first command only wakes the car.
    car.switch.lose = 1
    car.switch.raises = True
    shape.has("charge_state_charge_current_request", car.current)._attr_native_min_value = 0


def easee(shape, car):
    status(shape, car, "easee_status", "disconnected", "awaiting_start", "charging")

    async def handle(call):
        assert call.data["device_id"] == shape.device_id
        if "current" in call.data:
            await car.current.async_set_native_value(call.data["current"])
        else:
            car.switch.by_hand(call.data["action_command"] == "resume")

    for name in ("action_command", "set_charger_dynamic_limit"):
        shape.home.hass.services.async_register("easee", name, handle)


def buttons(shape, car, start, stop):
    shape.has(start, Button(car.house, "Start", lambda: car.switch.set(True)))
    shape.has(stop, Button(car.house, "Stop", lambda: car.switch.set(False)))


def zaptec(shape, car):
    status(
        shape,
        car,
        "charger_operation_mode",
        "disconnected",
        "connected_finished",
        "connected_charging",
    )
    buttons(shape, car, "resume_charging", "stop_charging")
    shape.has("charger_max_current", car.current)


def ocpp(shape, car):
    status(
        shape, car, "status_connector", "Available", "SuspendedEVSE", "Charging", by_unique_id=True
    )
    shape.has("maximum_current", car.current, by_unique_id=True)._attr_native_min_value = 0
    car.current._attr_native_value = 0
    car.switch.set(True)


def goecharger_api2(shape, car):
    car.mode = shape.has(
        "frc",
        Select(car.house, "Mode", ["0", "1", "2"], lambda option: car.switch.set(option == "2")),
    )
    shape.has("amp", car.current), shape.has("car_0", car.plug), shape.has("nrg_11", car.meter)


def renault(shape, car):
    status(
        shape,
        car,
        "charge_state",
        "not_in_charge",
        "waiting_for_current_charge",
        "charge_in_progress",
    )
    shape.has(
        "plug_state",
        Sensor(car.house, "Plug", lambda: "plugged" if car.plugged else "unplugged", None),
    )
    buttons(shape, car, "start_charge", "stop_charge")


def lektrico(shape, car):
    status(shape, car, "state", "available", "paused", "charging")
    buttons(shape, car, "charge_start", "charge_stop")


async def charger(home, make):
    car = Car(home.house, "Car", power_kw=11.04, capacity_kwh=55, level_pct=50, efficiency=0.9)
    car.plugged = False
    make(shape := Shape(home, make.__name__), car)
    await shape.add(
        "ev", name="Car", level_entity=car.level.entity_id, capacity_kwh=55, ready_by="17:00"
    )
    return car


@pytest.mark.parametrize(
    "make",
    [wallbox, peblar, ohme, tesla_fleet, easee, zaptec, ocpp, goecharger_api2, renault, lektrico],
)
async def test_charges_in_the_cheap_hours(home, make):
    await home.site(CHEAP, horizon_h=12)
    car = await charger(home, make)
    assert home.status("car") == ("idle", "unplugged")
    car.arrive(50)
    await home.until(at("12:59"))
    # A car whose power can be measured is tried first, which a slow charger draws out.
    assert car.energy_kwh < 0.3
    await home.until(at("15:05"))
    assert (car.level_pct, car.power_kw) == (pytest.approx(80, abs=1), 0)
    assert not {"fault", "overridden", "at_risk"} & {*home.events("car")}
    await home.call("turn_off", "switch.car_automatic")
    await home.run(2 * MINUTE)
    if hasattr(car, "mode"):
        assert car.mode.current_option == car.mode.options[0]
    else:
        assert car.power_kw == 11.04


async def test_an_error_says_nothing_about_the_cable(home):
    await home.site(CHEAP)
    home.hass.states.async_set("sensor.status", "Connected")
    await add.car(home, plug_entity="sensor.status", advanced={"plugged_states": ["connect*"]})
    for state, expected in (("Error", "waiting"), ("Ready", "idle"), ("offline", "idle")):
        home.hass.states.async_set("sensor.status", state)
        await home.run(MINUTE)
        assert home.status("car")[0] == expected


async def test_a_car_is_left_alone_at_another_charger(home):
    await home.site(CHEAP)
    home.hass.states.async_set("device_tracker.car", "not_home")
    car = await add.car(home, advanced={"home_entity": "device_tracker.car"})
    car.switch.by_hand(True)
    await home.run(HOUR / 2)
    assert (car.switch.commands, home.status("car")) == ([], ("idle", "unplugged"))


async def test_the_chargers_own_steps_on_one_phase(home):
    await home.site(import_limit_kw=3.1)
    car = await add.car(
        home, 76, power_kw=3.7, current=True, advanced={"phases": "1"}, ready_by="13:00"
    )
    assert car.current.commands[-1][1] == 13
    car.current.change(lambda: setattr(car.current, "_attr_native_step", 4))
    await home.run(MINUTE)
    assert car.current.commands[-1][1] == 10


async def test_a_weekly_departure_schedule(home):
    await home.site((at("07:00", 1), at("09:00", 1), 0.05))
    await add.car(home, schedule={"departures": [{"weekdays": ["tue"], "ready_by": "09:30"}]})
    assert home.next_start("car") == at("07:00", 1)


async def test_the_minimum_level_is_charged_at_once(home):
    await home.site((at("15:00"), at("17:30"), 0.05))
    car = await add.car(home, 20, schedule={"min_level": 30, "not_before": "14:00"})
    assert home.status("car") == ("running", "minimum_level")
    await home.until(at("18:00"))
    assert rounded(car.switch.runs) == [(at("12:00"), at("12:30")), (at("15:00"), at("17:30"))]


async def test_two_cars_share_the_supply(home):
    await home.site(CHEAP, import_limit_kw=14)
    cars = [await add.car(home, 50, name, current=True, ready_by="17:00") for name in ("A", "B")]
    await home.until(at("17:00"))
    assert [car.level_pct for car in cars] == pytest.approx([80, 80], abs=0.6)
    assert home.house.peak_kw <= 14 + 0.3


async def test_a_charger_that_starts_with_the_cable_is_no_person(home):
    await home.site(CHEAP)
    car = await add.car(home)
    car.leave()
    await home.run(10 * MINUTE)
    car.arrive(40)
    await home.run(MINUTE)
    car.switch.by_hand(True)
    await home.run(MINUTE)
    assert (car.switch.is_on, home.status("car")[0]) == (False, "waiting")


async def test_a_pause_by_hand_ends_in_time_for_the_departure(home):
    await home.site(CHEAP)
    car = await add.car(home, 40, ready_by="16:00")
    await home.until(at("13:30"))
    car.switch.by_hand(False)
    await home.until(at("14:00"))
    assert (car.switch.is_on, home.status("car")) == (False, ("overridden", "changed_by_hand"))
    await home.until(at("16:00"))
    assert car.level_pct == pytest.approx(80, abs=0.6)
