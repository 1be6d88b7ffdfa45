"""A misread list is put right, asked about or reported, and a sound one is left alone."""

from datetime import UTC

import pytest

from dev.simulation.host import BERLIN, HOUR, MINUTE, PRICE, at
from tests.flows.test_site import column, go
from tests.sources.providers import use_prices

STARTS = [at("00:00") + n * HOUR for n in range(48)]
SOLAR = {"import_tariff": "fixed", "pv_entities": ["sensor.sun"]}


def price_at(start):
    """Make the price tell the hour: 0.28 at 18:00."""
    return round(0.1 + start.astimezone(BERLIN).hour / 100, 2)


def rows(scale=1, starts=STARTS, stamp=lambda start: start, **more):
    return [{"time": stamp(start), "price": price_at(start) * scale, **more} for start in starts]


def publish(home, state, unit="EUR/kWh", entity_id=PRICE, **attributes):
    home.hass.states.async_set(entity_id, state, {"unit_of_measurement": unit, **attributes})


async def follow(home, hours, state_at, **attributes):
    """Let the sensor move on with each hour."""
    for hour in hours:
        await home.until(at(f"{hour}:00"))
        publish(home, state_at(at(f"{hour}:00")), **attributes)
    await home.run(45 * MINUTE)


async def evening_price(home):
    return column(await home.plan(), "import_price", at("18:00"))[0]


@pytest.mark.parametrize(
    ("state", "unit", "scale"),
    [(0.22, "EUR/kWh", 100), (0.22, "EUR/kWh", 1000), (22, "ct/kWh", 1), (22, "ct/kWh", 1000)],
)
async def test_the_state_shows_the_lists_unit(home, state, unit, scale):
    publish(home, state, unit, prices=rows(scale))
    await use_prices(home, PRICE)
    assert await evening_price(home) == 0.28


async def test_a_unit_once_found_outlasts_a_restart_at_a_price_of_zero(home):
    publish(home, 0.22, prices=rows(1000))
    await use_prices(home, PRICE)
    publish(home, 0, prices=[*rows(0, STARTS[:13]), *rows(1000, STARTS[13:])])
    await home.restart()
    assert await evening_price(home) == 0.28


async def test_a_unit_is_found_once_the_price_is_no_longer_zero(home):
    listed = [*rows(0, STARTS[:13]), *rows(1000, STARTS[13:])]
    publish(home, 0, prices=listed)
    await use_prices(home, PRICE)
    await follow(home, [13], price_at, prices=listed)
    assert await evening_price(home) == 0.28


async def test_a_state_with_fees_beside_a_list_in_another_unit_is_asked_about(home):
    publish(home, 0.41, prices=rows(1000))
    assert (await go(home, {}, {"entity_id": PRICE}))["errors"]["unit"] == "unit_mismatch"
    await go(home, {}, {"entity_id": PRICE}, {"unit": "major_per_mwh"})
    assert (await evening_price(home), "accepted_doubts" in home.entry.data) == (0.28, False)


@pytest.mark.parametrize("state", [26.18, 44.0], ids=["tax", "tax_and_fees"])
async def test_a_list_per_mwh_under_a_state_in_cents_is_asked_about(home, state):
    publish(home, state, "ct/kWh", prices=rows(1000))
    assert (await go(home, {}, {"entity_id": PRICE}))["errors"]["unit"] == "unit_mismatch"


@pytest.mark.parametrize("restart", [False, True])
async def test_a_unit_that_fitted_by_chance_is_dropped(home, restart):
    # With a fee of 4.95 ct, the state is a hundred times the first price.
    listed = [{"time": start, "price": 0.05} for start in STARTS[:13]] + rows(100, STARTS[13:])
    publish(home, 5, "ct/kWh", prices=listed)
    await use_prices(home, PRICE)
    if restart:
        await home.restart()
    await follow(home, [13], lambda _: 27.95, unit="ct/kWh", prices=listed)
    assert (await evening_price(home), home.issues) == (0.28, {})


