"""Custom integrations and other price sensors, set up through the real flow."""

from datetime import date, datetime, time

from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util
import pytest

from dev.simulation.host import BERLIN, DAY, HOUR, MINUTE, PRICE, at, rounded
from tests.flows.test_site import column, go
from tests.loads import add
from tests.sources.providers import Provider, quarters, use_prices

QUARTER = 15 * MINUTE


def price_at(start):
    """Make the price tell the hour."""
    return start.astimezone(BERLIN).hour / 100


def market_day(text):
    """Return a day's quarters, if they are published."""
    start = datetime.combine(date.fromisoformat(text[:10]), time(), BERLIN)
    return (
        quarters(dt_util.as_utc(start), dt_util.as_utc(start + DAY))
        if dt_util.utcnow() >= start - 11 * HOUR
        else []
    )


def items(starts, key):
    return [{key: start.isoformat(), "price": price_at(start)} for start in starts]


async def test_the_custom_nord_pool_has_attributes(home):
    rows = [{"start": start, "value": price_at(start) * 100} for start in market_day("2026-11-09")]
    entity_id = Provider(home.hass, "nordpool").entity(
        "kwh_se3", {"raw_today": rows, "unit_of_measurement": "c/kWh"}
    )
    assert column(await use_prices(home, entity_id), "import_price", at("18:00")) == [0.18]


async def test_octopus_events_are_found_from_the_rate_sensor(home):
    provider = Provider(home.hass, "octopus_energy")
    for meter, scale in (("a1_100", 1), ("a1_200_export", 5)):
        for name, day in (("current", 0), ("next", 1)):
            rates = [
                {"start": t, "end": t + QUARTER, "value_inc_vat": price_at(t) * scale}
                for t in quarters(at("00:00", day), at("00:00", day + 1))
            ]
            provider.entity(
                f"octopus_energy_electricity_{meter}_{name}_day_rates",
                {"rates": rates},
                "2026-11-09T10:00:00Z",
                "event",
            )
    plan = await use_prices(home, provider.entity("octopus_energy_electricity_a1_100_current_rate"))
    assert (
        column(plan, "import_price", at("18:00"), at("05:00", 1)),
        column(plan, "estimated", at("05:00", 1)),
    ) == ([0.18, 0.05], [False])


def ge_spot(home):
    """Add its sensors. Those for export carry the import prices too."""
    provider = Provider(home.hass, "ge_spot")
    starts = market_day("2026-11-09")
    shared = {
        "unit_of_measurement": "EUR/kWh",
        "today_interval_prices": [{"time": t, "value": 0.381, "raw_value": 0.2} for t in starts],
        "tomorrow_interval_prices": [],
    }
    exported = {
        f"export_{day}_prices": [
            {"time": f"{start.astimezone(BERLIN):%H:%M}", "value": value} for start in starts
        ]
        for day, value in (("today", 0.215), ("tomorrow", 0.1))
    }
    provider.entity("gespot_current_price_de", shared, "0.381")
    provider.entity("gespot_export_current_price_de", shared | exported, "0.215")
    provider.entity("gespot_export_next_interval_price_de", shared, "0.215")


@pytest.mark.parametrize("sensor", ["current", "next_interval"])
async def test_ge_spots_export_sensors_give_the_export_prices(home, sensor):
    ge_spot(home)
    sell = er.async_get(home.hass).async_get_entity_id(
        "sensor", "ge_spot", f"gespot_export_{sensor}_price_de"
    )
    await go(home, {"export_tariff": "entity"}, {}, {"entity_id": sell})
    plan = await home.plan()
    assert column(plan, "import_price", at("18:00")) == [0.381]
    assert column(plan, "export_price", at("18:00"), at("05:00", 1)) == [0.215, 0.1]


