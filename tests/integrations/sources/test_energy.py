"""The Energy dashboard's settings, as its own schema accepts them."""

from homeassistant.components.energy.data import ENERGY_SOURCE_SCHEMA, async_get_manager
from homeassistant.setup import async_setup_component
import pytest

from dev.simulation.forms import filled
from dev.simulation.host import PRICE, at
from tests.flows.test_site import column, go
from tests.integrations.sources.services import (
    RELEASE,
)
from tests.sources.test_history import record

NEWER = pytest.mark.skipif(RELEASE <= (2026, 10), reason="The dashboard does not have it yet")


@pytest.fixture(autouse=True)
def recorder_first(recorder_mock):
    """The recorder has to be there before Home Assistant is."""


async def save(home, *sources):
    await async_setup_component(home.hass, "energy", {})
    required = {"cost_adjustment_day": 0} if RELEASE <= (2026, 10) else {}
    sources = [source | required if source["type"] == "grid" else source for source in sources]
    manager = await async_get_manager(home.hass)
    await manager.async_update({"energy_sources": ENERGY_SOURCE_SCHEMA(sources)})


async def test_the_energy_dashboard_prefills_the_form_and_gives_the_house_load(home):
    for name, power_kw in (
        ("in", 1),
        ("out", 0.25),
        ("sun", 0.5),
        ("charge", 0.3),
        ("discharge", 0.2),
    ):
        await record(home, f"sensor.{name}", "kWh", lambda _, kw=power_kw: kw, days=4)
    home.prices()
    grid = {
        "stat_energy_from": "sensor.in",
        "stat_energy_to": "sensor.out",
        "entity_energy_price": PRICE,
        "number_energy_price_export": 0.08,
        "stat_rate": "sensor.grid",
    }
    home.hass.states.async_set("sensor.grid", "unknown", {"unit_of_measurement": "W"})
    sources = [
        {
            "type": "grid",
            "stat_cost": "x:y",
            "stat_compensation": "x:z",
            **grid,
        },
        {
            "type": "solar",
            "stat_energy_from": "sensor.sun",
            "config_entry_solar_forecast": ["deleted"],
        },
        {
            "type": "battery",
            "stat_energy_from": "sensor.discharge",
            "stat_energy_to": "sensor.charge",
        },
    ]
    await save(home, *sources)
    await go(home, {}, {}, {})
    slot = (await home.plan())["slots"][8]
    assert (slot["import_price"], slot["export_price"], slot["pv_kw"], slot["grid_kw"]) == (
        0.3,
        0.08,
        0.5,
        0.65,
    )
    assert home.entry.data["grid_power_entity"] == "sensor.grid"
    assert "1.15 kW on average, learned from 4 days" in home.summary


@NEWER
async def test_a_battery_that_is_metered_by_direction(home):
    def by_day(day_kw, night_kw):
        return lambda local: day_kw if 8 <= local.hour < 20 else night_kw

    meters = {
        "in": by_day(0, 3),
        "out": by_day(0.5, 0),
        "sun": by_day(0.75, 0),
        "from_grid": by_day(0, 2),
        "from_solar": by_day(0.25, 0),
        "to_home": by_day(0.5, 0),
        "to_grid": by_day(0.5, 0),
    }
    for name, kw_at in meters.items():
        await record(home, f"sensor.{name}", "kWh", kw_at, days=4)
    directions = ("from_grid", "from_solar", "to_home", "to_grid")
    await save(
        home,
        {"type": "grid", "stat_energy_from": "sensor.in", "stat_energy_to": "sensor.out"},
        {"type": "solar", "stat_energy_from": "sensor.sun"},
        {"type": "battery"} | {f"stat_energy_{name}": f"sensor.{name}" for name in directions},
    )
    await go(home, {"import_tariff": "fixed", "sensors": {"pv_power_entity": None}}, {"price": 0.3})
    assert column(await home.plan(), "grid_kw", at("15:00"), at("02:00", 1)) == [1, 1]


@NEWER
async def test_a_meter_of_the_home_itself_comes_first(home):
    await record(home, "sensor.in", "kWh", lambda _: 3, days=4)
    await record(home, "sensor.home", "kWh", lambda _: 1, days=4)
    await save(
        home,
        {"type": "grid", "stat_energy_from": "sensor.in"},
        {"type": "home", "stat_energy_to": "sensor.home"},
    )
    await go(home, {"import_tariff": "fixed"}, {"price": 0.3})
    assert column(await home.plan(), "grid_kw", at("15:00")) == [1]


@pytest.mark.parametrize(
    ("prices", "step", "price"),
    [((0.18, 0.29), "import_periods", None), ((0.29, 0.29), "import_fixed", 0.29)],
)
async def test_a_meter_for_each_of_two_tariffs(home, prices, step, price):
    grids = [
        {"type": "grid", "stat_energy_from": f"sensor.tariff_{n}", "number_energy_price": item}
        for n, item in enumerate(prices)
    ]
    await save(home, *grids)
    result = await go(home, {})
    assert (result["step_id"], filled(result).get("price")) == (step, price)
