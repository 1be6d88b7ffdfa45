"""The paper's house for two days, judged by the simulated devices alone."""

from datetime import date

from homeassistant.util import dt as dt_util
import pytest

from dev.simulation.days import made_up
from dev.simulation.feeds import Weather, price_sensor, solar_sensor
from dev.simulation.host import START, at, minutes, rounded
from dev.simulation.paper_house import (
    BAND_C,
    COMFORT_HOURS,
    MACHINES,
    SWITCHED,
    ManagedHouse,
    PlainHouse,
)
from tests.seasons import days_from

# The thermostats' own hysteresis, and a minute's drift.
SLACK_C = 0.3


def window(start, end, day):
    """Return the window of the first (0) or second (1) night after a start at 17:00."""
    return tuple(at(f"{hour}:00", day + (hour <= 17)) for hour in (start, end))


@pytest.mark.parametrize("first_day", [None, date(2023, 11, 9)], ids=["made_up", "november"])
async def test_two_days(home, first_day):
    hass = home.hass
    home.jump(at("17:00"))
    days = days_from(first_day, START) if first_day else made_up
    home.house = house = ManagedHouse(hass, days)
    plain = PlainHouse(hass, days, prefix="Plain ")
    price_sensor(house), solar_sensor(house), Weather(house, "Home")
    comfort_c = {house: [], plain: []}

    def watch(now):
        if any(start <= dt_util.as_local(now).hour < end for start, end in COMFORT_HOURS):
            for which, seen in comfort_c.items():
                seen += [room.temperature_c for room in which.rooms.values()]

    house.routines.append(watch)
    await house.async_start()
    await plain.async_start()
    home.entry = await house.async_set_up_slotwise()
    await home.until(at("17:00", 2))
    plain.stop()

    for name, (_, hours, start, end) in SWITCHED.items():
        runs = rounded(house.switched[name].switch.runs)
        assert minutes(runs) == 2 * hours * 60
        for opens, closes in (window(start, end, day) for day in (0, 1)):
            assert (
                minutes(run for run in runs if opens <= run[0] and run[1] <= closes) == hours * 60
            )
    for name, (_, start, end, _) in MACHINES.items():
        machine = house.machines[name]
        assert (machine.cut, len(machine.finished), machine.started_at) == (0, 2, None), name
        for day, (began, ended) in enumerate(rounded(machine.finished)):
            opens, closes = window(start, end, day)
            # The cook looks at the suggestion once a minute.
            assert opens <= began < ended <= closes.replace(minute=name == "Cooker"), name
    washes, dries = (house.machines[name].finished for name in ("Washing machine", "Dryer"))
    assert all(wash[1] <= dry[0] for wash, dry in zip(washes, dries, strict=True))
    assert house.departures_pct == [pytest.approx(100, abs=0.2)] * 2
    assert BAND_C[0] - SLACK_C <= min(comfort_c[house])
    assert max(comfort_c[house]) <= BAND_C[1] + SLACK_C
    mean_c, plain_mean_c = (sum(seen) / len(seen) for seen in comfort_c.values())
    print(
        f"Bill {house.bill:.2f} at {mean_c:.2f} °C; plain {plain.bill:.2f} at {plain_mean_c:.2f} °C"
    )
    assert house.bill < plain.bill
    # The saving must not come from a colder house.
    assert mean_c > plain_mean_c
