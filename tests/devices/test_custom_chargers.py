"""The presets of custom integrations, on fakes that follow their source."""

from itertools import pairwise

import pytest

from dev.simulation.appliances import SwitchedLoad
from dev.simulation.feeds import grid_sensor
from dev.simulation.host import MINUTE, at
from tests.devices.charger_cases import NO_TROUBLE, ChargerCases
from tests.devices.custom_chargers import Easee, GoE, Ocpp, Zaptec
from tests.devices.fake_integration import FakeIntegration
from tests.devices.picking import start_form, submit
from tests.unkind import minutes_over


class TestCustomChargers(ChargerCases):
    @pytest.fixture(params=[Easee, GoE, Ocpp, Zaptec])
    def charger(self, home, request):
        return request.param(home)


@pytest.mark.parametrize("status", ["authenticating", "erratic_ev", "searching_for_master"])
async def test_easees_rarer_states_do_not_pull_the_cable(home, status):
    charger = Easee(home)
    await charger.add()
    home.hass.states.async_set("sensor.charger_status", status)
    await home.settle()
    assert home.status("car")[0] == "waiting"


async def test_go_e_is_held_off_again_after_the_cable_has_reset_it(home):
    charger = GoE(home)
    await charger.add(ready_by="18:00")
    for plugged in (False, True):
        await home.run(4 * MINUTE)
        charger.change(plugged=plugged)
    await home.run(MINUTE)
    assert (charger.mode.current_option, charger.car.energy_kwh < 0.01) == ("1", True)
    assert not NO_TROUBLE & {*home.events("car")}


async def test_zaptecs_current_rests_for_15_minutes_while_it_follows_the_sun(home):
    charger = Zaptec(home)
    charger.car.level_pct = 20
    panels = SwitchedLoad(home.house, "Panels", -6)
    panels.switch.set(True)
    home.house.routines.append(lambda now: setattr(panels, "rated_kw", -6 - now.minute % 12 / 3))
    site = {"grid_power_entity": grid_sensor(home.house).entity_id}
    extras = {"extra_level": 100, "extra_price": 0.01, "follow_surplus": True}
    await charger.add(site, target_level=10, extras=extras)
    await home.until(at("13:00"))
    times = [moment for moment, _ in charger.car.current.commands]
    assert len(times) >= 3
    assert min(later - earlier for earlier, later in pairwise(times)) >= 15 * MINUTE


async def test_zaptecs_rest_gives_way_to_the_grid_limit(home):
    charger = Zaptec(home)
    charger.car.level_pct = 10
    oven = SwitchedLoad(home.house, "Oven", 5)
    meter = grid_sensor(home.house)
    await charger.add({"grid_power_entity": meter.entity_id, "import_limit_kw": 12})
    await home.until(at("12:20"))
    oven.switch.by_hand(True)
    await home.run(3 * MINUTE)
    assert 0 < charger.car.power_kw <= 7
    assert minutes_over(home.house, 12) < 0.5


async def test_a_device_without_the_controls_is_refused_by_name(home):
    charger = Zaptec(home)
    installation = FakeIntegration(home, "zaptec")
    installation.has("available_current", charger.car.level)
    await home.site()
    assert (await start_form(home, "ev"))["step_id"] == "device"
    result = await submit(home, "ev", installation.device_id)
    assert result["errors"]["device_id"] == "device_lacks_controls"
