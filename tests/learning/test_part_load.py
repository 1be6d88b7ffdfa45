"""A heat pump's efficiency, from its meter and the room's temperature alone."""

import numpy as np
import pytest

from custom_components.slotwise.learning.part_load import PartLoad, learn_part_load
from custom_components.slotwise.learning.room_model import RoomFit
from custom_components.slotwise.learning.samples import STEP_H, Samples

STEPS = 21 * 96
RATED_KW = 2.5
FIT = RoomFit(time_constant_h=40, slow=[0, 16, 0, 0], fast=[0, 0.5, 0, 0])


def learned(drop, per_k, noise_c, swing):
    random = np.random.default_rng(3)
    load = (0.6 + swing * random.uniform(-1, 1, STEPS // 16)).repeat(16)
    outdoor_c = random.uniform(-8, 8, STEPS // 48).repeat(48)
    efficiency = (1 - drop * (np.maximum(load, 0.3) - 0.3) / 0.7) / (1 - drop)
    power_share = load / efficiency / np.exp(per_k * (outdoor_c - 7))
    none = np.zeros(STEPS)

    def inputs(heat_share):
        return np.column_stack([none, RATED_KW * heat_share, none])

    ends_c = FIT.respond(np.full(STEPS, STEP_H), outdoor_c, none, inputs(load))
    means_c = (ends_c + np.append(ends_c[0], ends_c[:-1])) / 2 + random.normal(0, noise_c, STEPS)
    found = PartLoad()
    for _ in range(3):
        heat_share = found.heat_share(power_share / found.power_factor(outdoor_c))
        samples = Samples(
            start_s=0,
            temperature_c=means_c,
            outdoor_c=outdoor_c,
            sun=none,
            input_kw=inputs(heat_share),
        )
        found = learn_part_load(samples, power_share, 1, FIT, found)
    return found


@pytest.mark.parametrize(("drop", "per_k"), [(0.12, 0.008), (0.38, -0.006)])
def test_a_clear_history_shows_both_dependences(drop, per_k):
    found = learned(drop, per_k, noise_c=0.03, swing=0.4)
    assert found.drop == pytest.approx(drop, abs=0.04)
    assert found.per_k == pytest.approx(per_k, abs=0.002)


def test_a_history_at_one_load_keeps_the_typical_curve():
    assert learned(0.4, 0, noise_c=0.2, swing=0.01).drop == pytest.approx(0.25, abs=0.04)
