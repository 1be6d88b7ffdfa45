"""Shapes, units and clock changes that the examples lack."""

from datetime import UTC, datetime

from homeassistant.util import dt as dt_util
import pytest

from custom_components.slotwise.sources.errors import SourceError
from custom_components.slotwise.sources.price_reader import read_prices
from custom_components.slotwise.sources.pv_reader import read_pv
from custom_components.slotwise.sources.shapes import Payload
from custom_components.slotwise.sources.units import price_factor
from dev.simulation.host import BERLIN, HOUR, MINUTE, at

T0, T1, T2 = (at(clock).astimezone(BERLIN) for clock in ("12:00", "13:00", "14:00"))
AUTUMN = datetime(2026, 10, 24, 22, tzinfo=UTC)
SPRING = datetime(2026, 3, 28, 23, tzinfo=UTC)


@pytest.fixture(autouse=True)
def berlin():
    dt_util.set_default_time_zone(BERLIN)
    yield
    dt_util.set_default_time_zone(UTC)


def prices(attributes, domain=None, written=T0, **answers):
    payload = Payload({"unit_of_measurement": "EUR/kWh", **attributes}, written)
    read = read_prices(domain, [payload], **answers)
    return list(read.published.over(read.predicted).intervals)


def hourly(first, values):
    return [
        (first + n * HOUR, first + (n + 1) * HOUR, pytest.approx(value))
        for n, value in enumerate(values)
    ]


def two(time_key, value_key, first=0.1, second=-0.2, **more):
    return [{time_key: T1, value_key: second, **more}, {time_key: T0, value_key: first, **more}]


SHAPES = {
    "frank": ("frank_energie", {"prices": [*two("from", "price"), {"message": "not yet"}]}),
    "ge_spot": (
        None,
        {
            "today_interval_prices": two("time", "value", raw_value=9),
            "tomorrow_interval_prices": [],
        },
    ),
    "aemo": ("aemo_nem", {"forecast": two("start_time", "price")}),
    "old_epex": (
        "epex_spot",
        {"data": two("start_time", "price_eur_per_mwh", 100, -200, price_ct_per_kwh=7)},
    ),
    "old_zonneplan": (
        None,
        {"forecast": two("datetime", "electricity_price", 1e6, -2e6, electricity_price_excl_tax=1)},
    ),
    "zonneplan_with_both_stamps": (
        "zonneplan_one",
        {
            "forecast": [
                row | {"datetime": row["start_date"].isoformat(), "sustainability_score": 500}
                for row in two("start_date", "electricity_price", 1e6, -2e6)
            ]
        },
    ),
    "clock_keys": (None, {"today": {"12:00": 0.1, "13:00": -0.2}}),
    "only_ends": (None, {"list": [{"till": T1, "price": 0.1}, {"till": T2, "price": -0.2}]}),
    "rce": (
        None,
        {
            "unit_of_measurement": "PLN/MWh",
            "prices": [
                {"dtime": f"2026-11-09 {hour}:00:00", "rce_pln": value}
                for hour, value in ((13, "100"), (14, "-200"))
            ],
        },
    ),
    "tomorrow_none": (
        "energidataservice",
        {"raw_today": two("hour", "price"), "raw_tomorrow": None, "tomorrow": None},
    ),
    "cents_flag": (
        "nordpool",
        {
            "unit_of_measurement": "Öre/kWh",
            "currency": "SEK",
            "raw_today": two("start", "value", 10, -20),
        },
    ),
    "strings": (None, {"list": two("startsAt", "total", "0.1", "-0.2", level="CHEAP")}),
    "only_number": (None, {"list": two("time", "x")}),
    "volume": (None, {"list": two("time", "price", volume_mwh=900)}),
    "unit_in_name": (
        None,
        {"unit_of_measurement": None, "list": two("time", "ct_per_kwh", 10, -20)},
    ),
    "pairs": (None, {"list": [[T0.isoformat(), 0.1], [T1.isoformat(), -0.2]]}),
    "unix_ms": (
        None,
        {
            "list": [
                {"start_timestamp": t.timestamp() * 1000, "price": p}
                for t, p in ((T0, 0.1), (T1, -0.2))
            ]
        },
    ),
    "naive_keys": (None, {"prices": {"2026-11-09 12:00": 0.1, "2026-11-09T13:00:00": -0.2}}),
    "keyed_items": (
        None,
        {"prices": {T0.isoformat(): {"price": 0.1}, T1.isoformat(): {"price": -0.2}}},
    ),
    "ends_early": (
        None,
        {
            "list": [
                {"from": t, "to": t + HOUR - MINUTE / 60, "price": p}
                for t, p in ((T0, 0.1), (T1, -0.2))
            ]
        },
    ),
}


