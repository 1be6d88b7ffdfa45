"""What a room's unit says of its work, and when a budget is spent."""

from homeassistant.core import State
import pytest

from custom_components.slotwise.devices.budget import Budgets
from custom_components.slotwise.devices.hvac_units import Relay
from dev.simulation.host import DAY, HOUR, at


@pytest.mark.parametrize(
    ("state", "working"),
    [("open", 1), ("opening", 1), ("closed", 0), ("closing", 0), ("unavailable", None)],
)
async def test_a_valve_tells_whether_it_heats(home, state, working):
    assert Relay(home.hass, "valve.floor").working(State("valve.floor", state)) == working


async def test_the_last_command_of_a_budget_stands_until_another_is_needed(home):
    budgets = Budgets(home.hass, {})
    budgets.set_limits([("climate.study", 4)])
    first = at("12:00")
    assert all(budgets.take("climate.study", first + n * HOUR) for n in range(4))
    later = first + 5 * HOUR
    assert not budgets.spent("climate.study", later)
    assert not budgets.take("climate.study", later)
    assert budgets.spent("climate.study", later)
    assert budgets.take("climate.study", first + DAY)
    assert not budgets.spent("climate.study", first + DAY)
