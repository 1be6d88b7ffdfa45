"""Things that go wrong in a house, at random but repeatably."""

from functools import partial
from random import Random

from tests.home import DAY, MINUTE

PER_DAY = 10


def draw_faults(home, seed, start, end):
    """Return moments, in order, each with something to call; a restart has to be awaited."""
    house, random, found = home.house, Random(seed), []
    thermostats = [room.thermostats[0] for room in house.rooms.values()]
    switches = [
        item.switch for item in (*house.machines.values(), house.pump, house.car, house.tank)
    ]
    sensors = [item for item in house.entities if item.entity_id.startswith("sensor.")]
    measured = [house.car.level, house.tank.sensor, house.battery.level, house.car.meter]

    def away(moment, minutes):
        entity = random.choice([*sensors, *thermostats, *switches])
        return [
            (moment, partial(entity.set_available, False)),
            (moment + minutes, partial(entity.set_available, True)),
        ]

    def stale(moment, minutes):
        sensor = random.choice(measured)
        return [
            (moment, sensor.freeze),
            (moment + minutes, partial(setattr, sensor, "read", sensor.read)),
        ]

    def lost(moment, _):
        entity = random.choice([*switches, *thermostats, house.battery.mode, house.car.current])
        return [(moment, partial(setattr, entity, "lose", random.randint(1, 2)))]

    def late_prices(moment, _):
        late = partial(setattr, house, "prices_late_h")
        return [(moment, partial(late, random.randint(2, 9))), (moment + DAY / 2, partial(late, 0))]

    def by_hand(moment, _):
        changes = [partial(unit.by_hand, 21.5) for unit in thermostats]
        return [(moment, random.choice([*changes, partial(house.pump.switch.by_hand, True)]))]

    def restart(moment, minutes):
        return [(moment, partial(home.restart, down=minutes / 6))]

    for _ in range(round(PER_DAY * ((end - start) / DAY))):
        moment = start + (end - start) * random.random()
        fault = random.choice([away, away, stale, lost, lost, late_prices, by_hand, restart])
        found += fault(moment, random.randint(5, 60) * MINUTE)
    return sorted((item for item in found if item[0] < end), key=lambda item: item[0])
