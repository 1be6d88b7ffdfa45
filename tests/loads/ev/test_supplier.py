"""A car that the supplier schedules."""

from homeassistant.exceptions import ServiceValidationError
import pytest

from dev.simulation.appliances import Car
from dev.simulation.feeds import grid_sensor
from dev.simulation.forms import async_walk
from dev.simulation.host import MINUTE, at, rounded
from tests.devices.picking import start_form
from tests.loads import add

DISPATCHING = "binary_sensor.octopus_intelligent_dispatching"
PRICES = (at("14:00"), at("15:00"), 0.05), (at("16:00"), at("17:00"), 0.1)


def dispatch(home, *spans, kwh=-11, **lists):
    planned = [{"start": at(a), "end": at(b).isoformat(), "charge_in_kwh": kwh} for a, b in spans]
    home.hass.states.async_set(DISPATCHING, "off", {"planned_dispatches": planned, **lists})


async def octopus_car(home, *spans, **answers):
    dispatch(home, *spans)
    return await add.car(home, dispatch_entity=DISPATCHING, **answers)


async def planned_kw(home):
    load = next(item for item in (await home.plan())["loads"].values() if item["kind"] == "ev")
    return load["power_kw"]


@pytest.mark.parametrize(("withdrawn", "start"), [(False, "16:00"), (True, "14:00")])
async def test_others_make_room_for_a_dispatch_until_it_is_withdrawn(home, withdrawn, start):
    await home.site(*PRICES, import_limit_kw=12)
    car = await octopus_car(home, ("14:00", "15:00"), current=True)
    pump = await add.pump(home, 60, "12:00", "18:00", power_kw=3)
    assert (home.next_start("car"), home.status("car")) == (at("14:00"), ("waiting", "supplier"))
    await home.until(at("13:20"))
    if withdrawn:
        dispatch(home)
    else:
        home.hass.states.async_set(DISPATCHING, "unavailable")
    await home.until(at("18:00"))
    assert rounded(pump.switch.runs)[0][0] == at(start)
    await home.call("turn_off", "switch.slotwise_control")
    await home.run(MINUTE)
    assert car.switch.commands + car.current.commands == []


@pytest.mark.parametrize("meter", [False, True])
async def test_the_battery_stays_out_of_a_dispatch(home, meter):
    await home.site(grid_power_entity=grid_sensor(home.house).entity_id)
    battery = await add.battery(home, 80)
    car = await octopus_car(home, meter=meter)
    await home.until(at("12:50"))
    dispatch(home, ("13:05", "13:35"))
    await home.until(at("13:05"))
    await home.run(MINUTE / 6)
    before_pct = battery.level_pct
    car.switch.by_hand(True)
    await home.until(at("13:34"))
    assert (home.status("car"), battery.level_pct >= before_pct) == (("running", "supplier"), True)
    assert home.events("car", "overridden") == []


async def test_a_small_dispatch_and_broken_ones(home):
    await home.site()
    await octopus_car(home)
    broken = [None, {"start": "2026-13-45T00:00", "end": 3}, {"start": at("15:00")}]
    dispatch(home, ("14:00", "18:00"), ("20:00", "19:00"), kwh=-5.5, started_dispatches=broken)
    await home.run(MINUTE)
    assert sum(await planned_kw(home)) == 22


async def test_it_cannot_be_held_on(home):
    await home.site()
    await octopus_car(home)
    with pytest.raises(ServiceValidationError, match="supplier"):
        await home.call("press", "button.car_run_now")


async def test_a_car_that_goes_over_to_the_supplier_is_handed_back_once(home):
    await home.site(*PRICES)
    car = await add.car(home)
    dispatch(home, ("14:00", "15:00"))
    await home.edit(car.id, dispatch_entity=DISPATCHING)
    await home.run(5 * MINUTE)
    car.switch.by_hand(False)
    await home.until(at("17:00"))
    assert [on for _, on in car.switch.commands] == [True]


async def test_the_form_asks_for_no_need_and_checks_the_sensor(home):
    await home.site()
    car = Car(home.house, "Car", power_kw=7, capacity_kwh=50, level_pct=50)
    dispatch(home, ("14:00", "15:00"))
    answers = {"name": "Car", "dispatch_entity": car.plug.entity_id}
    result = await async_walk(home.hass, await start_form(home, "ev"), answers)
    assert result["errors"]["base"] == "no_dispatches"
    result = await async_walk(home.hass, result, {"dispatch_entity": DISPATCHING}, save=False)
    assert "14:00\N{EN DASH}15:00" in result["description_placeholders"]["summary"]
