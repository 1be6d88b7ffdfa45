"""CR and MCR on examples that can be worked by hand."""

import numpy as np

from custom_components.slotwise.planner import Mode, Problem, Unit, combine_units
from custom_components.slotwise.planner.algorithms.cumulative_rounding import cumulative_round
from custom_components.slotwise.planner.algorithms.thermal_dynamics import Hinge, RoomModel
from custom_components.slotwise.planner.solver.partial_plan import PartialPlan
from tests.planner.build import car, problem, switched


def cr(relaxed_c, steps_c=(-1, 2), low_c=None, high_c=None, closed=()):
    """Round for a room at 20 °C whose levels change it by these steps in each slot."""
    slots = len(relaxed_c)
    band = tuple(
        Hinge(side, np.array(edge_c, dtype=float), np.ones(slots))
        for side, edge_c in ((-1, low_c), (1, high_c))
        if edge_c
    )
    push_c = np.outer(steps_c, np.ones(slots))
    room = RoomModel(initial_c=20, inertia=np.ones(slots), push_c=push_c, band=band, ideal=())
    allowed = np.ones(push_c.shape, dtype=bool)
    allowed[1:, list(closed)] = False
    levels = cumulative_round(room, np.array(relaxed_c, dtype=float), allowed)
    return levels.tolist(), room.trace(levels).tolist()


def test_cr_carries_the_error_forward():
    # The relaxation holds 20 °C with a third of the power, which plain rounding would drop.
    # 19 is nearer than 22; then 21 nearer than 18; then 20 nearer than 23.
    assert cr([20] * 6) == ([0, 1, 0, 0, 1, 0], [19, 21, 20, 19, 21, 20])


def test_cr_chooses_among_levels_and_cools():
    assert cr([21, 24, 21, 20], steps_c=(-1, 1, 3, -3)) == ([1, 2, 3, 0], [21, 24, 21, 20])


def test_cr_repairs_a_slot_below_the_band():
    # 19 is nearest but too cold, so the first slot heats.
    assert cr([20] * 3, low_c=[19.5] * 3) == ([1, 0, 0], [22, 21, 20])


def test_cr_repairs_a_slot_above_the_band():
    # In the second slot 21 is nearest but too warm.
    assert cr([20] * 3, high_c=[20.5] * 3) == ([0, 0, 1], [19, 18, 20])


def test_cr_repairs_in_an_earlier_slot_when_this_one_is_closed():
    assert cr([20, 19], low_c=[0, 19], closed=[1]) == ([1, 0], [22, 21])


def mcr(load, prices, used, **site):
    """Round a load whose relaxation draws something in the `used` slots."""
    whole = Problem.from_json(problem(prices, load, **site))
    shares = np.zeros((len(whole.loads[0].draws_kw), len(prices)))
    shares[1] = used
    shares[0] = 1 - shares[1]
    return whole.loads[0].round(shares, PartialPlan(whole)).power_kw.tolist()


def test_mcr_takes_the_candidate_that_adds_least():
    # The paper's example: 3.5 kW for one hour, spread as 28, 44 and 28%.
    # To be bought: 2.5 x 0.10 = 0.25, 2.0 x 0.20 = 0.40, 2.5 x 0.12 = 0.30.
    # The last slot would cost 3.5 x 0.05, but is no candidate.
    prices = [0.3, 0.1, 0.2, 0.12, 0.05]
    pv_kw = [0, 1, 1.5, 1, 0]
    result = mcr(switched(1, power_kw=3.5), prices, [0, 0.28, 0.44, 0.28, 0], pv_kw=pv_kw)
    assert result == [0, 3.5, 0, 0, 0]


def test_mcr_counts_only_the_surplus_that_others_leave():
    # The first slot has more sun, but the house uses it all.
    site = {"pv_kw": [3, 1], "base_load_kw": [3, 0], "export_price": 0.05}
    assert mcr(switched(1), [0.2, 0.3], [0.5, 0.5], **site) == [0, 1]


def test_mcr_goes_beyond_its_candidates_when_the_limit_closes_them():
    site = {"base_load_kw": [1.5, 1.5, 0, 0], "import_limit_kw": 2}
    assert mcr(switched(1), [0.1, 0.1, 0.4, 0.3], [0.5, 0.5, 0, 0], **site) == [0, 0, 0, 1]


def test_mcr_tops_up_with_the_lowest_level():
    assert mcr(car(6, 9, [2, 4]), [0.1, 0.2, 0.3], [1, 0.5, 0.1]) == [4, 2, 0]


def test_identical_units_give_one_mode_each():
    modes = combine_units([Unit((Mode(2, 10),))] * 3)
    assert modes == {Mode(2, 10): (1, 0, 0), Mode(4, 20): (1, 1, 0), Mode(6, 30): (1, 1, 1)}


def test_different_units_give_every_combination():
    assert len(combine_units([Unit((Mode(kw, 10 * kw),)) for kw in (1, 2, 4)])) == 2**3 - 1


def test_units_never_heat_and_cool_at_once():
    modes = combine_units([Unit((Mode(1, 10), Mode(1, -10))), Unit((Mode(3, 12),))])
    assert modes == {
        Mode(1, -10): (2, 0),
        Mode(1, 10): (1, 0),
        Mode(3, 12): (0, 1),
        Mode(4, 22): (1, 1),
    }
