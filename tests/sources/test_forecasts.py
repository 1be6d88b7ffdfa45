"""PV and weather, set up through the real flow."""

from types import SimpleNamespace
from unittest.mock import AsyncMock

from homeassistant.components.weather.const import WeatherEntityFeature
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import entity_registry as er
import pytest
from pytest_homeassistant_custom_component.common import mock_platform

from dev.simulation.feeds import Weather
from dev.simulation.forms import filled
from dev.simulation.host import HOUR, PRICE, at
from tests.flows.test_site import column, go
from tests.sources.providers import Provider


def forecaster(hass, domain, wh_hours):
    provider = Provider(hass, domain)

    async def forecast(hass, entry_id):
        assert entry_id == provider.entry.entry_id
        return {"wh_hours": {moment.isoformat(): wh for moment, wh in wh_hours.items()}}

    mock_platform(hass, f"{domain}.energy", SimpleNamespace(async_get_solar_forecast=forecast))
    return provider, [
        provider.entity(name, {"unit_of_measurement": "kWh"}) for name in ("now", "peak")
    ]


async def test_arrays_are_added_up_each_by_its_own_clock(home):
    east, sensors = forecaster(
        home.hass,
        "open_meteo_solar_forecast",
        {at("12:00"): 1000, at("13:00"): 2000, at("14:00"): 0},
    )
    _, (west, _) = forecaster(home.hass, "solcast_solar", {at("13:00"): 250, at("15:00"): 100})
    await home.site(answers={"pv_entities": [*sensors, west]})
    moments = at("12:00"), at("13:00"), at("13:30"), at("14:30"), at("15:00")
    assert column(await home.plan(), "pv_kw", *moments) == [1, 2.5, 2, 0, 0.2]
    east.entry.mock_state(home.hass, ConfigEntryState.SETUP_RETRY)
    await home.until(at("12:45"))
    assert (column(await home.plan(), "pv_kw", at("13:00")), list(home.issues)) == (
        [2.5],
        ["source_failed"],
    )


async def test_a_sensor_for_each_day_counts_once(home):
    for name, day in (("today", 0), ("tomorrow", 1)):
        wh_period = {at("13:00", day).isoformat(): 1000 * (day + 1)}
        home.hass.states.async_set(f"sensor.roof_{name}", "1", {"wh_period": wh_period})
    await home.site(
        answers={"pv_entities": ["sensor.roof_today", "sensor.roof_tomorrow"]}, horizon_h=72
    )
    moments = [at("13:00", day) for day in range(3)]
    assert column(await home.plan(), "pv_kw", *moments, at("02:00", 2)) == [1, 2, 1.5, 0]


@pytest.mark.parametrize(("state", "unit"), [("500", "W"), ("0.5", "kW")])
async def test_production_corrects_the_next_slots(home, state, unit):
    home.hass.states.async_set(
        "sensor.sun", "6", {"forecast": [{"start": at("10:00"), "end": at("18:00"), "kw": 3}]}
    )
    home.hass.states.async_set(
        "sensor.inverter", state, {"unit_of_measurement": unit, "device_class": "power"}
    )
    await home.site(
        answers={"pv_entities": ["sensor.sun"], "sensors": {"pv_power_entity": "sensor.inverter"}}
    )
    pv_kw = column(await home.plan(), "pv_kw", at("12:00"), at("12:45"), at("17:00"), at("19:00"))
    assert pv_kw == pytest.approx([0.5, 3 - 2.5 / 2.718, 3, 0], abs=0.01)


@pytest.mark.parametrize(("limit", "later_kw"), [({}, 1.9), ({"export_limit_kw": 1}, 3)])
async def test_a_dull_morning_lowers_the_rest_of_that_day(home, limit, later_kw):
    days = [{"start": at("10:00", day), "end": at("20:00", day), "kw": 3} for day in (0, 1)]
    home.hass.states.async_set("sensor.sun", "6", {"forecast": days})
    home.hass.states.async_set("sensor.inverter", "1.5", {"unit_of_measurement": "kW"})
    sensors = {"pv_power_entity": "sensor.inverter"}
    await home.site(answers={"pv_entities": ["sensor.sun"], "sensors": sensors}, **limit)
    await home.until(at("13:15"))
    pv_kw = column(await home.plan(), "pv_kw", at("19:00"), at("12:00", 1))
    assert pv_kw == pytest.approx([later_kw, 3], abs=0.1)


async def test_production_without_a_forecast_does_not_raise_the_one_that_comes(home):
    home.hass.states.async_set(
        "sensor.sun", "0", {"forecast": [{"start": at("10:00", 1), "end": at("11:00", 1), "kw": 3}]}
    )
    home.hass.states.async_set("sensor.inverter", "3", {"unit_of_measurement": "kW"})
    sensors = {"pv_power_entity": "sensor.inverter"}
    await home.site(answers={"pv_entities": ["sensor.sun"], "sensors": sensors})
    await home.until(at("14:05"))
    home.hass.states.async_set(
        "sensor.sun", "6", {"forecast": [{"start": at("10:00"), "end": at("20:00"), "kw": 3}]}
    )
    await home.until(at("14:20"))
    assert column(await home.plan(), "pv_kw", at("19:00")) == [3]


