"""`slotwise.request` tells when, at what cost, and what starting now would cost."""

import pytest

from dev.simulation.host import at
from tests.loads import add

PRICES = ((at("12:00"), at("13:00"), 0.50), (at("15:00"), at("17:00"), 0.10))


async def request(home, *loads, **data):
    data |= {"device_id": [home.device_id(load.id) for load in loads], "ready_by": "18:00"}
    return await home.hass.services.async_call(
        "slotwise", "request", data, blocking=True, return_response=True
    )


async def test_an_appliance(home):
    await home.site(*PRICES)
    machine = await add.machine(home, phases=[(60, 2), (60, 1)])
    response = await request(home, machine)
    expected = {
        "start": at("15:00").isoformat(),
        "end": at("17:00").isoformat(),
        "cost": pytest.approx(3 * 0.10),
        "cost_now": pytest.approx(2 * 0.50 + 0.30),
    }
    own = expected | {"name": "Dishwasher", "shortfall": None}
    assert response == expected | {"currency": "EUR", "loads": {machine.id: own}}


async def test_a_switched_load_leaves_out_its_usual_run(home):
    await home.site(*PRICES)
    response = await request(home, await add.pump(home), duration={"hours": 2})
    assert (response["cost"], response["cost_now"]) == pytest.approx((0.20, 0.80))


async def test_several_loads_are_added_up(home):
    await home.site(*PRICES)
    loads = await add.pump(home), await add.car(home)
    response = await request(home, *loads, energy_kwh=1)
    parts = response["loads"].values()
    assert response["cost"] == pytest.approx(sum(part["cost"] for part in parts))
    assert response["cost_now"] == pytest.approx(5 * response["cost"])


async def test_a_need_that_cannot_be_met_says_so(home):
    await home.site(*PRICES)
    pump = await add.pump(home)
    response = await request(home, pump, duration={"hours": 7})
    assert response["loads"][pump.id]["shortfall"]["amount"] == 60


async def test_a_room_has_no_cost_now(home):
    await add.site_with_weather(home, 0)
    response = await request(home, await add.room(home, start_c=15))
    assert response["cost"] > 0
    assert response["cost_now"] is None


async def test_a_car_that_is_away_or_full_has_no_start(home):
    await home.site(*PRICES)
    away = await add.car(home, name="Away")
    full = await add.car(home, 100, name="Full")
    away.leave()
    response = await request(home, away, full)
    assert [load["start"] for load in response["loads"].values()] == [None, None]