async def test_a_unit_that_several_states_bore_out_outlasts_an_odd_one(home):
    publish(home, 0.22, prices=rows(1000))
    await use_prices(home, PRICE)
    await follow(home, [13, 14], price_at, prices=rows(1000))
    await follow(home, [15], lambda _: 7, prices=rows(1000))
    assert await evening_price(home) == 0.28


async def test_a_list_that_changes_its_unit_is_reported_until_it_changes_back(home):
    publish(home, 0.22, prices=rows())
    await use_prices(home, PRICE)
    await follow(home, [13, 14, 15], price_at, prices=rows(100))
    assert "unit of its state" in home.issues["source_doubtful"]["cause"]
    await follow(home, [16], price_at, prices=rows())
    assert home.issues == {}


SHIFTED = {
    "utc_without_a_zone": lambda start: start.astimezone(UTC).replace(tzinfo=None).isoformat(),
    "ends_for_starts": lambda start: start + HOUR,
}


@pytest.mark.parametrize("stamp", SHIFTED.values(), ids=SHIFTED)
async def test_a_shifted_list_is_asked_about_and_can_be_accepted(home, stamp):
    # At noon the state could be the day's mean.
    home.jump(at("16:00"))
    publish(home, 0.26, prices=rows(stamp=stamp))
    result = await go(home, {}, {"entity_id": PRICE})
    assert result["errors"]["entity_id"] == "prices_shifted"
    await go(home, {}, {"entity_id": PRICE}, {})
    await follow(home, [17, 18, 19], price_at, prices=rows(stamp=stamp))
    assert home.issues == {}
    assert (await go(home, {}, {}))["reason"] == "reconfigure_successful"


async def test_it_takes_several_rounded_states_to_show_a_shift(home):
    listed = [{"time": start + HOUR, "price": price_at(start) + 0.0031} for start in STARTS]
    home.jump(at("16:00"))
    publish(home, 0.26, prices=listed)
    await use_prices(home, PRICE)
    await follow(home, [17, 18, 19], price_at, prices=listed)
    assert "+60 min" in home.issues["source_doubtful"]["cause"]


async def test_states_that_fit_no_shift_count_against_one(home):
    def with_fee(start):
        """From 15:00 the state is the next hour's price, by chance."""
        return round(price_at(start) + (0.01 if start >= at("15:00") else 0.053), 3)

    publish(home, with_fee(at("12:00")), prices=rows())
    await use_prices(home, PRICE)
    await follow(home, range(13, 19), with_fee, prices=rows())
    assert home.issues == {}


async def test_the_hours_mean_is_no_shift(home):
    quarters = [at("00:00") + n * 15 * MINUTE for n in range(192)]
    listed = [
        {"time": start, "price": price_at(start) + (-0.02, 0, -0.01, 0.03)[n % 4]}
        for n, start in enumerate(quarters)
    ]
    publish(home, 0.22, prices=listed)
    await use_prices(home, PRICE)
    await follow(home, [13, 14, 15, 16], lambda start: price_at(start) + 1e-5, prices=listed)
    assert home.issues == {}


async def test_a_shift_that_comes_later_is_reported(home):
    publish(home, 0.22, prices=rows())
    await use_prices(home, PRICE)
    shifted = rows(stamp=SHIFTED["ends_for_starts"])
    await follow(home, [13, 14], price_at, prices=shifted)
    assert home.issues == {}
    await follow(home, [15], price_at, prices=shifted)
    assert "+60 min" in home.issues["source_doubtful"]["cause"]


STATES = {
    "daily_mean": lambda start: 0.215,
    "fees_and_tax": lambda start: round((price_at(start) + 0.153) * 1.19, 4),
    "without_tax": lambda start: round(price_at(start) / 1.25, 4),
    "first_item": lambda start: 0.1,
    "text": lambda start: "OK",
}


@pytest.mark.parametrize("state_at", STATES.values(), ids=STATES)
async def test_a_state_that_is_not_the_present_price_is_no_doubt(home, state_at):
    publish(home, state_at(at("12:00")), prices=rows())
    await use_prices(home, PRICE)
    await follow(home, [13, 14, 15], state_at, prices=rows())
    assert (await evening_price(home), home.issues) == (0.28, {})


