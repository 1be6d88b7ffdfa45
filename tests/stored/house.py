"""The house whose settings and Store files are kept: one load of every kind."""

from pathlib import Path
from types import SimpleNamespace

from dev.simulation.entities import Number
from dev.simulation.feeds import Weather, grid_sensor, price_sensor, solar_sensor
from tests.loads import add

RELEASES = Path(__file__).parent / "releases"
SUBJECTS = ("progress", "sources", "peaks", "history")


def publish_sources(home):
    home.house.pv_peak_kw = 4
    for feed in (price_sensor, solar_sensor, grid_sensor):
        feed(home.house)
    Weather(home.house, "Home")


async def add_thermal_loads(home):
    # Told wrong, since a fit is only kept if it beats what the form says.
    await add.room(home, advanced={"cooling_c_per_h": 1.5, "warming_c_per_h": 4})
    await add.tank(home)
    offset = Number(home.house, "Curve offset", -5, 5, "°C")
    offset.put(0)
    steered = {"devices": [offset.entity_id], "temperature_entity": "sensor.study_temperature"}
    await home.add("room", "Hall", {"type": "heat_pump", "power_kw": 0.5}, **steered)


async def add_other_loads(home):
    loads = SimpleNamespace(
        pump=await add.pump(home),
        machine=await add.machine(home, control={"power_entity": "sensor.dishwasher_plug_power"}),
        car=await add.car(home, current=True, meter=True),
        battery=await add.battery(home),
    )
    await home.add("circuit", "Garage", members=[loads.pump.id, loads.car.id], limit_kw=11.5)
    day = [{"start": "08:00:00", "end": "20:00:00"}]
    await home.add("limit", "By day", limit_kw=20, periods=day)
    return loads
