"""Tanks, through Home Assistant."""

from homeassistant.components.water_heater import WaterHeaterEntityFeature as Feature
import pytest

from dev.simulation.host import DAY, HOUR, MINUTE, at
from tests.loads import add

pytestmark = pytest.mark.usefixtures("all_entities")

NO_HYGIENE = {"hygiene": False}


@pytest.mark.parametrize(
    "features",
    [
        None,
        Feature.TARGET_TEMPERATURE,
        Feature.OPERATION_MODE,
        Feature.ON_OFF,
        Feature.TARGET_TEMPERATURE | Feature.OPERATION_MODE,
    ],
    ids=["switch", "setpoint", "modes", "on_off", "both"],
)
async def test_is_hot_before_the_dear_showers(home, features):
    await home.site((at("17:00"), at("21:00"), 0.9), horizon_h=12)
    tank = await add.tank(home, features=features, max_c=62, advanced=NO_HYGIENE)
    await home.until(at("17:00"))
    assert tank.temperature_c >= 58
    await home.until(at("22:00"))
    low_c, high_c = add.span_c(tank, at("12:00"), at("22:00"))
    assert 45 <= low_c < high_c <= 62.3
    assert not {"fault", "overridden", "at_risk"} & {*home.events("tank")}


async def test_an_unexpected_shower_is_covered_and_made_up_at_once(home):
    await home.site((at("12:00"), at("16:00"), 0.9), horizon_h=12)
    tank = await add.tank(home, advanced=NO_HYGIENE)
    await home.until(at("14:02"))
    tank.use(1.5)
    await home.run(12 * MINUTE)
    assert (tank.switch.is_on, add.span_c(tank, at("12:00"), at("15:00"))[0] >= 45) == (True, True)


async def test_the_maximum_holds_at_negative_prices(home):
    await home.site((at("12:00"), at("18:00"), -1), horizon_h=12)
    tank = await add.tank(home, max_c=60)
    await home.until(at("18:00"))
    assert 59 <= add.span_c(tank, at("12:00"), at("18:00"))[1] <= 60.3


@pytest.mark.parametrize("features", [None, Feature.TARGET_TEMPERATURE], ids=["switch", "setpoint"])
async def test_the_weekly_heating_is_at_the_cheapest_time_and_once(home, features):
    await home.site((at("22:00"), at("00:00", 1), 0.25), horizon_h=48)
    tank = await add.tank(home, features=features, min_c=35, max_c=62)
    tank.uses = ()
    await home.until(at("01:00", 1))
    hot = [moment for moment, value_c in tank.seen_c.items() if value_c >= 59.75]
    assert at("22:15") <= hot[0] <= at("00:15", 1)
    progress = home.entry.runtime_data.loads.controller(tank.id).progress
    assert (progress.hygiene_at, progress.hygiene_due >= at("22:00", 7)) == (None, True)


async def test_one_compressor_never_heats_the_floor_and_the_tank_at_once(home):
    await add.site_with_weather(
        home, 0, (at("13:00"), at("16:00"), 0.1), (at("17:00"), at("21:00"), 0.9), horizon_h=12
    )
    room = await add.room(home, 20.5, unit="heat_pump", advanced={"warming_c_per_h": 2.3})
    shared = {"shares_with": room.id, "hygiene": False}
    tank = await add.tank(
        home,
        48,
        Feature.TARGET_TEMPERATURE,
        effect=2.6,
        power_kw=2,
        type="heat_pump",
        max_c=60,
        advanced=shared,
    )
    both = []
    home.house.routines.append(lambda now: both.append(bool(room.power_kw and tank.power_kw)))
    await home.until(at("18:30"))
    assert add.span_c(tank, at("15:00"), at("18:30"))[1] >= 57.5
    await home.until(at("22:00"))
    assert (sum(both), add.span_c(room, at("12:00"), at("22:00"))[0] >= 18.7) == (0, True)


async def test_learns_its_loss_and_use_and_stays_above_its_minimum(home):
    home.prices(
        *((at("01:00", day), at("05:00", day), 0.1) for day in range(7)), until=at("00:00", 7)
    )
    await home.site(slot_minutes="30")
    tank = await add.tank(home, 60, advanced=NO_HYGIENE)
    assert home.state("sensor.tank_daily_use") == "unknown"
    await home.run(4 * DAY + 7 * HOUR)
    assert add.span_c(tank, at("12:00"), at("12:00", 9))[0] >= 45
    assert home.number("sensor.tank_daily_use") == pytest.approx(4.8, rel=0.2)
    assert home.number("sensor.tank_standing_loss") == pytest.approx(3.03, rel=0.25)
    await home.restart()
    assert home.state("sensor.tank_daily_use") != "unknown"
    await home.call("press", "button.tank_forget")
    assert home.state("sensor.tank_daily_use") == "unknown"


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"temperature_entity": None}, "no_tank_temperature"),
        ({"min_c": 62}, "band_too_narrow"),
        ({"max_c": 55}, "too_cool_for_hygiene"),
        ({"control_entity": "water_heater.display"}, "cannot_drive"),
    ],
)
async def test_the_form_names_what_is_wrong(home, changes, error):
    await home.site(horizon_h=12)
    home.hass.states.async_set("water_heater.display", "eco", {"supported_features": 0})
    tank = await add.tank(home)
    assert (await home.edit(tank.id, **changes))["errors"]["base"] == error
