"""Tanks that are not the planner's model, at default settings, beside a twin that is left alone."""

from datetime import date
import os
from statistics import fmean

from homeassistant.util import dt as dt_util
import pytest

from dev.simulation.forms import async_walk
from dev.simulation.host import DAY, HOUR, MINUTE, at
from dev.simulation.tank_trial import Build, TrialTank
from tests.loads.thermal.test_learned_rooms import pass_days
from tests.seasons import days_from

pytestmark = pytest.mark.usefixtures("all_entities")

# The benchmark asks for more days, and then gets more cases too.
DAYS = int(os.environ.get("SLOTWISE_TANK_DAYS", "1"))
benchmark_only = pytest.mark.skipif(DAYS == 1, reason="only for the benchmark")
LAYERS = {"layers": 10, "thermostat": 1, "gap_k": 5}
HEAT_PUMP = Build(gap_k=5, heat_pump=True)


def three_rates(moment):
    hour = dt_util.as_local(moment).hour
    return 0.22 if hour < 6 else 0.42 if 17 <= hour < 21 else 0.30


def flat(moment):
    return 0.30


def hourly_means():
    days = days_from(date(2023, 9, 11), at("12:00"))

    def price(moment):
        hour = moment.replace(minute=0, second=0, microsecond=0)
        return fmean(days(hour + quarter * 15 * MINUTE).import_price for quarter in range(4))

    return price


async def set_up(home, tank, **site):
    """Add the tank, and note each time for which Slotwise says that it runs."""
    hours = [at("00:00") + hour * HOUR for hour in range(24 * (DAYS + 5))]
    home.prices(
        *((hour, hour + HOUR, tank.account.prices(hour)) for hour in hours), until=hours[-1]
    )
    await home.site(**{"horizon_h": 48, **site})
    tank.id = await home.add("water_heater", "Tank", **tank.answers)
    tank.runs = []
    began = []

    def watch(now):
        running = home.state("binary_sensor.tank_should_run") == "on"
        if running and not began:
            began.append((now, tank.energy_kwh))
        elif began and not running:
            start, before_kwh = began.pop()
            tank.runs.append((start, now, tank.energy_kwh - before_kwh))

    home.house.routines.append(watch)


def cold_runs(tank):
    """Return the runs that did not heat; a short one may fall between two looks."""
    return [start for start, end, kwh in tank.runs if end - start > 2 * MINUTE and kwh < 0.05]


async def measure(home, tank, name):
    """Live some days, and return the account, the twin's, and what the sensor says was saved."""
    account = tank.open_account()
    before = home.number("sensor.tank_savings")
    await home.run(DAYS * DAY)
    shown = home.number("sensor.tank_savings") - before
    twin = account.twin_as_warm()
    worth = fmean(account.prices(now) for now, _, _ in account.steps[::60])
    saved = twin.cost(worth) - account.cost(worth)
    print(
        f"{name}: {account.cost(worth) / DAYS:.3f} a day at {account.mean_c:.1f} °C, "
        f"alone {twin.cost(worth) / DAYS:.3f} at {twin.mean_c:.1f} °C; "
        f"saved {saved / DAYS:.3f}, sensor {shown / DAYS:.3f}; coldest tap "
        f"{account.coldest_tap_c:.1f} °C; {len(cold_runs(tank))} of {len(tank.runs)} runs cold"
    )
    assert not {"fault", "overridden"} & {*home.events("tank")}
    return account, saved, shown


async def test_runs_heat_from_the_first_day_although_it_restarts_7_k_below_its_setpoint(home):
    tank = TrialTank(home.house, Build(gap_k=7), "water_heater", three_rates)
    await set_up(home, tank)
    account, saved, _ = await measure(home, tank, "gap, water_heater")
    assert (cold_runs(tank), len(tank.runs) >= 3) == ([], True)
    # A bath of twice the first days' reserve takes it a little below the minimum.
    assert (saved > 0, account.coldest_tap_c >= 43) == (True, True)
    assert max(value for _, value in tank.control.commands if isinstance(value, float)) <= 65


