"""Problems as the integration builds them."""

import json

import pytest

from custom_components.slotwise.planner import Problem, solve
from dev.tools.bench import LIVE_BENCH


@pytest.mark.parametrize("name", ["live_house_winter_08h", "live_peak_winter_08h"])
def test_a_plan_from_scratch_is_near_the_best_known(name):
    result = solve(Problem.from_json(json.loads((LIVE_BENCH / f"{name}.json").read_text())))
    best = json.loads((LIVE_BENCH / "best_known.json").read_text())[name]
    assert not result.degraded
    assert result.bound <= result.objective <= best + 0.02 * (result.cost.sum() + result.peak_cost)
