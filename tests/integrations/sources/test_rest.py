"""REST sensors on providers' own APIs."""

from homeassistant.setup import async_setup_component
import pytest

from dev.simulation.host import HOUR, at
from tests.flows.test_site import column, go
from tests.integrations.sources.roofs import day_kwh, estimate
from tests.integrations.sources.services import (
    QUARTER,
    both_days,
    price_at,
    serve,
    utc_text,
)
from tests.sources.providers import use_prices


async def add_sensor(home, aioclient_mock, answer, **config):
    serve(aioclient_mock, "example.com", lambda *_: answer)
    sensor = {"platform": "rest", "name": "Api", "resource": "https://example.com/api", **config}
    assert await async_setup_component(home.hass, "sensor", {"sensor": sensor})
    await home.settle()
    return "sensor.api"


async def solar_plan(home, entity_id):
    result = await go(home, {"import_tariff": "fixed", "pv_entities": [entity_id]}, {"price": 0.3})
    assert result["type"] == "create_entry"
    return await home.plan()


async def test_the_example_in_the_manual(home, aioclient_mock):
    prices = [
        {"start": utc_text(start), "price": price_at(start) * 100 + 1} for start in both_days()
    ]
    entity_id = await add_sensor(
        home,
        aioclient_mock,
        {"prices": prices},
        value_template="{{ value_json.prices[0].price }}",
        json_attributes=["prices"],
        unit_of_measurement="ct/kWh",
    )
    assert column(await use_prices(home, entity_id), "import_price", at("18:00")) == [0.19]


@pytest.mark.parametrize("unit", [{"unit": "Eur/MWh"}, {}])
async def test_awattar_lists_per_mwh_on_a_sensor_per_kwh(home, aioclient_mock, unit):
    data = [
        {
            "start_timestamp": (at("12:00") + n * HOUR).timestamp() * 1000,
            "end_timestamp": (at("13:00") + n * HOUR).timestamp() * 1000,
            "marketprice": 312 - 20 * n,
            **unit,
        }
        for n in range(24)
    ]
    entity_id = await add_sensor(
        home,
        aioclient_mock,
        {"data": data},
        value_template="{{ value_json.data[0].marketprice / 1000 }}",
        json_attributes=["data"],
        unit_of_measurement="EUR/kWh",
    )
    plan = await use_prices(home, entity_id)
    assert column(plan, "import_price", at("12:00"), at("08:00", 1)) == [0.312, -0.088]


@pytest.mark.parametrize(
    "attributes",
    [
        ["watt_hours"],
        ["watt_hours_period"],
        ["watts"],
        ["watts", "watt_hours", "watt_hours_period", "watt_hours_day"],
    ],
    ids="+".join,
)
async def test_forecast_solar_in_each_of_its_forms(home, aioclient_mock, attributes):
    entity_id = await add_sensor(
        home,
        aioclient_mock,
        {"result": estimate(lambda moment: f"{moment:%Y-%m-%d %H:%M:%S}")},
        value_template="{{ value_json.result.watt_hours_day.values() | first }}",
        json_attributes_path="$.result",
        json_attributes=attributes,
        unit_of_measurement="Wh",
    )
    plan = await solar_plan(home, entity_id)
    assert day_kwh(plan, 1) == pytest.approx(16, abs=0.1)
    assert column(plan, "pv_kw", at("12:00"), at("13:00"), at("17:00")) == [3, 2, 0]


async def test_solcast_gives_only_the_end_of_each_period(home, aioclient_mock):
    forecasts = [
        {
            "period_end": f"{at('12:30') + n * 2 * QUARTER:%Y-%m-%dT%H:%M:%S}.0000000Z",
            "period": "PT30M",
            "pv_estimate": max(3 - n / 2, 0),
            "pv_estimate90": 9,
        }
        for n in range(20)
    ]
    entity_id = await add_sensor(
        home,
        aioclient_mock,
        {"forecasts": forecasts},
        value_template="OK",
        json_attributes=["forecasts"],
    )
    plan = await solar_plan(home, entity_id)
    assert column(plan, "pv_kw", at("12:00"), at("12:30"), at("15:00")) == [3, 2.5, 0]