class TestWithHistory:
    @pytest.fixture(autouse=True)
    def recorder_first(self, recorder_mock):
        """The recorder has to be there before Home Assistant is."""

    async def test_a_switch_is_planned_around_its_thermostats_gap_which_is_reported(self, home):
        home.jump(at("12:00", -4))
        tank = TrialTank(home.house, Build(gap_k=7, highest_c=60), "switch", three_rates)
        await home.house.async_start()
        await pass_days(home, 4, home.house)
        await set_up(home, tank)
        account, saved, shown = await measure(home, tank, "gap, switch")
        assert (cold_runs(tank), len(tank.runs) >= 2) == ([], True)
        assert home.number("sensor.tank_restart_gap") == pytest.approx(7, abs=1)
        assert home.number("sensor.tank_highest_temperature") == pytest.approx(60, abs=0.5)
        assert home.number("sensor.tank_reserve") < 1
        assert home.issues["tank_restarts_late"]["temperature"] in ("52 °C", "53 °C")
        assert (shown <= saved + 0.05 * DAYS, saved > 0) == (True, True)
        assert account.coldest_tap_c >= 43

    async def test_a_thermostat_that_is_turned_up_is_not_taken_for_a_wide_gap(self, home):
        home.jump(at("12:00", -4))
        tank = TrialTank(home.house, Build(highest_c=55), "switch", three_rates)
        await home.house.async_start()
        await pass_days(home, 4, home.house)
        await set_up(home, tank, horizon_h=24)
        assert home.number("sensor.tank_highest_temperature") == pytest.approx(55, abs=0.5)
        tank.water.build = Build(highest_c=75)
        await home.run(DAY)
        assert home.state("sensor.tank_highest_temperature") == "unknown"
        assert home.state("sensor.tank_restart_gap") == "unknown"
        assert "tank_restarts_late" not in home.issues

    async def test_layers_without_an_off_mode_are_filled_in_one_go_each_night(self, home):
        home.jump(at("18:00", -4))
        build = Build(layers=12, sensor=3, thermostat=3, gap_k=5, has_off=False)
        tank = TrialTank(home.house, build, "water_heater", three_rates)
        tank.answers["hygiene"] = False
        await home.house.async_start()
        await pass_days(home, 4, home.house)
        await set_up(home, tank, horizon_h=24)
        # The heat that goes into the water below the sensor counts too.
        assert home.number("sensor.tank_daily_use") == pytest.approx(4.8, rel=0.2)
        account, _, _ = await measure(home, tank, "layers, no off mode")
        timer = account.twin(60, range(6), otherwise_c=35)
        relay = account.twin(60, range(6))
        costs = [round(item.cost(0.22) / DAYS, 3) for item in (account, timer, relay)]
        print(f"Slotwise, a timer on the setpoint, one on the supply: {costs}")
        assert account.cost(0.22) <= timer.cost(0.22)
        assert [dt_util.as_local(start).hour < 6 for start, _, _ in tank.runs] == [True] * DAYS
        assert (len(tank.control.commands) <= 1 + 3 * DAYS, account.coldest_tap_c >= 45) == (
            True,
            True,
        )


async def test_a_tank_that_restarts_only_at_the_minimum_is_left_to_its_own_control(home):
    build = Build(gap_k=7, highest_c=53, heat_pump=True)
    tank = TrialTank(home.house, build, "water_heater", three_rates)
    tank.water.layers_c = [49.0]
    tank.control._attr_max_temp = 53
    tank.answers["hygiene"] = False
    await set_up(home, tank, horizon_h=12, slot_minutes="30")
    await home.until(at("23:00"))
    assert home.status("tank") == ("idle", "own_control")
    assert home.issues == {"tank_left_alone": {"name": "Tank", "temperature": "46 °C"}}
    account = tank.open_account()
    writes = len(tank.control.commands)
    await home.until(at("09:00", 1))
    assert (tank.setpoint_c, len(tank.control.commands)) == (53, writes)
    assert account.coldest_tap_c >= account.twin(53).coldest_tap_c - 0.1


