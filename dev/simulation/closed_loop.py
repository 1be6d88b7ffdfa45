"""One run of the family house: a week on timers, then days under Slotwise beside its twins."""

from collections import deque
from collections.abc import Callable, Sequence
from datetime import date, datetime, time
from functools import partial
from inspect import isawaitable
import json
from random import Random
from statistics import fmean
import sys
from typing import Any

from homeassistant.components.recorder.models import (
    StatisticData,
    StatisticMeanType,
    StatisticMetaData,
)
from homeassistant.components.recorder.statistics import async_import_statistics
from homeassistant.util import dt as dt_util
import numpy as np
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from custom_components.slotwise.loads.thermal.tank_use import RESERVE_KWH
from dev.simulation.baselines import CheapestHours, NightTimers, Unmanaged
from dev.simulation.days import QUARTER, Days, hourly_means
from dev.simulation.family_house import EXPORT_PRICE
from dev.simulation.faults import Faults, draw
from dev.simulation.hindsight import Hindsight
from dev.simulation.host import BERLIN, DAY, HOUR, MINUTE, Home
from dev.simulation.house import House
from dev.simulation.managed_family import ManagedFamily

# Every need lies wholly between two of these.
DAY_STARTS = time(7, 45)
# Recording only what is learned from keeps a run short.
RECORDED = {
    "include": {
        "domains": ["climate", "weather"],
        "entity_globs": [
            "*.tank_element",
            "*.tank_temperature",
            "*.car_plug*",
            "*.car_battery",
            "*_pump_power",
        ],
    }
}
LOADS = 9
FAULTS_PER_DAY = 12

type Agenda = list[tuple[datetime, Callable[[], object]]]


def live(house: House) -> None:
    """Let a house that is not in Home Assistant catch up with the clock."""
    house.advance()
    for routine in house.routines:
        routine(house.now)
    house.publish()