async def test_a_day_of_prices_near_zero_does_not_change_the_unit(home):
    publish(home, 37, "ct/kWh", prices=rows(100))
    await use_prices(home, PRICE)
    # With 23 ct of fees, the state is now a hundred times the list, by chance.
    await follow(home, [13], lambda _: 23.2, unit="ct/kWh", prices=rows(1))
    assert (await evening_price(home), home.issues) == (0.0028, {})


async def test_a_sensor_for_the_next_hour_is_not_shifted(home):
    publish(home, 0.23, entity_id="sensor.next_hour", prices=rows())
    await use_prices(home, "sensor.next_hour")
    assert await evening_price(home) == 0.28


FEW = [STARTS[hour] for hour in (14, 16, 26, 29)]


@pytest.mark.parametrize(
    "attributes",
    [
        {"prices": rows(), "cheapest_hours": rows(starts=FEW)},
        {"prices": rows(), "charge_at": rows(starts=FEW, discount=3)},
        {"prices": rows(), "window": [{"start": FEW[0], "end": FEW[1], "mean_price": 0.245}]},
        {"today": [price_at(start) for start in STARTS[:24]], "cheapest": rows(starts=FEW)},
    ],
)
async def test_a_selection_beside_the_whole_list_is_left_out(home, attributes):
    publish(home, 0.22, **attributes)
    plan = await use_prices(home, PRICE)
    assert column(plan, "import_price", at("15:00"), at("18:00")) == [0.25, 0.28]


async def test_the_cheapest_hours_alone_are_not_a_series(home):
    publish(home, 0.22, cheapest_hours=rows(starts=FEW))
    await use_prices(home, PRICE)
    assert "no list of coming prices" in home.summary


@pytest.mark.parametrize("starts", [FEW, STARTS[26:29]], ids=["scattered", "block"])
async def test_a_few_hours_under_any_name_are_asked_about(home, starts):
    publish(home, 0.22, hours=rows(starts=starts))
    assert (await go(home, {}, {"entity_id": PRICE}))["errors"]["entity_id"] == "prices_partial"


async def test_a_field_that_the_state_shows_is_offered_whatever_its_name(home):
    publish(home, 0.47, prices=rows(brutto=0.47))
    assert (await go(home, {}, {"entity_id": PRICE}))["errors"]["series"] == "several_series"


async def test_a_rounded_state_shows_a_field_too(home):
    publish(home, 0.47, prices=rows(brutto=0.4738))
    assert (await go(home, {}, {"entity_id": PRICE}))["errors"]["series"] == "several_series"


async def test_the_chosen_field_is_kept_while_the_state_is_zero(home):
    listed = [row | {"net": 0 if row["time"] == at("13:00") else 0.47} for row in rows()]
    publish(home, 0.47, prices=listed)
    await go(home, {}, {"entity_id": PRICE}, {"series": "prices: net"})
    await follow(home, [13], lambda _: 0, prices=listed)
    assert (await evening_price(home), home.issues) == (0.47, {})


@pytest.mark.parametrize("hours", [(0, 6, 17, 21), (6, 17, 21, 30, 41, 45)])
async def test_a_list_of_only_the_changes_is_whole(home, hours):
    publish(home, 0.16, prices=rows(starts=[STARTS[hour] for hour in hours]))
    plan = await use_prices(home, PRICE)
    moments = at("16:45"), at("20:45"), at("23:45")
    assert column(plan, "import_price", *moments) == [0.16, 0.27, 0.31]
    assert not any(column(plan, "estimated", *moments))


async def test_buying_and_selling_are_not_merged_on_a_day_when_they_are_equal(home):
    publish(home, 0.22, buy=rows(), sell=rows())
    assert (await go(home, {}, {"entity_id": PRICE}))["errors"]["series"] == "several_series"


async def test_lists_that_agreed_at_set_up_may_part(home):
    publish(home, 0.22, base=rows(), discounted=rows())
    await use_prices(home, PRICE)
    await home.restart()
    await follow(
        home,
        [13],
        lambda start: price_at(start) / 2,
        base=rows(),
        discounted=rows(0.5),
        new=rows(3),
    )
    assert (await evening_price(home), home.issues) == (0.14, {})


