"""What every thermostat and water heater has to get through. The simulated heat is the judge."""

import pytest

from dev.simulation.host import MINUTE, at

CHEAP = (at("12:00"), at("14:00"), 0.05)


class Heating:
    """The device behind an integration. It starts on its own timetable, too cold and not heating.

    A subclass has `heated`, the simulated room or tank, and `add`, which calls the load Heat.
    """

    # How late the integration may show a change.
    lag_minutes: float
    # It starts at the first, has to reach the second, and must never pass the third.
    start_c: float
    enough_c: float
    most_c: float

    def __init__(self, home):
        super().__init__(home)
        self.on_timetable = True
        # It answers this many commands with an error.
        self.refusals = 0
        self.commands = 0
        self.highest_c = self.start_c

    def step(self, hours):
        self.highest_c = max(self.highest_c, self.heated.temperature_c)

    def takes_command(self):
        self.commands += 1
        refused = self.refusals > 0
        if refused:
            self.refusals -= 1
        return not refused

    def pause(self, paused):
        """Stop heating for a reason that no setting shows, or carry on."""
        raise NotImplementedError

    def follow_timetable(self, *, heats):
        """Drop what it was told."""
        raise NotImplementedError

    def change(self, effect):
        self.house.advance()
        effect()
        self.house.publish()

    def assert_warm(self):
        assert self.heated.temperature_c >= self.enough_c
        assert self.highest_c <= self.most_c
        assert not {"fault", "overridden"} & {*self.home.events("heat")}


class HeatingCases:
    """A test class inherits these, and gives `make`: a fixture that returns its Heating."""

    @pytest.fixture
    async def heating(self, connect, make):
        return await connect(make)

    async def test_is_satisfied_and_is_handed_back(self, home, heating):
        await heating.add()
        await home.until(at("14:30"))
        heating.assert_warm()
        assert heating.commands <= 6
        await home.call("turn_off", "switch.heat_automatic")
        await home.run(5 * MINUTE)
        assert (heating.on_timetable, home.issues) == (True, {})

    async def test_pauses_itself(self, home, heating):
        await heating.add()
        await home.until(at("12:05"))
        heating.change(lambda: heating.pause(True))
        await home.until(at("12:20"))
        heating.change(lambda: heating.pause(False))
        await home.until(at("13:30"))
        heating.assert_warm()

    async def test_starts_itself(self, home, heating):
        heating.heated.temperature_c = heating.most_c - 1
        await home.run(heating.lag_minutes * MINUTE)
        await heating.add(prices=(at("12:00"), at("15:00"), 0.9))
        await home.run(25 * MINUTE)
        heating.change(lambda: heating.follow_timetable(heats=True))
        await home.run(15 * MINUTE)
        assert (heating.heated.energy_kwh > 0, heating.heated.power_kw) == (True, 0)
        assert not {"fault", "overridden"} & {*home.events("heat")}

    async def test_refuses_once(self, home, heating):
        heating.refusals = 1
        await heating.add()
        await home.until(at("13:15"))
        assert heating.refusals == 0
        heating.assert_warm()

    async def test_lets_a_setting_expire(self, home, heating):
        await heating.add()
        await home.until(at("12:06"))
        heating.change(lambda: heating.follow_timetable(heats=False))
        await home.until(at("13:15"))
        heating.assert_warm()
