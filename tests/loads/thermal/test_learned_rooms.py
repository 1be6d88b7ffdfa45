"""Rooms that are not the planner's model: a week under a plain thermostat, then Slotwise."""

from dataclasses import replace

from homeassistant.util import dt as dt_util
import numpy as np
import pytest
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from custom_components.slotwise.learning.room_history import FitData
from dev.simulation.feeds import Weather, price_sensor, solar_sensor
from dev.simulation.forms import async_add_site
from dev.simulation.heating_trial import TRIALS, TrialRoom
from dev.simulation.host import DAY, HOUR, MINUTE, at
from dev.simulation.house import House
from tests.seasons import days_from

pytestmark = pytest.mark.usefixtures("all_entities")


@pytest.fixture(autouse=True)
def recorder_first(recorder_mock):
    """The recorder has to be there before Home Assistant is."""


async def pass_days(home, days, *houses):
    """Let the houses live without timers, and record them every five minutes."""
    for house in houses:
        house.stop()
    for _ in range(days * 288):
        home.freezer.tick(5 * MINUTE)
        for house in houses:
            house.advance()
            for routine in house.routines:
                routine(house.now)
        houses[0].publish()
    await async_wait_recording_done(home.hass)


async def lived_in_for_a_week(home, name, prepare=lambda room: None):
    """Set Slotwise up in a house whose room has had a plain thermostat, beside a twin."""
    hass = home.hass
    trial = TRIALS[name]
    home.jump(at("00:00").replace(month=trial.first_day.month, day=trial.first_day.day))
    hass.config.latitude = 52.4
    hass.config.longitude = 13.1
    weather = days_from(trial.first_day, dt_util.utcnow())

    def days(moment):
        return replace(weather(moment), house_kw=0)

    home.house = House(hass, days, pv_peak_kw=1, export_price=0.08)
    plain_house = House(hass, days, pv_peak_kw=1, export_price=0.08)
    room = TrialRoom(home.house, "Study", trial)
    plain = TrialRoom(plain_house, "Plain", trial)
    prepare(room)
    price_sensor(home.house), solar_sensor(home.house), Weather(home.house, "Home")
    await home.house.async_start()
    await pass_days(home, 7, home.house, plain_house)
    for house, which in ((home.house, room), (plain_house, plain)):
        await house.async_start()
        house.bill = 0
        which.comfort_c = []
    site = {
        "pv_entities": ["sensor.solar_forecast"],
        "outdoor_entity": "weather.home",
        "export_tariff": "fixed",
        "advanced": {"base_load_kw": 0, "horizon_h": 24},
    }
    home.entry = await async_add_site(
        hass, site, {"entity_id": "sensor.electricity_price"}, {"price": 0.08}
    )
    room.on_schedule = False
    answers, unit = room.answers()
    room.id = await home.add("room", "Study", unit, **answers)
    return room, plain


@pytest.mark.parametrize("name", TRIALS)
async def test_learns_from_a_week_and_then_beats_the_thermostat(home, name):
    room, plain = await lived_in_for_a_week(home, name)
    plain_house = plain.house
    controller = home.entry.runtime_data.loads.controller(room.id)
    started = dt_util.utcnow()
    first_fit = controller.progress.fit
    await home.run(3 * DAY)
    plain_house.stop()

    error_c = FitData(controller._log.samples(started, dt_util.utcnow())).error_c(first_fit)
    print(f"{name}: six-hour error {error_c:.2f} °C; {first_fit}")
    for label, house, which in (("Slotwise", home.house, room), ("plain", plain_house, plain)):
        print(
            f"{label}: bill {house.bill:.2f} at {np.mean(which.comfort_c):.2f} °C, "
            f"{which.outside_share():.1%} outside the band"
        )
    assert error_c <= 0.5
    assert room.outside_share() < 0.01
    assert home.house.bill < plain_house.bill
    assert home.number("sensor.study_prediction_error") <= 0.5


async def test_the_measurement_overrules_a_model_learned_with_an_open_window(home):
    def air_daily(room):
        room.house.routines.append(lambda now: setattr(room, "window_open", now.hour == 9))

    room, plain = await lived_in_for_a_week(home, "heavy_house", air_daily)
    plain.house.stop()
    assert 20 < home.number("sensor.study_time_constant") < 150
    await home.until(dt_util.utcnow() + 8 * HOUR)
    await home.call("press", "button.study_run_now")
    room.sensor.change(lambda: vars(room).update(temperature_c=23.5, walls_c=23.5, floor_c=23.5))
    before_kwh = room.energy_kwh
    await home.run(40 * MINUTE)
    assert room.energy_kwh == pytest.approx(before_kwh, abs=0.05)


async def test_a_fit_to_a_sensor_that_ignores_the_heating_is_rejected(home):
    def wrong_sensor(room):
        room.step = lambda hours: setattr(
            room, "temperature_c", 20.5 - 3 * (room.house.now.hour % 5 > 2)
        )

    _, plain = await lived_in_for_a_week(home, "light_flat", wrong_sensor)
    plain.house.stop()
    assert home.state("sensor.study_prediction_error") == "unknown"


async def test_what_was_learned_outlasts_a_restart_until_it_is_forgotten(home):
    _, plain = await lived_in_for_a_week(home, "light_flat")
    plain.house.stop()
    await home.restart()
    assert home.number("sensor.study_prediction_error") > 0
    await home.call("press", "button.study_forget")
    await home.restart()
    assert home.state("sensor.study_prediction_error") == "unknown"