async def warm_up(
    home: Home, house: ManagedFamily, twins: Sequence[House], start: datetime
) -> None:
    """Live on timers until the start, leaving a history as a real house would."""
    first = dt_util.utcnow()
    await house.async_start()
    house.stop()
    while dt_util.utcnow() < start:
        home.freezer.tick(5 * MINUTE)
        for which in (house, *twins):
            live(which)
    # The rest of the house is given as it would be learned, with the loads taken out.
    hours = [first.replace(minute=0) + n * HOUR for n in range((start - first) // HOUR)]
    readers: dict[str, Callable[[datetime], float]] = {
        "house": lambda moment: house.days(moment).house_kw,
        "solar": house.pv_kw,
    }
    for name, read in readers.items():
        meta: StatisticMetaData = {
            "statistic_id": f"sensor.{name}_power",
            "source": "recorder",
            "name": None,
            "has_sum": False,
            "mean_type": StatisticMeanType.ARITHMETIC,
            "unit_class": "power",
            "unit_of_measurement": "kW",
        }
        means: list[StatisticData] = [
            {"start": hour, "mean": fmean(read(hour + n * QUARTER) for n in range(4))}
            for hour in hours
        ]
        async_import_statistics(home.hass, meta, means)
    await async_wait_recording_done(home.hass)
    await house.async_start()


def held_kb(root: object) -> int:
    """Return the memory that Slotwise's own objects and containers hold."""
    seen: set[int] = set()
    todo = [root]
    total = 0
    while todo:
        if id(item := todo.pop()) in seen:
            continue
        seen.add(id(item))
        if isinstance(item, dict):
            todo += [*item, *item.values()]
        elif isinstance(item, list | tuple | set | deque):
            todo += item
        elif type(item).__module__.startswith("custom_components"):
            todo += [getattr(item, "__dict__", None)]
        elif not isinstance(item, np.ndarray | float | str | datetime):
            continue
        total += sys.getsizeof(item)
    return total // 1024


def stored_kb(storage: dict[str, Any]) -> int:
    """Return the size of Slotwise's Store files."""
    return (
        len(json.dumps([data for key, data in storage.items() if key.startswith("slotwise")]))
        // 1024
    )


def _reserve_kwh(home: Home) -> float:
    """Return the reserve that Slotwise keeps in the tank."""
    runners = home.entry.runtime_data.loads.runners.values()
    learned = (runner.facts.learned.get("reserve") for runner in runners)
    return float(next(filter(None, learned), RESERVE_KWH))


def draw_faults(
    home: Home, house: ManagedFamily, seed: int, start: datetime, end: datetime
) -> Agenda:
    """Return moments, each with a fault to await."""
    faults = Faults(house, home, house.grid_meter, house.oven)
    random = Random(seed)
    agenda: Agenda = []
    for _ in range(round(FAULTS_PER_DAY * ((end - start) / DAY))):
        fault, victim, lasts, variant = draw(random, house.victims)
        moment = start + (end - start) * random.random()
        agenda.append((moment, partial(fault, faults, victim, lasts, variant)))
    return agenda


async def run_days(
    home: Home,
    storage: dict[str, Any],
    days: Days,
    first_day: date,
    count: int,
    *,
    idealised: bool = True,
    warm_days: int = 7,
    seed: int | None = None,
    horizon_h: int = 48,
    exact_seconds: float | None = None,
    on_hour: Callable[[], None] = lambda: None,
) -> dict[str, Any]:
    """Return the accounts of one run. Hindsight is left out without `exact_seconds`."""
    hass = home.hass
    start, end = (
        dt_util.as_utc(datetime.combine(first_day + n * DAY, DAY_STARTS, BERLIN))
        for n in (0, count)
    )
    home.jump(start - warm_days * DAY)
    hass.config.latitude = 52.4
    hass.config.longitude = 13.1
    days = days if idealised else hourly_means(days)
    house = ManagedFamily(hass, days, idealised=idealised)
    home.house = house
    plain = Unmanaged(hass, days, idealised=idealised)
    twins = {
        "unmanaged": plain,
        "night_timers": NightTimers(hass, days, idealised=idealised),
        "cheapest_hours": CheapestHours(hass, days, idealised=idealised),
    }
    # All start from the same state, so they keep to the plain habits until then.
    kinds = {twin: type(twin) for twin in twins.values()}
    for twin in kinds:
        twin.__class__ = Unmanaged
    await warm_up(home, house, list(kinds), start)
    for twin, kind in kinds.items():
        twin.__class__ = kind
    for which in (house, *kinds):
        which.open_account()

    def let_twins_live(_: datetime) -> None:
        for twin in twins.values():
            twin.clock_error = house.clock_error
            live(twin)

    house.routines.append(let_twins_live)
    hindsight = Hindsight(house)
    home.entry = await house.async_set_up_slotwise(horizon_h)
    sizes = []

    def measure() -> None:
        sizes.append(
            {
                "memory_kb": held_kb(home.entry.runtime_data),
                "store_kb": stored_kb(storage),
            }
        )

    agenda: Agenda = [(start + n * HOUR, on_hour) for n in range(1, (end - start) // HOUR + 1)]
    agenda += [(start + n * DAY - HOUR, measure) for n in range(1, count + 1)]
    agenda += [] if seed is None else draw_faults(home, house, seed, start, end - HOUR)
    for moment, action in sorted(agenda, key=lambda item: item[0]):
        await home.until(moment)
        if isawaitable(result := action()):
            await result
    # What is left is worth the mean import price, or the export price where there is sun to spare.
    quarters = [days(start + n * QUARTER) for n in range((end - start) // QUARTER)]
    bought = np.mean([kwh > 0.01 for kwh in plain.imported_kwh.values()])
    worth = float(
        bought * fmean(item.import_price for item in quarters) + (1 - bought) * EXPORT_PRICE
    )
    commands = sum(len(getattr(entity, "commands", ())) for entity in house.entities)
    return {
        "first_day": str(first_day),
        "days": count,
        "slotwise": house.account(worth),
        **{key: twin.account(worth) for key, twin in twins.items()},
        "cost_hindsight": exact_seconds and hindsight.cost(worth, exact_seconds),
        "cost_hindsight_with_reserve": exact_seconds
        and hindsight.cost(worth, exact_seconds, _reserve_kwh(home)),
        "reserve_kwh": _reserve_kwh(home),
        "savings_sensor": home.number("sensor.slotwise_savings"),
        "commands_per_device_day": commands / LOADS / count,
        "sizes": sizes,
    }
