"""Cheap extras, following the surplus, and curtailing, through Home Assistant."""

from dataclasses import replace

import pytest

from dev.simulation.days import made_up
from dev.simulation.feeds import grid_sensor, solar_sensor
from dev.simulation.host import MINUTE, at, minutes, rounded
from tests.loads import add

FOLLOW = {"follow_surplus": True, "extra_price": 0.1}


async def sunny(home, pv_kw, *prices, forecast=False, export=0.08, **more):
    """The sun follows a function; unless there is a forecast, the plan knows nothing of it."""
    home.house.days = lambda moment: replace(made_up(moment), house_kw=0)
    home.house.pv_kw = pv_kw
    grid_sensor(home.house)
    answers = {"pv_entities": [solar_sensor(home.house).entity_id]} if forecast else {}
    await home.site(
        *prices,
        export=export,
        answers=answers,
        grid_power_entity="sensor.grid_power",
        horizon_h=12,
        **more,
    )


def between(start, end, kw):
    return lambda moment: kw * (at(start) <= moment < at(end))


async def test_extra_run_time_is_taken_only_below_its_price(home):
    await home.site(
        (at("13:00"), at("14:30"), 0.05), (at("16:00"), at("17:00"), 0.11), horizon_h=12
    )
    pump = await add.pump(
        home, 50, "12:00", "20:00", extras={"extra_minutes": 120, "extra_price": 0.1}
    )
    await home.until(at("14:00"))
    assert home.status("pump") == ("running", "extra")
    await home.until(at("20:00"))
    assert rounded(pump.switch.runs) == [(at("13:00"), at("14:30"))]


async def test_a_need_that_ends_in_a_dear_slot_is_not_followed_by_extras(home):
    await home.site(horizon_h=12)
    pump = await add.pump(
        home, 20, "12:00", "14:00", extras={"extra_minutes": 60, "extra_price": 0.1}
    )
    await home.until(at("14:00"))
    assert minutes(pump.switch.runs) == 20


async def test_a_car_charges_on_to_its_extra_level(home):
    await home.site((at("13:00"), at("16:00"), 0.05), horizon_h=12)
    car = await add.car(home, 70, ready_by="20:00", extras={"extra_level": 95, "extra_price": 0.1})
    await home.until(at("18:00"))
    assert car.level_pct == pytest.approx(95, abs=1)