async def test_a_run_is_not_broken_off_where_it_could_not_start_again_before_the_bath(home):
    home.jump(at("14:00"))
    build = Build(gap_k=7, highest_c=56, heat_pump=True)
    tank = TrialTank(home.house, build, "water_heater", three_rates)
    tank.water.layers_c = [46.0]
    tank.control._attr_max_temp = 56
    tank.answers["hygiene"] = False
    await set_up(home, tank, horizon_h=12)
    account = tank.open_account()
    await home.until(at("21:00"))
    # The first run fills it, since it then stays too warm to start until the bath.
    assert (tank.runs[0][2] > 0.7, account.coldest_tap_c >= 43) == (True, True)


async def test_a_switch_without_history_learns_its_gap_from_one_refusal(home):
    tank = TrialTank(home.house, Build(gap_k=7, highest_c=60), "switch", three_rates)
    await set_up(home, tank, horizon_h=12)
    await home.until(at("13:30"))
    assert home.status("tank") == ("waiting", "own_thermostat")
    await home.until(at("21:00"))
    assert (len(cold_runs(tank)) <= 1, "tank_restarts_late" in home.issues) == (True, True)


@pytest.mark.parametrize(
    ("control", "sensor"),
    [
        ("water_heater", 1),
        ("switch", 1),
        ("switch", 8),
        pytest.param("water_heater", 8, marks=benchmark_only),
    ],
)
async def test_a_tank_with_layers_costs_no_more_than_a_night_timer(home, control, sensor):
    home.jump(at("18:00"))
    highest_c = 60 if control == "switch" else 75
    build = Build(sensor=sensor, highest_c=highest_c, **LAYERS)
    tank = TrialTank(home.house, build, control, three_rates)
    await set_up(home, tank)
    await home.until(at("06:00", 1))
    first_night = tank.account
    account, _, shown = await measure(home, tank, f"layers, {control}, sensor in {sensor}")
    timer = account.twin(60, range(6))
    print(f"{account.cost(0.22) / DAYS:.3f} against the timer's {timer.cost(0.22) / DAYS:.3f}")
    assert account.cost(0.22) <= timer.cost(0.22)
    assert min(first_night.coldest_tap_c, account.coldest_tap_c) >= 45
    assert 0 < shown <= account.twin(55).cost(0.3) - account.cost(0.3)


async def at_a_flat_price(home, build, control, name):
    tank = TrialTank(home.house, build, control, flat)
    # The twin has no weekly heating either.
    tank.answers["hygiene"] = False
    await set_up(home, tank)
    return await measure(home, tank, f"flat, {name}")


@pytest.mark.parametrize(
    "build",
    [Build(gap_k=7), pytest.param(Build(sensor=1, **LAYERS), marks=benchmark_only)],
    ids=["mixed", "layers"],
)
async def test_at_a_flat_price_it_costs_no_more_than_left_alone(home, build):
    account, saved, shown = await at_a_flat_price(home, build, "water_heater", build.layers)
    cost = account.cost(0.3)
    assert saved >= -0.01 * cost
    # The sensor's tank begins at the middle of the band.
    assert shown <= max(saved, account.twin(55).cost(0.3) - cost) + 0.01 * cost


