"""A roof's forecast as Forecast.Solar's API gives it: from sunrise to sunset, by period end."""

from itertools import accumulate

from dev.simulation.host import BERLIN, MINUTE, at

# The energy of the periods that end at sunrise, at 08:00 to 16:00, and at sunset: 16 kWh.
ENERGY_WH = (0, 100, 900, 2000, 3000, 3500, 3000, 2000, 1000, 450, 50)
POWER_W = (0, 300, 1500, 2500, 3500, 3500, 2500, 1500, 500, 400, 0)


def estimate(text=lambda moment: moment.isoformat(), scale=1):
    result = {"watts": {}, "watt_hours_period": {}, "watt_hours": {}, "watt_hours_day": {}}
    for day in (0, 1):
        sunrise = at("07:20", day) + MINUTE * 17 / 60
        moments = [sunrise, *(at(f"{hour}:00", day) for hour in range(8, 17)), at("16:20", day)]
        stamps = [text(moment.astimezone(BERLIN)) for moment in moments]
        energy_wh = [value * scale for value in ENERGY_WH]
        result["watts"] |= zip(stamps, (value * scale for value in POWER_W), strict=True)
        result["watt_hours_period"] |= zip(stamps, energy_wh, strict=True)
        result["watt_hours"] |= zip(stamps, accumulate(energy_wh), strict=True)
        result["watt_hours_day"][str(sunrise.date())] = sum(energy_wh)
    return result


def day_kwh(plan, day):
    first, last = (at("00:00", day + n).isoformat() for n in (0, 1))
    return round(
        sum(slot["pv_kw"] / 4 for slot in plan["slots"] if first <= slot["start"] < last), 1
    )