@pytest.mark.parametrize("predicted", [False, True])
async def test_stromligning_has_tomorrow_on_a_binary_sensor(home, predicted):
    home.hass.config.currency = "DKK"
    provider = Provider(home.hass, "stromligning")

    def listed(day, price):
        starts = quarters(at("00:00", day), at("00:00", day + 1))
        return {"prices": [{"price": price, "start": t, "end": t + QUARTER} for t in starts]}

    for today, tomorrow, price in (
        ("spotprice_vat", "tomorrow_spotprice_vat", 1),
        ("current_price_vat", "tomorrow_available_vat", 2),
    ):
        provider.entity(f"{today}_01", listed(0, price) | {"unit_of_measurement": "kr/kWh"}, price)
        attributes = listed(1, price + 0.5) | {"forecast_data": predicted}
        provider.entity(f"{tomorrow}_01", attributes, "on", "binary_sensor")
    provider.entity("forecasts_vat_01", listed(2, 4), "2026-11-11T00:00:00+00:00")
    await go(home, {}, {})
    plan = await home.plan()
    moments = [at("11:00", 1), at("11:00", 2)]
    assert column(plan, "import_price", at("18:00"), *moments) == [2, 2.5, 4]
    assert column(plan, "estimated", *moments) == [predicted, True]


async def test_the_one_neighbour_with_a_series_is_found(home):
    provider = Provider(home.hass, "entsoe")
    listed = {"prices": items(market_day("2026-11-09"), "time"), "unit_of_measurement": "€/kWh"}
    provider.entity("entsoe.avg_price", listed)
    assert column(
        await use_prices(home, provider.entity("entsoe.max_price")), "import_price", at("18:00")
    ) == [0.18]


async def test_of_several_neighbours_none_is_guessed(home):
    provider = Provider(home.hass, "epex_spot")
    for name in ("market", "total"):
        provider.entity(
            f"epex {name}",
            {
                "data": [{"start_time": at("12:00"), "price_per_kwh": 1}],
                "unit_of_measurement": "€/kWh",
            },
        )
    result = await go(home, {}, {"entity_id": provider.entity("epex rank")})
    assert result["errors"]["entity_id"] == "several_sensors"


async def test_unregistered_sensors_for_today_and_tomorrow(home):
    for name, values in (("today", [0.1] * 24), ("tomorrow", [0.2] * 24)):
        home.hass.states.async_set(
            f"sensor.my_prices_{name}", "1", {name: values, "unit_of_measurement": "EUR/kWh"}
        )
    assert column(
        await use_prices(home, "sensor.my_prices_today"),
        "import_price",
        at("18:00"),
        at("05:00", 1),
    ) == [0.1, 0.2]


async def test_the_form_asks_for_the_series_and_then_the_unit(home):
    rows = [{"time": start, "buy_price": 49, "sell_price": 7} for start in market_day("2026-11-09")]
    home.hass.states.async_set(PRICE, "49", {"list": rows})
    result = await go(home, {}, {"entity_id": PRICE})
    assert result["errors"]["series"] == "several_series"
    result = await go(home, {}, {"entity_id": PRICE}, {"series": "list: buy_price"})
    assert result["errors"]["unit"] == "unknown_unit"
    await go(
        home, {}, {"entity_id": PRICE}, {"series": "list: buy_price"}, {"unit": "major_per_mwh"}
    )
    assert home.number("sensor.slotwise_import_price") == 0.049
    assert (await go(home, {}, {}))["reason"] == "reconfigure_successful"
    assert home.number("sensor.slotwise_import_price") == 0.049


@pytest.mark.parametrize(("value", "unit"), [(49, "EUR/MWh"), (4.9, "ct/kWh"), (0.049, "EUR/kWh")])
async def test_any_unit_gives_the_same_price(home, value, unit):
    home.hass.states.async_set(PRICE, value, {"today": [value] * 96, "unit_of_measurement": unit})
    await use_prices(home, PRICE, bill={"surcharge": 0.10})
    assert home.number("sensor.slotwise_import_price") == 0.149