class Forecaster(Weather):
    """In Fahrenheit: 50 now, highs of 59 and lows of 32."""

    _attr_native_temperature_unit = "°F"
    native_temperature = 50

    async def async_forecast_hourly(self):
        return [
            {"datetime": (at("12:00") + n * HOUR).isoformat(), "native_temperature": 50 + 1.8 * n}
            for n in range(6)
        ]

    async def async_forecast_daily(self):
        return [
            {
                "datetime": f"2026-11-{day:02}T00:00:00+00:00",
                "native_temperature": 59,
                "native_templow": 32,
            }
            for day in range(9, 14)
        ]

    async def async_forecast_twice_daily(self):
        return [
            {
                "datetime": at(clock, day).isoformat(),
                "native_temperature": degrees,
                "is_daytime": clock == "06:00",
            }
            for day in range(4)
            for clock, degrees in (("06:00", 59), ("18:00", 32))
        ]


async def outdoor_c(home, *moments):
    await home.action("replan")
    active_plan = home.entry.runtime_data.coordinator.active_plan
    return [active_plan.inputs.outdoor_c[active_plan.timeline.index(moment)] for moment in moments]


@pytest.mark.parametrize(
    "feature", [WeatherEntityFeature.FORECAST_DAILY, WeatherEntityFeature.FORECAST_TWICE_DAILY]
)
async def test_highs_and_lows_become_a_curve(home, feature):
    Forecaster(home.house, "Home")._attr_supported_features = feature
    await home.site(answers={"outdoor_entity": "weather.home"}, horizon_h=48)
    er.async_get(home.hass).async_update_entity_options(
        "weather.home", "weather", {"temperature_unit": "°F"}
    )
    await home.restart()
    assert home.hass.states.get("weather.home").attributes["temperature_unit"] == "°F"
    assert await outdoor_c(home, at("12:00"), at("06:00", 1), at("15:00", 1)) == pytest.approx(
        [10, 0, 15], abs=0.4
    )


async def test_a_short_hourly_forecast_is_continued_by_the_daily_one(home):
    features = WeatherEntityFeature.FORECAST_HOURLY | WeatherEntityFeature.FORECAST_DAILY
    Forecaster(home.house, "Home")._attr_supported_features = features
    await home.site(answers={"outdoor_entity": "weather.home"})
    assert await outdoor_c(home, at("14:00"), at("06:00", 1)) == pytest.approx([12, 0], abs=0.2)


async def test_a_thermometer_anchors_the_forecast(home):
    Forecaster(home.house, "Home")
    home.hass.states.async_set(
        "sensor.garden", "44.6", {"unit_of_measurement": "°F", "device_class": "temperature"}
    )
    await home.site(
        answers={"outdoor_entity": "weather.home", "sensors": {"outdoor_sensor": "sensor.garden"}}
    )
    assert await outdoor_c(home, at("12:00"), at("17:00")) == pytest.approx(
        [7, 15 - 3 * 0.435], abs=0.05
    )


async def test_a_lost_thermometer_is_not_zero_degrees(home):
    home.hass.states.async_set(
        "sensor.garden", "-8", {"unit_of_measurement": "°C", "device_class": "temperature"}
    )
    await home.site(answers={"outdoor_entity": "sensor.garden"})
    home.hass.states.async_set("sensor.garden", "unavailable")
    await home.run(2 * HOUR)
    assert (await outdoor_c(home, at("14:00"), at("22:00")), list(home.issues)) == (
        [-8, -8],
        ["source_failed"],
    )


async def test_installed_integrations_prefill_the_form(home):
    home.prices()
    epex = Provider(home.hass, "epex_spot")
    attributes = home.hass.states.get(PRICE).attributes
    listed = {
        "data": [
            {"start_time": row["start"], "price_per_kwh": row["price"]}
            for row in attributes["prices"]
        ],
        "unit_of_measurement": "€/kWh",
    }
    epex.entity("market", listed), (total := epex.entity("total", listed))
    _, (sun, _) = forecaster(home.hass, "solcast_solar", {at("13:00"): 1000})
    Weather(home.house, "Home")
    await home.house.async_start()
    await go(home, {}, {})
    data = home.entry.data
    assert (data["import_tariff"]["entity_id"], data["pv_entities"], data["outdoor_entity"]) == (
        total,
        [sun],
        "weather.home",
    )
    assert "**Solar:** 1.0 kWh in the next 24 hours, up to 2.0 kW" in home.summary


async def test_going_back_from_the_summary_keeps_the_answers(home):
    flows = home.hass.config_entries.flow
    result = await flows.async_init("slotwise", context={"source": "user"})
    for answers in ({"import_tariff": "fixed"}, {"price": 0.25}):
        result = await flows.async_configure(result["flow_id"], answers)
    assert "**Import:** always 0.25 EUR/kWh" in result["description_placeholders"]["summary"]
    result = await flows.async_configure(result["flow_id"], {"next_step_id": "again"})
    result = await flows.async_configure(result["flow_id"], filled(result))
    assert (result["step_id"], filled(result)["price"]) == ("import_fixed", 0.25)


async def test_a_failing_weather_forecast_is_reported_and_the_last_one_used(home, monkeypatch):
    weather = Forecaster(home.house, "Home")
    await home.site(answers={"outdoor_entity": "weather.home"})
    monkeypatch.setattr(weather, "async_forecast_hourly", AsyncMock(side_effect=OSError("down")))
    await home.until(at("14:00"))
    assert "down" in home.issues["source_failed"]["cause"]
    now_c, later_c = await outdoor_c(home, at("14:00"), at("17:00"))
    assert later_c > now_c + 3


async def test_a_weather_forecast_that_has_run_out_is_reported(home):
    Forecaster(home.house, "Home")
    await home.site(answers={"outdoor_entity": "weather.home"})
    await home.until(at("16:00"))
    assert not home.issues
    await home.until(at("19:00"))
    assert list(home.issues) == ["source_failed"]
