"""Each family of price source, set up through the real flow."""

from datetime import date, datetime, time

from homeassistant.exceptions import ServiceValidationError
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


def published(text):
    if not (starts := market_day(text)):
        raise ServiceValidationError("No data")
    return starts


def items(starts, key="start", scale=1):
    return [{key: start.isoformat(), "price": price_at(start) * scale} for start in starts]


def nordpool(hass):
    provider = Provider(hass, "nordpool", areas=["SE3", "DK1"])
    provider.action(
        "get_prices_for_date",
        lambda data: {
            area: items(market_day(data["date"]), scale=1000 if area == "DK1" else 1)
            for area in data["areas"]
        },
    )
    return provider, provider.entity("DK1-current_price")


def tibber(hass):
    provider = Provider(hass, "tibber")
    provider.action(
        "get_prices",
        lambda data: {
            "prices": {
                home: items(
                    market_day(dt_util.as_local(datetime.fromisoformat(data["start"])).isoformat()),
                    "start_time",
                    scale,
                )
                for home, scale in (("Cabin", 3), ("Home", 1))
            }
        },
    )
    return provider, provider.entity("home-id")


def energyzero(hass):
    provider = Provider(hass, "energyzero")
    provider.action(
        "get_energy_prices",
        lambda data: {
            "prices": items(published(data["end"]), scale=data["price_type"] == "all_in")
        },
    )
    return provider, provider.entity("x_today_energy_all_in_current_price")


def easyenergy(hass, service="usage"):
    provider = Provider(hass, "easyenergy")
    provider.action(
        f"get_energy_{service}_prices",
        lambda data: {"prices": items(published(data["start"]), "timestamp")},
    )
    return provider, provider.entity(f"x_today_energy_{service}_current_hour_price")


def easyenergy_return(hass):
    return easyenergy(hass, "return")


def omie(hass):
    provider = Provider(hass, "omie")
    provider.action(
        "get_prices_for_date",
        lambda data: {
            country: items(published(data["date"]), scale=country == "pt")
            for country in data["countries"]
        },
    )
    return provider, provider.entity("pt_spot_price")


@pytest.mark.parametrize(
    "make", [nordpool, tibber, energyzero, easyenergy, easyenergy_return, omie]
)
async def test_each_day_is_asked_for_once(home, make):
    provider, entity_id = make(home.hass)
    plan = await use_prices(home, entity_id)
    moments = at("18:00"), at("05:00", 1)
    assert (column(plan, "import_price", *moments), column(plan, "estimated", *moments)) == (
        [0.18, 0.05],
        [False, True],
    )
    assert "48 prices until 2026-11-10 00:00, 0.12 to 0.23 EUR/kWh" in home.summary
    await home.until(at("14:00"))
    await home.restart()
    await home.until(at("16:00"))
    assert column(await home.plan(), "estimated", *moments) == [False, False]
    # Today; tomorrow too early at 12:59; tomorrow.
    assert (len(provider.calls), home.issues) == (3, {})


async def test_a_failing_action_backs_off_is_reported_and_recovers(home):
    provider, entity_id = nordpool(home.hass)
    await use_prices(home, entity_id)
    good = home.hass.services.async_services_for_domain("nordpool")[
        "get_prices_for_date"
    ].job.target
    provider.action("get_prices_for_date", lambda data: 1 / 0)
    await home.until(at("01:00", 1))
    assert len(provider.calls) <= 16
    assert home.issues["source_failed"]["entity"] == entity_id.replace("_", r"\_")
    assert "division by zero" in home.issues["source_failed"]["cause"]
    assert column(await home.plan(), "import_price", at("18:00", 1)) == [0.18]
    home.hass.services.async_register(
        "nordpool", "get_prices_for_date", good, supports_response="only"
    )
    await home.run(1.5 * HOUR)
    assert (home.issues, column(await home.plan(), "estimated", at("18:00", 1))) == ({}, [False])


async def test_green_planet(home):
    provider = Provider(home.hass, "green_planet_energy")
    provider.action(
        "get_prices",
        lambda data: {"prices": items(quarters(at("12:00"), at("20:00"))), "hours_requested": 24},
    )
    assert column(
        await use_prices(home, provider.entity("gpe_current_price")), "import_price", at("18:00")
    ) == [0.18]


async def test_a_tariff_calendar(home):
    provider = Provider(home.hass, "teslemetry")
    events = [
        {"start": at(a).isoformat(), "end": at(b).isoformat(), "summary": text}
        for a, b, text in (
            ("10:00", "16:00", "Off peak: 0.20/kWh"),
            ("16:00", "21:00", "On peak: 0.45/kWh"),
        )
    ]
    provider.action("get_events", lambda data: {data["entity_id"]: {"events": events}}, "calendar")
    plan = await use_prices(
        home, provider.entity("1-tariff_content_v2", {"a": 1}, "on", "calendar")
    )
    assert column(plan, "import_price", at("15:45"), at("16:00")) == [0.2, 0.45]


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


async def test_amber_has_the_running_period_on_another_sensor(home):
    provider = Provider(home.hass, "amberelectric")

    def period(start, price):
        times = {
            "start_time": (start + MINUTE / 60).isoformat(),
            "end_time": (start + 2 * QUARTER).isoformat(),
        }
        return times | {"per_kwh": price, "spot_per_kwh": 9}

    provider.entity("site-forecasts-feed_in", {"forecasts": [period(at("12:30"), 0.01)]})
    provider.entity("site-forecasts-general", {"forecasts": [period(at("12:30"), 0.4)]})
    plan = await use_prices(home, provider.entity("site-current-general", period(at("12:00"), 0.2)))
    assert column(plan, "import_price", at("12:00"), at("12:30")) == [0.2, 0.4]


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
    assert result["errors"] == {"entity_id": "several_sensors"}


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
    assert result["errors"] == {"series": "several_series"}
    result = await go(home, {}, {"entity_id": PRICE}, {"series": "list: buy_price"})
    assert result["errors"] == {"unit": "unknown_unit"}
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