@pytest.mark.parametrize(("domain", "attributes"), SHAPES.values(), ids=SHAPES)
def test_shapes(domain, attributes):
    assert prices(attributes, domain) == hourly(T0, [0.1, -0.2])


@pytest.mark.parametrize(
    ("unit", "factor"),
    [
        *(
            (unit, 1)
            for unit in ("EUR/kWh", "€/kWh", "$ / kWh", "Kč/kWh", "kr/kWh", "R$/kWh", "HUF per kWh")
        ),
        *(
            (f"{money}/kWh", 0.01)
            for money in ("c", "ct", "¢", "Cents", "p", "GBp", "Øre", "öre", "bani", "c€", "€ct")
        ),
        ("PLN/MWh", 0.001),
        ("SEK/Wh", 1000),
        *((unit, None) for unit in ("EUR", "kWh", "EUR/m³", "groats/kWh", "/kWh", None)),
    ],
)
def test_units(unit, factor):
    assert price_factor({"unit_of_measurement": unit}) == factor


def test_a_unit_from_the_cents_flag():
    assert price_factor({"unit": "MWh", "currency": "DKK", "use_cent": True}) == 1e-5
    assert price_factor({"unit": "kWh", "currency": "DKK"}) is None


def test_periods_may_change_length_and_have_holes():
    starts = [T0 + n * MINUTE for n in (0, 60, 75, 90, 600, 615)]
    values = [1, 2, None, 4, 5, 6]
    read = prices({"list": [{"time": t, "price": p} for t, p in zip(starts, values, strict=True)]})
    assert [((end - start) / MINUTE, value) for start, end, value in read] == [
        (60, 1),
        (15, 2),
        (15, 4),
        (15, 5),
        (15, 6),
    ]


def test_the_finer_of_two_resolutions_wins():
    quarters = [
        {"time": T0 + n * 15 * MINUTE, "price": price} for n, price in enumerate([1, 2, 3, 2])
    ]
    read = prices({"hours": two("time", "price", 2, 7), "quarters": quarters})
    assert [value for *_, value in read] == [1, 2, 3, 2, 7]


@pytest.mark.parametrize(
    ("attributes", "choice"),
    [
        ({"list": two("time", "buy_price", sell_price=0.01)}, "list: buy_price"),
        ({"buy": two("time", "price"), "sell": two("time", "price", 0.01, 0.01)}, "buy: price"),
    ],
)
def test_two_meanings_are_not_guessed(attributes, choice):
    with pytest.raises(SourceError, match="several_series") as caught:
        prices(attributes)
    assert choice in caught.value.choices
    assert prices(attributes, series=choice) == hourly(T0, [0.1, -0.2])


@pytest.mark.parametrize(("first", "hours"), [(AUTUMN, 25), (SPRING, 23)])
@pytest.mark.parametrize(
    "shape", ["wall_clock_order", "positional", "hour_keys", "naive", "first_offset"]
)
def test_days_of_23_and_25_hours(shape, first, hours):
    starts = [(first + n * HOUR).astimezone(BERLIN) for n in range(hours)]
    attributes = {
        "wall_clock_order": {
            "raw": [{"start": t, "value": n} for n, t in reversed(list(enumerate(starts)))]
        },
        "positional": {"today": list(range(hours)), "tomorrow": []},
        "hour_keys": {f"price_{t.hour:02}h{'_d' * t.fold}": n for n, t in enumerate(starts)},
        "naive": {
            "raw": [{"start": f"{t:%Y-%m-%d %H:%M}", "value": n} for n, t in enumerate(starts)]
        },
        "first_offset": {
            "raw": [{"time": t.replace(fold=0), "value": n} for n, t in enumerate(starts)]
        },
    }[shape]
    assert prices(attributes, written=first + 12 * HOUR) == hourly(first, range(hours))


