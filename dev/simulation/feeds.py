"""Price, solar and weather entities, shaped like those of real integrations."""

from collections.abc import Callable, Iterator
from datetime import date, datetime, timedelta
from functools import lru_cache
import math
from typing import Any

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.components.weather import Forecast, WeatherEntity
from homeassistant.components.weather.const import WeatherEntityFeature
from homeassistant.util import dt as dt_util

from .days import DAY, QUARTER
from .entities import Sensor, Simulated
from .house import House

PUBLISHED_AT_HOUR = 13


def _starts(day: date, step: timedelta, days: int = 1) -> Iterator[datetime]:
    start, end = (dt_util.as_utc(dt_util.start_of_local_day(day + n * DAY)) for n in (0, days))
    return (start + index * step for index in range((end - start) // step))


def price_sensor(house: House) -> Sensor:
    """Add a sensor that lists today's prices, and tomorrow's from the afternoon."""

    @lru_cache(maxsize=2)
    def listed(day: date) -> list[dict[str, Any]]:
        return [
            {
                "start": dt_util.as_local(start),
                "end": dt_util.as_local(start + QUARTER),
                "value": house.days(start).import_price,
            }
            for start in _starts(day, QUARTER)
        ]

    def attributes() -> dict[str, Any]:
        now = dt_util.as_local(house.now)
        tomorrow = (
            listed(now.date() + DAY) if now.hour >= PUBLISHED_AT_HOUR + house.prices_late_h else []
        )
        return {"raw_today": listed(now.date()), "raw_tomorrow": tomorrow}

    sensor = Sensor(house, "Electricity price", lambda: house.quarter.import_price, "EUR/kWh")
    sensor.read_attributes = attributes
    return sensor


def _sun_height(house: House, moment: datetime) -> float:
    """Return the sine of the sun's elevation, or 0 at night."""
    config = house.hass.config
    latitude = math.radians(config.latitude)
    utc = dt_util.as_utc(moment)
    declination = -0.409 * math.cos(2 * math.pi * (utc.timetuple().tm_yday + 10) / 365)
    hour_angle = math.radians(15 * (utc.hour + utc.minute / 60 - 12) + config.longitude)
    daily = math.cos(latitude) * math.cos(declination) * math.cos(hour_angle)
    return max(math.sin(latitude) * math.sin(declination) + daily, 0)


def solar_sensor(
    house: House, factor: Callable[[date], float] = lambda _: 1, *, knows_clouds: bool = True
) -> Sensor:
    """Add a sensor with three days' half-hourly forecast, wrong by a factor for each day.

    One that does not know the clouds spreads each day's energy as a clear sky would.
    """

    @lru_cache(maxsize=4)
    def kw_per_height(day: date) -> float:
        starts = list(_starts(day, QUARTER))
        heights = sum(_sun_height(house, start + QUARTER / 2) for start in starts)
        return sum(map(house.pv_kw, starts)) / heights

    def mean_kw(start: datetime) -> float:
        if knows_clouds:
            return (house.pv_kw(start) + house.pv_kw(start + QUARTER)) / 2
        day = dt_util.as_local(start).date()
        return kw_per_height(day) * _sun_height(house, start + QUARTER)

    @lru_cache(maxsize=1)
    def listed(day: date) -> list[dict[str, Any]]:
        return [
            {
                "period_start": dt_util.as_local(start),
                "pv_estimate": round(factor(start.date()) * mean_kw(start), 3),
            }
            for start in _starts(day, 2 * QUARTER, days=3)
        ]

    def forecast() -> list[dict[str, Any]]:
        return listed(dt_util.as_local(house.now).date())

    def today_kwh() -> float:
        return round(float(sum(item["pv_estimate"] for item in forecast()[:48])) / 2, 1)

    sensor = Sensor(house, "Solar forecast", today_kwh, "kWh", SensorDeviceClass.ENERGY)
    sensor.read_attributes = lambda: {"detailedForecast": forecast()}
    return sensor


def grid_sensor(house: House) -> Sensor:
    """Add the meter's power; negative is export."""
    return Sensor(
        house, "Grid power", lambda: round(house.grid_kw, 2), "kW", SensorDeviceClass.POWER
    )


class Weather(Simulated, WeatherEntity):
    """The outside temperature, with an hourly forecast."""

    domain = "weather"
    _attr_condition = "partlycloudy"
    _attr_native_temperature_unit = "°C"
    _attr_supported_features = WeatherEntityFeature.FORECAST_HOURLY
    error_k: Callable[[datetime], float] = staticmethod(lambda _: 0)

    @property
    def native_temperature(self) -> float:
        """The temperature now."""
        return self.house.quarter.outdoor_c

    async def async_forecast_hourly(self) -> list[Forecast]:
        """Return two days, from the next hour on."""
        hour = self.house.now.replace(minute=0, second=0, microsecond=0)
        return [
            Forecast(
                datetime=start.isoformat(),
                native_temperature=self.house.days(start).outdoor_c + self.error_k(start),
            )
            for start in (hour + timedelta(hours=ahead) for ahead in range(1, 49))
        ]
