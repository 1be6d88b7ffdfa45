"""What every appliance has to get through. The simulated machine is the judge."""

import pytest

from dev.simulation.host import MINUTE, at, rounded
from tests.devices.picking import pick

CHEAP = ((at("12:15"), at("12:45"), 0.05), (at("13:30"), at("14:00"), 0.1))


class Appliance:
    """The machine behind an integration. Its `phase` is off, ready, running, paused or ended."""

    def __init__(self, home):
        super().__init__(home)
        self.phase = "off"
        self.door_open = False
        self.remote_start = False
        # Remote start is not taken back at the end of a programme.
        self.permanent = False
        self.programme_minutes = 30
        # It answers this many starts with an error.
        self.refusals = 0
        self.starts = 0
        self.runs = []
        self._started_at = None
        self._done_minutes = 0

    @property
    def power_kw(self):
        return 1 if self.phase == "running" else 0

    @property
    def can_start(self):
        return self.phase == "ready" and self.remote_start and not self.door_open

    def step(self, hours):
        if self.phase == "running":
            self._done_minutes += hours * 60

    def settle(self):
        if self.phase == "running" and self._done_minutes >= self.programme_minutes - 0.1:
            self.phase = "ended"
            self.remote_start = self.permanent
            self.runs.append((self._started_at, self.house.now))
        super().settle()

    def begin(self):
        self.phase = "running"
        self._started_at = self.house.now
        self._done_minutes = 0

    def start(self):
        """Carry out a start, and tell whether it was taken."""
        self.starts += 1
        if self.refusals:
            self.refusals -= 1
            return False
        if not self.can_start:
            return False
        self.begin()
        return True

    async def change(self, **values):
        self.house.advance()
        vars(self).update(values)
        self.house.publish()
        await self.home.settle()

    async def fill(self):
        """Do what a person does to load it."""
        await self.change(door_open=True)
        await self.change(phase="ready")
        await self.change(door_open=False, remote_start=True)

    async def add(self, **answers):
        await self.home.site(*CHEAP, horizon_h=12)
        usual = {"name": "Machine", "duration": {"minutes": 30}, "ready_by": "16:00"}
        return await pick(self.home, "cycle", self.device_id, **usual | answers)

    def assert_ran(self, *runs):
        assert rounded(self.runs) == [(at(start), at(end)) for start, end in runs]
        assert self.home.events("machine").count("finished") == len(runs)
        assert self.home.state("switch.machine_loaded") == "off"
        assert "fault" not in self.home.events("machine")


class ApplianceCases:
    """A test class inherits these, and gives `make`: a fixture that returns its Appliance."""

    @pytest.fixture
    async def machine(self, connect, make):
        return await connect(make)

    async def test_pauses_itself_across_a_restart(self, home, machine):
        await machine.add()
        await machine.fill()
        await home.until(at("12:30"))
        await machine.change(phase="paused")
        await home.until(at("12:50"))
        assert (home.state("switch.machine_loaded"), home.status("machine")[0]) == ("on", "running")
        await home.restart()
        await machine.change(phase="running")
        await home.until(at("13:35"))
        machine.assert_ran(("12:15", "13:05"))
        assert machine.starts == 1

    async def test_starts_itself(self, home, machine):
        await machine.add()
        await machine.fill()
        await home.until(at("12:05"))
        machine.begin()
        await home.until(at("13:35"))
        machine.assert_ran(("12:05", "12:35"))
        assert machine.starts == 0

    async def test_finishes_early(self, home, machine):
        await machine.add()
        machine.programme_minutes = 12
        await machine.fill()
        await home.until(at("13:35"))
        machine.assert_ran(("12:15", "12:27"))
        assert machine.starts == 1

    async def test_refuses_once(self, home, machine):
        await machine.add()
        machine.refusals = 1
        await machine.fill()
        await home.until(at("12:50"))
        machine.assert_ran(("12:17", "12:47"))

    async def test_lets_remote_start_expire(self, home, machine):
        await machine.add()
        await machine.fill()
        await home.run(5 * MINUTE)
        await machine.change(remote_start=False)
        await home.until(at("13:00"))
        assert (machine.starts, home.status("machine")) == (0, ("idle", "not_loaded"))
        await machine.change(remote_start=True)
        await home.until(at("14:01"))
        machine.assert_ran(("13:30", "14:00"))


class PermanentRemoteStartCases:
    """For machines whose remote start can stay on."""

    async def test_turning_it_off_unloads_what_the_signal_has_loaded(self, home, machine):
        await machine.add()
        await machine.fill()
        await machine.change(phase="off")
        await home.until(at("13:00"))
        assert (machine.starts, home.status("machine")) == (0, ("idle", "not_loaded"))
        await machine.change(phase="ready")
        await home.until(at("14:01"))
        machine.assert_ran(("13:30", "14:00"))

    @pytest.fixture
    async def permanent(self, machine):
        await machine.change(permanent=True, remote_start=True)
        await machine.add()
        return machine

    async def test_with_permanent_remote_start_it_runs_once_for_each_load(self, home, permanent):
        assert home.status("machine") == ("idle", "not_loaded")
        await permanent.fill()
        await home.until(at("13:00"))
        await permanent.change(phase="off")
        await home.restart()
        assert home.state("switch.machine_loaded") == "off"
        await permanent.fill()
        await home.until(at("14:20"))
        permanent.assert_ran(("12:15", "12:45"), ("13:30", "14:00"))

    async def test_with_permanent_remote_start_breaking_off_is_no_load(self, home, permanent):
        await permanent.fill()
        await home.until(at("12:40"))
        await permanent.change(phase="ready")
        await home.until(at("13:35"))
        assert (permanent.starts, home.state("switch.machine_loaded")) == (1, "off")

    async def test_with_permanent_remote_start_turning_it_off_unloads_it(self, home, permanent):
        await permanent.fill()
        assert home.state("switch.machine_loaded") == "on"
        await permanent.change(phase="off")
        await home.until(at("12:20"))
        assert (permanent.starts, home.status("machine")) == (0, ("idle", "not_loaded"))
