"""The site's forms."""

from homeassistant.helpers import entity_registry as er
import pytest

from dev.simulation.feeds import Weather, solar_sensor
from dev.simulation.forms import async_add_site, filled
from dev.simulation.host import PRICE, at, rounded
from tests.flows.test_loads import TEXTS, labelled
from tests.loads import add

NIGHT_RATE = {
    "price": 0.3,
    "periods": [
        {"start": "22:00", "end": "06:00", "price": 0.1},
        {"start": "00:00", "end": "00:00", "price": 0.2, "weekdays": ["tue"]},
    ],
}


async def go(home, *steps):
    """Answer the forms of set-up, or of reconfiguring once there is a site."""
    context = (
        {"source": "reconfigure", "entry_id": home.entry.entry_id}
        if home.entry
        else {"source": "user"}
    )
    flows = home.hass.config_entries.flow
    result = await flows.async_init("slotwise", context=context)
    for answers in steps:
        assert labelled(result["data_schema"], TEXTS["config"]["step"][result["step_id"]])
        result = await flows.async_configure(result["flow_id"], filled(result, answers))
    if result.get("step_id") == "summary":
        home.summary = result["description_placeholders"]["summary"]
        result = await flows.async_configure(result["flow_id"], {"next_step_id": "save"})
    await home.settle()
    home.entry = result.get("result", home.entry)
    return result


def column(plan, key, *moments):
    slots = {slot["start"]: slot for slot in plan["slots"]}
    return [slots[moment.isoformat()][key] for moment in moments]


async def test_a_fixed_price_and_the_defaults(home):
    result = await go(home, {"import_tariff": "fixed"}, {"price": 0.25})
    assert (result["result"].version, result["result"].minor_version) == (1, 1)
    assert len((await home.plan())["slots"]) == 192
    assert home.number("sensor.slotwise_import_price") == 0.25
    home.entry = None
    assert (await go(home))["reason"] == "single_instance_allowed"


async def test_times_of_use_for_import_and_export(home):
    home.entry = await async_add_site(
        home.hass, {"import_tariff": "periods", "export_tariff": "periods"}, NIGHT_RATE, NIGHT_RATE
    )
    moments = at("21:45"), at("22:00"), at("05:45", 1), at("06:00", 1), at("06:00", 2)
    plan = await home.plan()
    assert (
        column(plan, "import_price", *moments)
        == column(plan, "export_price", *moments)
        == [0.3, 0.1, 0.1, 0.2, 0.3]
    )


async def test_pv_and_weather_reach_the_plan(home):
    home.house.pv_peak_kw = 5
    solar_sensor(home.house), Weather(home.house, "Home")
    await home.site(answers={"pv_entities": ["sensor.solar_forecast"]}, export=0.05)
    pump = await add.pump(home, 60, "00:00", "00:00")
    assert column(await home.plan(), "pv_kw", at("13:00")) == [
        pytest.approx(home.house.pv_kw(at("13:00")), abs=0.1)
    ]
    assert (pump.switch.is_on, home.status("pump")) == (True, ("running", "solar_surplus"))


async def test_reconfiguring_takes_effect_without_a_blip(home):
    await home.site((at("12:00"), at("14:00"), 0.05), import_limit_kw=5)
    pump = await add.pump(home, 120, "12:00", "20:00")
    await home.until(at("12:40"))
    result = await go(home, {"advanced": {"slot_minutes": "5", "import_limit_kw": None}}, {})
    assert (result["reason"], "import_limit_kw" in home.entry.data) == (
        "reconfigure_successful",
        False,
    )
    assert (await home.plan())["slots"][1]["start"] == at("12:45").isoformat()
    await home.until(at("15:00"))
    assert rounded(pump.switch.runs) == [(at("12:00"), at("14:00"))]


@pytest.mark.parametrize(
    ("steps", "errors"),
    [
        ([{"pv_entities": ["sensor.plain"]}], {"pv_entities": "no_forecast"}),
        ([{"pv_entities": ["sensor.gone"]}], {"pv_entities": "source_unavailable"}),
        ([{"outdoor_entity": "weather.gone"}], {"outdoor_entity": "no_temperature"}),
        (
            [{"advanced": {"import_limit_kw": 1, "base_load_kw": 1}}],
            {"advanced": "limit_below_base_load"},
        ),
        ([{}, {"entity_id": "sensor.plain"}], {"entity_id": "no_series"}),
        ([{}, {"entity_id": "sensor.gone"}], {"entity_id": "source_unavailable"}),
        ([{}, {"entity_id": "sensor.no_unit"}], {"unit": "unknown_unit"}),
        ([{"import_tariff": "periods"}, {"price": 1, "periods": []}], {"periods": "no_periods"}),
    ],
)
async def test_errors(home, steps, errors):
    home.prices()
    listed = home.hass.states.get(PRICE).attributes["prices"]
    home.hass.states.async_set("sensor.no_unit", "1", {"prices": listed})
    home.hass.states.async_set("sensor.plain", "1", {"unit_of_measurement": "W"})
    result = await go(home, *steps)
    (key,) = errors.values()
    assert result["errors"].items() >= {"base": key, **errors}.items()
    assert TEXTS["config"]["error"][next(iter(errors.values()))].format(
        **result["description_placeholders"]
    )


async def test_the_site_can_be_edited_while_its_prices_are_away(home):
    await home.site()
    await home.hass.config_entries.async_unload(home.entry.entry_id)
    home.hass.states.async_set(PRICE, "unavailable")
    await go(home, {"advanced": {"import_limit_kw": 9}}, {})
    assert (home.entry.data["import_limit_kw"], home.entry.data["import_tariff"]["entity_id"]) == (
        9,
        PRICE,
    )
    assert TEXTS["common"]["no_prices_yet"] in home.summary


async def test_a_price_sensor_without_a_value_is_refused(home):
    home.hass.states.async_set(PRICE, "unknown", {"unit_of_measurement": "EUR/kWh"})
    result = await go(home, {"import_tariff": "entity"}, {"entity_id": PRICE})
    assert result["errors"]["entity_id"] == "source_unavailable"


async def test_a_renamed_price_sensor_is_followed(home):
    registry = er.async_get(home.hass)
    registry.async_get_or_create("sensor", "any", "1", suggested_object_id="price")
    await home.site((at("14:00"), at("15:00"), 0.10))
    registry.async_update_entity(PRICE, new_entity_id="sensor.tariff")
    await home.settle()
    assert home.entry.data["import_tariff"]["entity_id"] == "sensor.tariff"
    assert column(await home.plan(), "import_price", at("14:00")) == [0.10]
