"""Where the sun stands over the house."""

from datetime import UTC, datetime
import math

from homeassistant.core import HomeAssistant
import numpy as np

from ..planner import Floats


def clear_sky(hass: HomeAssistant, timestamps: Floats) -> Floats:
    """Return the sine of the sun's height, from 0 at night."""
    return sun_height(hass, timestamps).clip(min=0)


def sun_height(hass: HomeAssistant, timestamps: Floats) -> Floats:
    """Return the sine of the sun's height, which is negative at night."""
    year_s = datetime(2000, 1, 1, tzinfo=UTC).timestamp()
    season = 2 * np.pi * ((timestamps - year_s) / 86400 - 80) / 365.2422
    declination = math.radians(23.44) * np.sin(season)
    hour_angle = 2 * np.pi * (timestamps % 86400 / 86400 - 0.5) + math.radians(
        hass.config.longitude
    )
    latitude = math.radians(hass.config.latitude)
    height: Floats = math.sin(latitude) * np.sin(declination) + math.cos(latitude) * np.cos(
        declination
    ) * np.cos(hour_angle)
    return height
