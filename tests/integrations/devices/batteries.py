"""The five cases that every battery behind a real integration meets."""

import pytest

from dev.simulation.batteries import Storage
from dev.simulation.host import MINUTE, at
from tests.loads.battery.cases import pick, set_up_site


class Cells(Storage):
    """A battery that does what the far end of an integration says."""

    def __init__(self, cloud):
        super().__init__(cloud.house, "Cells", 60)
        self.wanted_kw = cloud.wanted_kw


class BatteryCases:
    """At noon power is cheap, and at 15:00 it is dear. So the battery must not be used yet.

    `make` builds a Cloud with `cells`, `refusals`, `return_to_self_use` and `start_holding`.
    """

    make = None
    # A hold of its own is waited out for two hours, and then ended if it can be seen.
    after_own_hold_kw = -2

    @pytest.fixture
    async def inverter(self, home, connect):
        await set_up_site(home)
        cloud = self.make(home)
        await connect(cloud)
        return cloud

    async def add(self, home, inverter):
        await pick(home, inverter.entity("sensor").device_id, capacity_kwh=10)

    async def test_keeps_its_charge_for_the_dear_hours_and_is_handed_back(self, home, inverter):
        before = inverter.settings()
        await self.add(home, inverter)
        await home.until(at("14:55"))
        assert inverter.cells.level_pct >= 59
        await home.until(at("15:40"))
        assert inverter.cells.power_kw == pytest.approx(-2)
        await home.call("turn_off", "switch.slotwise_control")
        await home.run(3 * MINUTE)
        assert (inverter.settings(), home.issues) == (before, {})

    async def test_refuses_once(self, home, inverter):
        inverter.refusals = 1
        await self.add(home, inverter)
        await home.run(5 * MINUTE)
        assert (inverter.refusals, inverter.cells.power_kw >= 0) == (0, True)

    async def test_pauses_itself_and_lets_the_mode_expire(self, home, inverter):
        await self.add(home, inverter)
        for _ in range(2):
            await home.run(30 * MINUTE)
            inverter.return_to_self_use()
            await home.run(3 * MINUTE)
            assert inverter.cells.power_kw >= 0
        assert home.events("battery", "overridden") == []

    async def test_starts_itself(self, home, inverter):
        await self.add(home, inverter)
        await home.until(at("15:40"))
        inverter.start_holding()
        await home.until(at("17:55"))
        assert home.status("battery")[0] != "fault"
        assert inverter.cells.power_kw == pytest.approx(self.after_own_hold_kw)

    async def test_is_full(self, home, inverter):
        inverter.cells.level_pct = 100
        await home.run(2 * MINUTE)
        await self.add(home, inverter)
        await home.until(at("14:55"))
        assert inverter.cells.level_pct > 99
        assert "fault" not in home.events("battery")
