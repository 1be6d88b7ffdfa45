"""Inverter heat pumps in closed loop, against the same pump left alone at the same mean."""

import pytest

from dev.simulation.host import HOUR

from .pump_trial import HEAVY_HOUSE, RADIATORS, THREE_PRICES, PumpTrial, flat

WAYS = {
    "setpoint": HEAVY_HOUSE,
    "offset": RADIATORS,
    "sg_ready": HEAVY_HOUSE,
    "select": RADIATORS,
    "actions": HEAVY_HOUSE,
}


@pytest.fixture(autouse=True)
def recorder_first(recorder_mock):
    """The recorder has to be there before Home Assistant is."""


def check_gentle(result):
    print(result)
    assert result.most_writes <= 12
    assert 19 <= result.span_c[0] <= result.span_c[1] <= 22.3


async def test_a_pi_controlled_pump_is_cheaper_than_left_alone(home):
    trial = await PumpTrial(home, "setpoint", THREE_PRICES, RADIATORS).set_up()
    result = await trial.measure(2)
    check_gentle(result)
    assert result.gain > 0.01
    assert 0 < result.savings < 1.5 * (result.alone - result.cost)
    setpoints_c = [value for _, value in trial.ours.pump.thermostat.commands]
    assert 19.5 <= min(setpoints_c) < max(setpoints_c) <= 21.5


@pytest.mark.parametrize("way", WAYS)
async def test_each_way_saves_on_hourly_prices(home, way):
    trial = await PumpTrial(home, way, fabric=WAYS[way]).set_up()
    result = await trial.measure(3)
    check_gentle(result)
    assert result.gain > 0
    assert 0 < result.savings < 2 * (result.alone - result.cost)
    if way == "sg_ready":
        blocks = trial.ours.pump.contacts[0].runs
        assert blocks
        assert max(end - start for start, end in blocks) <= 2.01 * HOUR


@pytest.mark.parametrize("way", WAYS)
async def test_no_way_costs_more_at_a_flat_price(home, way):
    trial = await PumpTrial(home, way, flat, WAYS[way]).set_up()
    result = await trial.measure(2)
    check_gentle(result)
    assert result.gain > -0.01
    assert result.savings < max(result.alone - result.cost, 0) + 0.005 * result.cost


async def test_a_pump_that_ignores_its_offset_shows_no_savings(home):
    trial = PumpTrial(home, "offset", THREE_PRICES, RADIATORS)
    pump = trial.ours.pump
    pump.__class__ = type("Deaf", (type(pump),), {"offset_k": 0})
    await trial.set_up()
    await trial.measure(2)
    result = await trial.measure(1)
    print(result)
    assert result.savings < 0.01 * result.cost
