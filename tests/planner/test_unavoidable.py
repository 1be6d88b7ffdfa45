"""What a room cannot help."""

import pytest

from tests.planner.build import plan, power, room


@pytest.mark.parametrize("sign", [1, -1], ids=["heats", "cools"])
@pytest.mark.parametrize("sun_c", [0.2, 0.3, 0.5])
def test_a_room_is_not_kept_cold_for_fear_of_later_sun(sign, sun_c):
    # For a room that cools, all is mirrored: a cold night follows a warm day.
    low_c, high_c = sorted([19.5 * sign, 23 * sign])
    spec = room(20 * sign, [(1.2, 35 * sign)], [(0, 96, low_c, high_c)], 18)
    spec["draw_c"] = [0] * 40 + [-(sun_c + 0.13) * sign] * 32 + [0] * 24
    spec["ceiling_c" if sign > 0 else "floor_c"] = 23 * sign
    result = plan([0.1] * 40 + [-0.1] * 56, spec, slot_minutes=15, outdoor_c=10 * sign)
    warmth_c = sign * result.loads["room"].outcome.temperature_c
    assert warmth_c.min() > 19.35
    # Cheap as it is, no more heat is stored ahead of the sun, or added while it is too warm.
    assert warmth_c[39] < 19.9
    assert not any(power(result, "room")[slot] for slot in range(40, 96) if warmth_c[slot] > 23)
