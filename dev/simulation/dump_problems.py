"""Write the benchmark's `live_*` cases from the diagnostics of the running integration.

Run it with `scripts/test dev/simulation/dump_problems.py`.
"""

from dataclasses import replace
from datetime import date, datetime, time
import json
from pathlib import Path

from homeassistant.util import dt as dt_util
import pytest

from custom_components.slotwise.diagnostics import async_get_config_entry_diagnostics
from dev.simulation.appliances import Car
from dev.simulation.closed_loop import DAY_STARTS, RECORDED, warm_up
from dev.simulation.days import Days, Quarter, made_up
from dev.simulation.fixtures import home, planning_effort  # noqa: F401 - pytest finds them here
from dev.simulation.forms import async_add_load
from dev.simulation.host import BERLIN, DAY, MINUTE, Home
from dev.simulation.managed_family import ManagedFamily

CASES = Path(__file__).parents[1] / "bench"
# The washing is loaded and tomorrow's prices are unknown; later, the cars have come home.
HOURS = (8, 18)


def made_up_spring(moment: datetime) -> Quarter:
    """Return a milder day, with twice the sun and cheap power at noon."""
    quarter = made_up(moment)
    return replace(
        quarter,
        spot_eur_mwh=quarter.spot_eur_mwh - quarter.irradiance_w_m2 / 8,
        outdoor_c=1.5 * quarter.outdoor_c + 4,
        irradiance_w_m2=1.8 * quarter.irradiance_w_m2,
    )


SEASONS: dict[str, tuple[date, Days]] = {
    "winter": (date(2027, 1, 18), made_up),
    "spring": (date(2027, 4, 12), made_up_spring),
}


@pytest.fixture
def recorder_config() -> object:
    """Record only what is learned from."""
    return RECORDED


@pytest.fixture(autouse=True)
def recorder_first(recorder_mock: object) -> None:
    """Start the recorder, which has to be there before Home Assistant is."""


@pytest.mark.parametrize("season", SEASONS)
@pytest.mark.parametrize("kind", ["house", "peak"])
async def test_dump(home: Home, kind: str, season: str) -> None:  # noqa: F811
    """Live for a day in the family house; for `peak`, with a peak fee and a second car."""
    hass = home.hass
    day, days = SEASONS[season]
    start = dt_util.as_utc(datetime.combine(day, DAY_STARTS, BERLIN))
    home.jump(start - 7 * DAY)
    hass.config.latitude = 52.4
    hass.config.longitude = 13.1
    house = ManagedFamily(hass, days)
    home.house = house
    car = Car(house, "Second car", power_kw=11.04, capacity_kwh=40, level_pct=80)
    car.plugged = False
    await warm_up(home, house, (), start)
    fee = {"peak": {"peak_price": 4, "peak_free_kw": 5}} if kind == "peak" else {}
    home.entry = await house.async_set_up_slotwise(48, **fee)
    if fee:
        answers = {
            "name": "Second car",
            "control_entity": car.switch.entity_id,
            "plug_entity": car.plug.entity_id,
            "level_entity": car.level.entity_id,
            "capacity_kwh": 40,
            "power_kw": 11.04,
            "target_level": 80,
            "ready_by": "8:00",
            "advanced": {"current_entity": car.current.entity_id},
        }
        await async_add_load(hass, home.entry, "ev", answers)
    for hour in HOURS:
        moment = dt_util.as_utc(datetime.combine(day, time(hour), BERLIN))
        await home.until(moment)
        if fee and hour == HOURS[-1]:
            car.arrive(50)
        await home.until(moment + 5 * MINUTE)
        problem = (await async_get_config_entry_diagnostics(hass, home.entry))["problem"]
        del problem["previous"]
        text = json.dumps(problem, separators=(",", ":"))
        for load_id, subentry in home.entry.subentries.items():
            text = text.replace(load_id, subentry.title)
        path = CASES / f"live_{kind}_{season}_{hour:02}h.json"
        await hass.async_add_executor_job(path.write_text, text + "\n")
