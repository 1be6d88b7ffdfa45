"""Houses and devices that the tests of unkind devices share."""

from dataclasses import replace

from homeassistant.core import Context

from dev.simulation.appliances import Car, SwitchedLoad
from dev.simulation.days import made_up
from dev.simulation.feeds import Weather, grid_sensor
from dev.simulation.host import MINUTE

SECOND = MINUTE / 60


async def site(home, *prices, house_kw=0, limit_kw=None, meter=True, usual=0.30, **more):
    """Set up a house with a steady load and an oven that Slotwise knows nothing of."""
    house = home.house
    house.days = lambda moment: replace(made_up(moment), house_kw=house_kw, outdoor_c=0)
    Weather(house, "Home")
    home.oven = SwitchedLoad(house, "Oven", 3)
    more = {"base_load_kw": house_kw, "horizon_h": 16, **more}
    if meter:
        home.meter = grid_sensor(house)
        # No real meter stands still.
        home.meter.read = lambda: round(house.grid_kw + 0.001 * (house.now.minute % 2), 3)
        more["grid_power_entity"] = home.meter.entity_id
    if limit_kw is not None:
        more["import_limit_kw"] = limit_kw
    home.prices(*prices, usual=usual)
    await home.site(answers={"outdoor_entity": "weather.home"}, **more)


def minutes_over(house, limit_kw):
    """Return for how long the house has drawn more than a limit."""
    house.advance()
    return sum(seconds for kw, seconds in house.seconds_at_kw.items() if kw > limit_kw) / 60


async def as_person(home, action, entity_id, **data):
    """Call an action as someone in the app does."""
    user = await home.hass.auth.async_create_user("Resident", group_ids=["system-admin"])
    await home.hass.services.async_call(
        entity_id.partition(".")[0],
        action,
        {"entity_id": entity_id, **data},
        blocking=True,
        context=Context(user_id=user.id),
    )
    await home.settle()


def plain_car(home, level_pct):
    """Return an 11 kW car of 55 kWh without losses that is not plugged in."""
    car = Car(home.house, "Car", power_kw=11.04, capacity_kwh=55, level_pct=level_pct, efficiency=1)
    car.plugged = False
    return car
