"""Several rooms and a tank on one heat pump."""

from dataclasses import replace

import numpy as np
import pytest

from dev.simulation.heat_pumps import RoomControlledPump, SharedPump
from dev.simulation.host import DAY, HOUR, at
from dev.simulation.rooms import LIGHT_FLAT, Building
from tests.loads import add

from .pump_trial import RADIATORS, answers_for
from .test_learned_rooms import pass_days

AREAS_M2 = (60, 45, 30)
PUMP_KW = 2.67


@pytest.fixture(autouse=True)
def recorder_first(recorder_mock):
    """The recorder has to be there before Home Assistant is."""


async def three_rooms(home, history_days=0):
    rooms = [
        Building(home.house, f"Room {area}", replace(LIGHT_FLAT, loss_kw_per_k=area / 700), 20.5)
        for area in AREAS_M2
    ]
    pump = SharedPump(rooms, "Pump", 7.8, 20.5)
    nights = [(at("00:00", day), at("06:00", day), 0.22) for day in range(6)]
    home.prices(*nights, until=at("00:00", 6))
    await add.site_with_weather(home, 2)
    await pass_days(home, history_days, home.house)
    await home.house.async_start()
    return pump


async def total_kw(home):
    loads = (await home.plan())["loads"].values()
    return np.sum([load["power_kw"] for load in loads], axis=0)


@pytest.mark.parametrize("behaviour", [None, "on_off"])
async def test_three_rooms_on_one_meter_plan_the_pumps_real_power(home, behaviour):
    pump = await three_rooms(home, history_days=3)
    unit = {"type": "heat_pump", "power_kw": PUMP_KW, "power_entity": pump.meter.entity_id}
    for valve, area in zip(pump.valves, AREAS_M2, strict=True):
        answers = {"devices": [valve.entity_id], "area_m2": area}
        await home.add("room", f"Room {area}", unit | {"behaviour": behaviour}, **answers)
    await home.run(HOUR)
    planned_kw = await total_kw(home)
    before_kwh = pump.energy_kwh
    await home.run(DAY)
    used_kwh = pump.energy_kwh - before_kwh
    print(f"{planned_kw.max():.2f} kW, {planned_kw.sum() / 4:.1f} kWh for {used_kwh:.1f} used")
    # It draws somewhat more than its rating in the cold.
    assert planned_kw.max() <= PUMP_KW * 1.06
    assert planned_kw.sum() / 4 == pytest.approx(used_kwh, rel=0.2)
    loads = home.entry.runtime_data.loads.controllers
    assert sum(load.power_kw for load in loads) == pytest.approx(pump.power_kw, abs=0.02)


async def test_valves_of_one_room_and_rooms_without_a_meter_share_the_pump_too(home):
    pump = await three_rooms(home)
    unit = {"type": "heat_pump", "power_kw": PUMP_KW, "behaviour": "on_off"}
    metered = unit | {"power_entity": pump.meter.entity_id}
    valves = [valve.entity_id for valve in pump.valves]
    first = await home.add("room", "Ground", metered, metered, devices=valves[:2], area_m2=105)
    second = await home.add("room", "Loft", unit, devices=valves[2:], area_m2=30, heated_with=first)
    assert (await total_kw(home)).max() <= PUMP_KW * 1.06
    home.hass.config_entries.async_remove_subentry(home.entry, first)
    await home.settle()
    assert max((await home.plan())["loads"][second]["power_kw"]) >= PUMP_KW


async def test_a_tank_gets_its_turn_beside_a_pump_that_never_stops(home):
    room = Building(home.house, "Living", RADIATORS, 20.5)
    pump = RoomControlledPump(room, "Pump", 8, 20.5)
    await add.site_with_weather(home, 2, horizon_h=12)
    answers, unit = answers_for("setpoint", pump, room)
    room_id = await home.add(
        "room", "Living", unit | {"behaviour": "modulating"}, area_m2=140, **answers
    )
    tank = await add.tank(home, 47, effect=3, power_kw=2, type="heat_pump", shares_with=room_id)
    loads = (await home.plan())["loads"].values()
    assert not np.prod([load["power_kw"] for load in loads], axis=0).any()
    await home.run(10 * HOUR)
    assert min(tank.seen_c.values()) >= 45
    assert pump.thermostat.commands == []
