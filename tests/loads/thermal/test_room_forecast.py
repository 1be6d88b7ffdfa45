"""What a room's plan expects before anything is learned."""

import pytest

from dev.simulation.host import HOUR
from tests.loads import add

pytestmark = pytest.mark.usefixtures("all_entities")


async def test_expects_the_neighbours_to_go_on_heating(home):
    await add.site_with_weather(home, 0)
    room = await add.room(home, start_c=22, min_c=16, ideal_c=17, max_c=24)
    # By its form it would cool by 1 K an hour, and need heat in six hours.
    room.step = lambda hours: None
    controller = home.entry.runtime_data.loads.controller(room.id)
    assert controller.temperatures_c()[12] < 20
    await home.run(6 * HOUR)
    assert home.state("sensor.study_prediction_error") == "unknown"
    assert controller.temperatures_c()[:24] == pytest.approx(22, abs=0.2)
