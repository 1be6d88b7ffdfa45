"""What is learned from a real recorder."""

from homeassistant.components.recorder.models import StatisticMeanType
from homeassistant.components.recorder.statistics import async_import_statistics
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from dev.simulation.host import DAY, HOUR, MINUTE, PRICE, START, at
from tests.flows.test_site import column
from tests.loads import add
from tests.sources.providers import use_prices


@pytest.fixture(autouse=True)
def recorder_first(recorder_mock):
    """The recorder has to be there before Home Assistant is."""


async def record(home, entity_id, unit, kw_at, days=14, until=START):
    """Write hourly statistics: of power for W, of a meter for kWh."""
    rows = []
    total_kwh = 0
    meter = unit == "kWh"
    for hour in range(-24 * days, 0):
        start = until + hour * HOUR
        total_kwh += (power_kw := kw_at(dt_util.as_local(start)))
        rows.append({"start": start} | ({"sum": total_kwh} if meter else {"mean": power_kw * 1000}))
    metadata = {
        "statistic_id": entity_id,
        "source": "recorder",
        "name": None,
        "has_sum": meter,
        "mean_type": StatisticMeanType.NONE if meter else StatisticMeanType.ARITHMETIC,
        "unit_class": "energy" if meter else "power",
        "unit_of_measurement": unit,
    }
    async_import_statistics(home.hass, metadata, rows)
    home.hass.states.async_set(entity_id, "0", {"unit_of_measurement": unit})
    await async_wait_recording_done(home.hass)


async def test_a_current_price_is_forecast_from_its_history(home):
    for day in (-2, -1, 0):
        for clock, cents in (("00:00", 10), ("06:00", 30 + day)):
            home.jump(at(clock, day))
            home.hass.states.async_set(PRICE, cents, {"unit_of_measurement": "ct/kWh"})
            await async_wait_recording_done(home.hass)
    home.jump(START)
    plan = await use_prices(home, PRICE)
    moments = at("12:00"), at("18:00"), at("03:00", 1)
    assert column(plan, "import_price", *moments) == [0.3, 0.285, 0.1]
    assert column(plan, "estimated", *moments) == [False, True, True]
    assert "estimated from the sensor's history" in home.summary
    await home.run(5 * MINUTE)
    home.hass.states.async_set(PRICE, 50, {"unit_of_measurement": "ct/kWh"})
    await home.run(MINUTE)
    assert home.number("sensor.slotwise_import_price") == 0.5


async def test_production_is_forecast_from_its_history(home):
    await record(home, "sensor.inverter", "W", lambda local: 2 * (9 <= local.hour < 11))
    await home.site(answers={"sensors": {"pv_power_entity": "sensor.inverter"}})
    assert column(await home.plan(), "pv_kw", at("08:45", 1), at("09:00", 1)) == [0, 2]


async def test_house_load_by_time_and_kind_of_day_in_watts(home):
    def usual_kw(local):
        return 2 if local.hour == (10 if local.weekday() >= 5 else 7) else 0.136

    home.jump(at("12:00", 3))
    await record(home, "sensor.house", "W", usual_kw, until=at("12:00", 3))
    await home.site(
        answers={"sensors": {"house_power_entity": "sensor.house"}},
        horizon_h=48,
        import_limit_kw=10,
    )
    moments = [at(clock, day) for day in (4, 5) for clock in ("07:00", "10:00")]
    assert column(await home.plan(), "grid_kw", *moments) == [2, 0.136, 0.136, 2]


async def test_managed_loads_are_taken_out_of_the_house_load(home):
    home.hass.states.async_set("sensor.house", "0", {"unit_of_measurement": "W"})
    await home.site(
        answers={"sensors": {"house_power_entity": "sensor.house"}},
        slot_minutes="60",
        base_load_kw=0.3,
    )
    await add.pump(home, 60, "15:00", "16:00", power_kw=2)
    assert column(await home.plan(), "grid_kw", at("15:00")) == [2.3]
    await home.run(DAY)
    await record(
        home, "sensor.house", "W", lambda local: 0.5 + 2 * (local.hour == 15), 1, START + DAY
    )
    await home.restart()
    assert column(await home.plan(), "grid_kw", at("14:00", 1), at("15:00", 1)) == [0.5, 2.5]