@benchmark_only
async def test_at_a_flat_price_a_heat_pump_costs_no_more_than_a_thermostat_that_is_as_safe(home):
    """It misses the twin of the same mean: that heats after a bath, when its COP is best."""
    account, _, shown = await at_a_flat_price(home, HEAT_PUMP, "water_heater", "heat pump")
    least_c = min(account.coldest_tap_c, 45)
    twins = (account.twin(setpoint_c) for setpoint_c in range(52, 66))
    twin = next(twin for twin in twins if twin.coldest_tap_c >= least_c)
    print(
        f"as safe: {twin.cost(0.3) / DAYS:.3f} a day; the one as warm has a coldest tap of "
        f"{account.twin_as_warm().coldest_tap_c:.1f} °C"
    )
    assert account.cost(0.3) <= 1.01 * twin.cost(0.3)
    assert shown <= twin.cost(0.3) - account.cost(0.3)


@pytest.mark.parametrize(
    ("control", "left_c"),
    [("climate", 55), ("number", 55), ("select", 47), ("actions", 47)],
)
async def test_each_way_of_steering_a_heat_pump_beats_leaving_it_alone(home, control, left_c):
    tank = TrialTank(home.house, HEAT_PUMP, control, hourly_means(), metered=control == "select")
    await set_up(home, tank, **({"horizon_h": 24, "slot_minutes": "30"} if DAYS == 1 else {}))
    account, saved, _ = await measure(home, tank, f"hourly prices, {control}")
    assert (saved > 0, account.coldest_tap_c >= 44) == (True, True)
    await home.call("turn_off", "switch.tank_automatic")
    assert (tank.switch.is_on, tank.setpoint_c) == (True, left_c)


async def test_a_low_sensors_tank_is_left_to_its_thermostat_while_slotwise_is_down(home):
    home.jump(at("18:30"))
    tank = TrialTank(home.house, Build(sensor=1, **LAYERS), "water_heater", three_rates)
    await set_up(home, tank, horizon_h=12)
    await home.until(at("21:00"))
    assert not tank.switch.is_on
    await home.restart()
    assert [mode for _, mode in tank.control.commands if isinstance(mode, str)][:2] == [
        "off",
        "eco",
    ]


async def test_the_form_says_that_the_heater_cannot_reach_the_weekly_temperature(home):
    tank = TrialTank(home.house, Build(), "water_heater", flat)
    tank.control._attr_max_temp = 55
    await home.site(horizon_h=12)
    flows = home.hass.config_entries.subentries
    for answers, error in (({}, "heater_too_cool"), ({"min_c": 56}, "beyond_the_heater")):
        form = await flows.async_init(
            (home.entry.entry_id, "water_heater"), context={"source": "user"}
        )
        result = await async_walk(home.hass, form, {"name": "Tank", **tank.answers, **answers})
        assert result["errors"]["base"] == error
        assert result["description_placeholders"]["temperature"] == "55 °C"
    await home.add("water_heater", "Tank", hygiene=False, **tank.answers)
    assert not home.issues


@pytest.mark.parametrize("control", ["water_heater", "switch"])
async def test_a_weekly_heating_that_cannot_succeed_is_reported_and_not_retried(home, control):
    home.jump(at("02:00"))
    tank = TrialTank(home.house, Build(highest_c=55), control, three_rates)
    tank.uses = ()
    tank.water.layers_c = [46.0]
    await set_up(home, tank, horizon_h=12, slot_minutes="30")
    if control == "water_heater":
        tank.control._attr_max_temp = 55
    await home.until(at("07:00"))
    assert home.issues["tank_too_cool"] == {"name": "Tank", "temperature": "55 °C"}
    reasons = set()
    home.house.routines.append(lambda _: reasons.add(home.status("tank")[1]))
    await home.until(at("20:00"))
    assert "hygiene" not in reasons
    progress = home.entry.runtime_data.loads.controller(tank.id).progress
    assert progress.hygiene_due > at("00:00", 6)
    error = (await home.edit(tank.id, volume_l=200))["errors"]["base"]
    assert error == ("heater_stops_early" if control == "switch" else "heater_too_cool")
    await home.edit(tank.id, hygiene=False)
    await home.run(MINUTE)
    assert "tank_too_cool" not in home.issues
