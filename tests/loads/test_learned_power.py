"""What a power sensor teaches about appliances and switched loads."""

import pytest

from dev.simulation.host import HOUR, MINUTE
from tests.loads import add

pytestmark = pytest.mark.usefixtures("all_entities")

REAL = [(8, 0.1), (22, 2.1), (50, 0.15), (17, 2.1), (20, 0.0), (6, 0.05)]


async def test_a_dishwasher_after_three_runs(home):
    await home.site(horizon_h=12)
    metered = {"power_entity": "sensor.dishwasher_plug_power"}
    machine = await add.machine(home, phases=[(180, 0.3)], real=REAL, control=metered)
    for longer in (1.06, 0.95, 1):
        machine.phases = [(minutes * longer, power_kw) for minutes, power_kw in REAL]
        await home.call("press", "button.dishwasher_run_now")
        await home.run(3.5 * HOUR)
    await home.restart()
    assert (len(machine.finished), machine.cut) == (3, 0)
    assert home.number("sensor.dishwasher_learned_energy") == pytest.approx(1.508, rel=0.1)
    assert home.number("sensor.dishwasher_learned_duration") == pytest.approx(123, abs=15)
    await home.call("turn_on", "switch.dishwasher_loaded")
    power_kw = [kw for kw in (await home.plan())["loads"][machine.id]["power_kw"] if kw]
    assert (power_kw[1] > 1.5, power_kw[3] < 0.3) == (True, True)
    await home.call("press", "button.dishwasher_forget")
    assert home.state("sensor.dishwasher_learned_energy") == "unknown"


async def test_a_switched_loads_real_power(home):
    await home.site(horizon_h=12)
    home.hass.states.async_set("sensor.watts", "640", {"unit_of_measurement": "W"})
    await add.pump(home, 120, "12:00", "14:00", control={"power_entity": "sensor.watts"})
    await home.run(31 * MINUTE)
    assert (
        home.number("sensor.pump_learned_power") == home.number("sensor.pump_planned_power") == 0.64
    )
