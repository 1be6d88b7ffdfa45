"""Days of a given season: from the data set where it is at hand, and made up where it is not."""

from dataclasses import replace
import math

from dev.simulation.days import made_up, quarter_start, read_csv, replay
from dev.simulation.host import SHARED

DATA = SHARED / "data" / "odd_months_2023.csv"


def days_from(first_day, now):
    """Return days that begin now, and are like those from `first_day` on."""
    return replay(read_csv(DATA), now, first_day) if DATA.exists() else seasonal(first_day)


def seasonal(first_day):
    """Return made-up days with the warmth and the sun of that time of year."""
    # 0 in the middle of January, and 1 in the middle of July.
    summer = (1 - math.cos(2 * math.pi * (first_day.timetuple().tm_yday - 15) / 365)) / 2

    def days(moment):
        start = quarter_start(moment)
        hour = start.hour + 1 + start.minute / 60
        clearness = 0.75 + 0.25 * math.sin(start.timestamp() / 37_000)
        day_length_h = 8 + 8 * summer
        from_noon = abs(hour - 12.5) / day_length_h
        height = math.cos(math.pi * from_noon) if from_noon < 0.5 else 0
        irradiance_w_m2 = round((200 + 650 * summer) * clearness * height)
        cool = made_up(moment)
        return replace(
            cool,
            spot_eur_mwh=cool.spot_eur_mwh - 0.08 * irradiance_w_m2,
            outdoor_c=round(cool.outdoor_c - 2 + 19 * summer + 4 * summer * height, 1),
            irradiance_w_m2=irradiance_w_m2,
        )

    return days