async def test_a_forecast_beside_the_published_prices_only_continues_them(home):
    publish(home, 0.22, prices=rows(starts=STARTS[:24]), forecast=rows(2))
    plan = await use_prices(home, PRICE)
    moments = at("18:00"), at("18:00", 1)
    assert column(plan, "import_price", *moments) == [0.28, 0.56]
    assert column(plan, "estimated", *moments) == [False, True]


@pytest.mark.parametrize(
    ("unit", "currency", "errors"),
    [
        ("€/kWh", "SEK", {"base": "other_currency", "entity_id": "other_currency"}),
        ("DKK/kWh", "EUR", {"base": "other_currency", "entity_id": "other_currency"}),
        ("kr/kWh", "DKK", None),
        ("$/kWh", "AUD", None),
    ],
)
async def test_another_currency_is_asked_about(home, unit, currency, errors):
    home.hass.config.currency = currency
    publish(home, 0.22, unit, prices=rows())
    assert (await go(home, {}, {"entity_id": PRICE})).get("errors") == errors


def publish_sun(home, state, unit="kWh", *, late_h=0, field="kw", scale=1, starts=STARTS):
    """Publish 2 kW from 09:00 to 15:00, which is 12 kWh a day."""
    home.hass.config.latitude = 52.4
    home.hass.config.longitude = 13.1
    forecast = [
        {
            "time": start + late_h * HOUR,
            field: 2 * scale if 9 <= start.astimezone(BERLIN).hour < 15 else 0,
        }
        for start in starts
    ]
    publish(home, state, unit, "sensor.sun", forecast=forecast)


@pytest.mark.parametrize(
    ("state", "changes", "key"),
    [
        (12, {"late_h": 4}, "pv_at_night"),
        (12, {"scale": 1000}, "pv_mismatch"),
        (12, {"field": "power_w"}, "pv_mismatch"),
        (12, {"scale": 4}, "pv_mismatch"),
        (2000, {"unit": "W", "scale": 1000}, "pv_mismatch"),
        (12.4, {}, None),
        (12, {"scale": 0.3}, "pv_mismatch"),
        (24000, {"unit": "Wh"}, None),
        (400, {"unit": "W"}, None),
        (12, {"starts": STARTS[13:24]}, None),
    ],
)
async def test_solar_power_is_held_against_daylight_and_the_state(home, state, changes, key):
    publish_sun(home, state, **changes)
    assert (await go(home, SOLAR))["errors"].get("pv_entities") == key


async def test_a_solar_forecast_that_goes_wrong_later_is_reported(home):
    publish_sun(home, 12)
    await go(home, SOLAR, {"price": 0.3})
    publish_sun(home, 12, late_h=6)
    await home.run(HOUR)
    assert "at night" in home.issues["source_doubtful"]["cause"]


async def test_a_state_may_be_the_rest_of_the_day_under_any_name(home):
    publish_sun(home, 6)
    await go(home, SOLAR, {"price": 0.3})
    await home.until(at("14:00"))
    publish_sun(home, 2)
    await home.run(45 * MINUTE)
    assert (home.issues, "accepted_doubts" in home.entry.data) == ({}, False)


async def test_a_running_total_that_never_starts_again(home):
    totals = [min(max(n % 24 - 9, 0), 6) * 2 + n // 24 * 12 for n in range(48)]
    forecast = [
        {"time": start, "energy_kwh": kwh} for start, kwh in zip(STARTS, totals, strict=True)
    ]
    publish(home, 12, "kWh", "sensor.sun", forecast=forecast)
    await go(home, SOLAR, {"price": 0.3})
    moments = at("14:00"), at("15:00"), at("08:00", 1), at("09:00", 1)
    assert column(await home.plan(), "pv_kw", *moments) == [2, 0, 0, 2]


async def test_the_houses_use_in_the_same_list_is_not_solar_power(home):
    forecast = [{"time": at("13:00"), "consumption_kw": 0.5, "pv_kw": 2}]
    publish(home, 2, "kWh", "sensor.sun", forecast=forecast)
    await go(home, SOLAR, {"price": 0.3})
    assert column(await home.plan(), "pv_kw", at("13:00")) == [2]