@pytest.mark.parametrize("period", [1, 7])
async def test_relays_cycling(home, period):
    wobble = between("12:10", "14:10", 1)
    await sunny(home, lambda moment: wobble(moment) * (0.9, 1.1)[moment.minute // period % 2])
    heater = await add.pump(
        home,
        15,
        "11:00",
        "23:00",
        extras=FOLLOW | {"extra_minutes": 600},
        advanced={"min_run_minutes": 10, "min_pause_minutes": 10},
    )
    await home.until(at("15:00"))
    runs = [run for run in heater.switch.runs if run[1] > at("12:30")]
    assert (len(runs), runs[0][0] < at("12:35"), at("14:10") < runs[0][1] < at("14:15")) == (
        1,
        True,
        True,
    )


async def test_a_charger_follows_the_sun_up_and_down(home):
    steps = between("12:10", "13:00", 5), between("12:30", "12:45", 4)
    await sunny(home, lambda moment: sum(step(moment) for step in steps))
    car = await add.car(
        home, 80, current=True, ready_by="20:00", extras=FOLLOW | {"extra_level": 100}
    )
    amps = []
    for clock in ("12:29", "12:44", "12:59", "13:10"):
        await home.until(at(clock))
        amps.append(car.current.native_value * car.switch.is_on)
    assert amps == [7, 13, 7, 0]
    assert (len(car.switch.runs), sum(home.house.imported_kwh.values()) < 0.4) == (1, True)


async def test_what_a_battery_gives_is_no_surplus(home):
    await sunny(home, between("12:00", "12:30", 3))
    await add.battery(home, 100, modes=())
    heater = await add.pump(
        home, 15, "12:00", "23:00", power_kw=2, extras=FOLLOW | {"extra_minutes": 600}
    )
    await home.until(at("13:30"))
    assert at("12:30") < heater.switch.runs[-1][1] < at("12:35")


async def test_a_need_is_met_though_the_forecast_sun_stays_away(home):
    await sunny(home, between("12:00", "15:00", 3), forecast=True)
    pump = await add.pump(home, 60, "12:00", "15:00", extras={"follow_surplus": True})
    home.house.advance()
    home.house.pv_kw = lambda moment: 0
    await home.until(at("15:00"))
    assert minutes(pump.switch.runs) == pytest.approx(60, abs=0.3)


async def test_sun_is_left_to_export_where_that_pays_more(home):
    await sunny(home, between("12:00", "13:00", 3), (at("15:00"), at("16:00"), 0.02), export=0.15)
    pump = await add.pump(home, 30, "12:00", "20:00", extras=FOLLOW | {"extra_minutes": 30})
    await home.until(at("14:00"))
    assert not pump.switch.runs


@pytest.mark.parametrize(("curtail", "cost"), [(False, 0.12), (True, 0)])
async def test_negative_export_price(home, curtail, cost):
    await sunny(home, between("12:00", "14:00", 3), forecast=True, export=-0.06, curtail=curtail)
    heater = await add.pump(home, 120, "12:00", "23:59", power_kw=2)
    assert home.number("sensor.slotwise_planned_cost") == pytest.approx(cost, abs=0.005)
    assert home.state("binary_sensor.slotwise_curtail_pv") == "on"
    await home.until(at("14:00") + MINUTE)
    assert rounded(heater.switch.runs) == [(at("12:00"), at("14:00"))]


async def test_the_export_limit_is_planned_for(home):
    await sunny(
        home,
        lambda moment: between("12:00", "16:00", 2)(moment) + between("14:00", "15:00", 3)(moment),
        forecast=True,
        export_limit_kw=3,
    )
    await add.pump(home, 60, "12:00", "20:00")
    assert (home.next_start("pump"), home.state("binary_sensor.slotwise_curtail_pv")) == (
        at("14:00"),
        "off",
    )
    assert max(slot["curtailed_kw"] for slot in (await home.plan())["slots"]) == 1


@pytest.mark.parametrize(
    ("extras", "error"),
    [({"extra_minutes": 5}, "amount_and_price"), ({"follow_surplus": True}, "no_grid_meter")],
)
async def test_the_form_names_what_is_missing(home, extras, error):
    await home.site(horizon_h=12)
    with pytest.raises(ValueError, match=error):
        await add.pump(home, extras=extras)


@pytest.mark.parametrize("rule", [{"limit_kw": 3}, {"exclusive": True}])
async def test_followers_keep_to_their_circuit(home, rule):
    await sunny(home, between("12:40", "13:30", 6))
    extras = FOLLOW | {"extra_minutes": 600}
    heaters = [await add.pump(home, 15, "12:00", "23:00", name, 2, extras=extras) for name in "AB"]
    await home.add("circuit", "Cellar", members=[heater.id for heater in heaters], **rule)
    on = []
    home.house.routines.append(lambda _: on.append(sum(item.switch.is_on for item in heaters)))
    await home.until(at("13:20"))
    assert (max(on), on[-1]) == (1, 1)


async def test_a_load_stops_following_the_sun_when_the_meter_is_lost(home):
    await sunny(home, between("12:00", "16:00", 3))
    pump = await add.pump(home, 10, "12:00", "20:00", extras={"extra_minutes": 300, **FOLLOW})
    await home.until(at("13:00"))
    assert pump.switch.is_on
    next(
        item for item in home.house.entities if item.entity_id == "sensor.grid_power"
    ).set_available(False)
    await home.run(10 * MINUTE)
    assert not pump.switch.is_on


async def test_sun_that_is_thrown_away_is_not_taken_for_the_house(home):
    home.house.pv_kw = between("10:00", "16:00", 3)
    home.hass.states.async_set("sensor.grid", 0, {"unit_of_measurement": "kW"})
    answers = {"pv_entities": [solar_sensor(home.house).entity_id]}
    await home.site(
        answers=answers, export_limit_kw=0, grid_power_entity="sensor.grid", horizon_h=12
    )
    await home.until(at("12:30"))
    pump = await add.pump(home, 60, "12:00", "13:45", power_kw=2)
    assert (await home.plan())["loads"][pump.id]["cost"] == 0