def test_a_list_of_24_on_a_day_of_25_follows_the_clock():
    read = prices({"prices_today": list(range(24))}, written=AUTUMN + HOUR)
    assert (read[2][:2], read[-1].end) == (
        (AUTUMN + 2 * HOUR, AUTUMN + 4 * HOUR),
        AUTUMN + 25 * HOUR,
    )


def test_hour_24_is_the_next_midnight():
    rows = [{"dtime": f"2026-11-09 {clock}", "rce_pln": 1} for clock in ("23:45:00", "24:00:00")]
    assert prices({"prices": rows}, "rce_pse")[-1][:2] == (at("23:45"), at("00:00", 1))


def pv(data, domain=None):
    return list(read_pv(domain, [Payload(data, T0)]).intervals)


@pytest.mark.parametrize(
    ("domain", "data"),
    [
        ("open_meteo_solar_forecast", {"wh_hours": {T0.isoformat(): 1000, T1.isoformat(): 2000}}),
        ("victron_remote_monitoring", {"wh_hours": {T0.isoformat(): 1000, T1.isoformat(): 2000}}),
        (
            "forecast_solar",
            {
                "watts": {T0.isoformat(): 7},
                "wh_period": {T0.isoformat(): 0, T1.isoformat(): 1000, T2.isoformat(): 2000},
            },
        ),
        (
            "solcast_solar",
            {
                "detailedHourly": two("period_start", "pv_estimate", 1, 2, pv_estimate90=9),
                "detailedForecast_ab_12": two("period_start", "pv_estimate", 0.5, 0.5),
            },
        ),
        (None, {"forecast": two("time", "power_w", 1000, 2000)}),
        (None, {"forecast": two("time", "energy_kwh", "1", "2")}),
    ],
)
def test_each_providers_meaning_of_a_timestamp(domain, data):
    assert pv(data, domain) == hourly(T0, [1, 2])


def test_solcast_leaves_nights_out():
    read = pv({"wh_hours": {T0.isoformat(): 500, T2.isoformat(): 250}}, "solcast_solar")
    assert read == [(T0, T0 + 30 * MINUTE, 1), (T2, T2 + 30 * MINUTE, 0.5)]


@pytest.mark.parametrize("keyed_by", ["start", "end"])
@pytest.mark.parametrize("twilight_wh", [0, 10])
def test_forecast_solars_starts_are_told_from_its_ends_on_any_day(keyed_by, twilight_wh):
    clocks = ("07:50", "08:00", "11:00", "12:00", "13:00", "16:00", "16:10")
    stamps = [at(clock, day).isoformat() for day in (0, 1) for clock in clocks]
    energy_wh = [0, twilight_wh, 300, 2000, 1000, 300, twilight_wh] * 2
    values = energy_wh if keyed_by == "end" else energy_wh[1:]
    read = pv({"wh_hours": dict(zip(stamps, values, strict=False))}, "forecast_solar")
    assert (T0, T1, 1) in read
    assert read[-1].end == at("16:10", 1)


@pytest.mark.parametrize(("sunset", "days"), [("14:58", 1), ("14:00", 2)])
def test_a_running_total_where_the_sun_sets_early(sunset, days):
    totals = {"09:08": 0, "10:00": 200, "11:00": 700, "12:00": 1400, "13:00": 1800, sunset: 2000}
    stamps = {at(clock, day): wh for day in range(days) for clock, wh in totals.items()}
    read = read_pv(None, [Payload({"watt_hours": stamps}, T0)])
    kwh = sum(kw * ((end - start) / HOUR) for start, end, kw in read.intervals)
    assert kwh == pytest.approx(2 * days)