async def test_the_real_bill_for_import_and_export(home):
    home.prices(usual=0.10)
    fees = [
        {"start": "16:00", "end": "19:00", "price": 0.5, "months": ["6"]},
        {
            "start": "16:00",
            "end": "19:00",
            "price": 0.08,
            "weekdays": ["mon"],
            "months": ["11", "12"],
        },
        {"start": "00:00", "end": "00:00", "price": 0.03},
    ]
    buy = {"entity_id": PRICE, "bill": {"surcharge": 0.02, "fees": fees, "tax_pct": 25}}
    sell = {"entity_id": PRICE, "bill": {"surcharge": -0.01, "fees": fees[2:]}}
    await go(home, {"export_tariff": "entity"}, buy, sell)
    plan = await home.plan()
    moments = (at("15:45"), at("16:00"), at("16:00", 1))
    assert (column(plan, "import_price", *moments), column(plan, "export_price", *moments)) == (
        [0.1875, 0.25, 0.1875],
        [0.06] * 3,
    )


async def test_quarter_hour_prices(home):
    home.prices(
        (at("02:00", 1), at("02:15", 1), 0.3),
        (at("02:15", 1), at("03:00", 1), 0.05),
        (at("04:00", 1), at("05:00", 1), 0.1),
        usual=0.2,
    )
    await home.site()
    await add.pump(home, 45, power_kw=2)
    assert (home.next_start("pump"), home.number("sensor.pump_planned_cost")) == (
        at("02:15", 1),
        0.075,
    )


@pytest.mark.parametrize(
    ("night_price", "start"), [(0.15, "13:00"), (0.019, "13:00"), (-0.1, "00:00")]
)
async def test_a_known_cheap_slot_is_not_given_up_for_a_guess(home, night_price, start):
    home.prices(
        (at("00:00"), at("06:00"), night_price),
        (at("13:00"), at("16:00"), 0.02),
        until=at("00:00", 1),
    )
    await home.site()
    await add.car(home, 40)
    assert home.next_start("car") == at(start, start == "00:00")
    assert home.number("sensor.car_planned_cost") == pytest.approx(
        22 * (0.02 if start == "13:00" else night_price)
    )


async def test_known_prices_outlive_their_source_and_a_restart(home):
    await home.site((at("15:00"), at("17:00"), 0.05))
    pump = await add.pump(home, 120, "12:00", "20:00")
    home.hass.states.async_set(PRICE, "unavailable")
    await home.restart()
    await home.until(at("18:00"))
    assert rounded(pump.switch.runs) == [(at("15:00"), at("17:00"))]
    assert home.issues["source_failed"] == {"entity": PRICE, "cause": "It is unavailable."}
    home.prices()
    await home.run(MINUTE)
    assert home.issues == {}


async def test_prices_that_stop_coming_are_reported_as_stale(home):
    home.prices(until=at("14:00"))
    await home.site()
    await home.until(at("15:00"))
    assert "only values for the past" in home.issues["source_failed"]["cause"]
    assert home.hass.states.get("sensor.slotwise_import_price").attributes["estimated"]


async def test_export_above_import(home):
    await home.site((at("13:00"), at("13:15"), -0.05), export=0.10, base_load_kw=1)
    assert column(await home.plan(), "grid_kw", at("13:00")) == [1]
    assert home.number("sensor.slotwise_planned_cost") == pytest.approx(23.75 * 0.3 - 0.25 * 0.05)


async def test_negative_export_price(home):
    sun = [{"start": at("12:00"), "end": at("14:00"), "kw": 3}]
    home.hass.states.async_set("sensor.sun", "6", {"forecast": sun})
    home.prices(usual=0.2)
    await home.site(export=-0.06, answers={"pv_entities": ["sensor.sun"]}, horizon_h=12)
    pump = await add.pump(home, 120, "00:00", "00:00", power_kw=2)
    assert home.number("sensor.slotwise_planned_cost") == pytest.approx(0.12)
    await home.until(at("15:00"))
    assert rounded(pump.switch.runs) == [(at("12:00"), at("14:00"))]
