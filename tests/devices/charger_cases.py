"""What every charger has to get through. The simulated car is the judge."""

import pytest

from dev.simulation.appliances import Car
from dev.simulation.host import MINUTE, at
from tests.devices.picking import pick
from tests.unkind import minutes_over

CHEAP = (at("12:15"), at("13:00"), 0.05)
CAPACITY_KWH = 50
NO_TROUBLE = {"fault", "overridden", "at_risk"}


class Charger:
    """The device behind an integration: a car at a charger of three phases and 16 A."""

    # How late the integration may show a change.
    lag_minutes = 0
    has_current = True
    # The integration has the car's level.
    has_level = False
    rated_kw = 11.04

    def __init__(self, home):
        super().__init__(home)
        self.car = Car(
            home.house,
            "Simulated",
            power_kw=self.rated_kw,
            capacity_kwh=CAPACITY_KWH,
            level_pct=73,
            efficiency=1,
        )
        # It answers this many starts with an error.
        self.refusals = 0
        self.starts = 0

    @property
    def on(self):
        return self.car.switch.is_on

    @property
    def amps(self):
        return self.car.current.native_value

    @property
    def full(self):
        return self.car.level_pct >= self.car.limit_pct

    def switch(self, on):
        """Carry out a start or a stop, and tell whether it was taken."""
        if on:
            self.starts += 1
        if on and self.refusals:
            self.refusals -= 1
            return False
        self.car.switch.set(on)
        return True

    def start_with_cable(self):
        self.car.switch.set(True)

    def expire(self):
        """Drop a setting: the current, or else the start."""
        if self.has_current:
            self.car.current.put(16)
        else:
            self.car.switch.set(False)

    @property
    def handed_back(self):
        return self.car.power_kw == self.rated_kw

    def change(self, **values):
        """Change the car now."""
        self.house.advance()
        vars(self.car).update(values)
        self.house.publish()

    @property
    def dear_kwh(self):
        self.house.advance()
        first, last = (int(moment.timestamp() // 900) for moment in CHEAP[:2])
        cheap_kwh = sum(self.house.imported_kwh[index] for index in range(first, last))
        return self.car.energy_kwh - cheap_kwh

    @property
    def lag_kwh(self):
        """What can flow before the integration shows it."""
        return self.rated_kw * (self.lag_minutes + 0.5) / 60

    async def add(self, site=None, **answers):
        """Add it by picking the device. It needs 19 of the 45 cheap minutes."""
        await self.home.site(CHEAP, horizon_h=12, **(site or {}))
        usual = {"name": "Car", "capacity_kwh": CAPACITY_KWH, "ready_by": "16:00"}
        if not self.has_level:
            usual["level_entity"] = self.car.level.entity_id
        if answers.get("level_entity", "") is None:
            del usual["capacity_kwh"]
        advanced = {"losses_pct": 0, **answers.pop("advanced", {})}
        return await pick(self.home, "ev", self.device_id, advanced=advanced, **usual | answers)

    def assert_charged_cheaply(self, dear_kwh=0.05):
        over_pct = 1 + 100 * self.lag_kwh / CAPACITY_KWH
        assert 79.5 <= self.car.level_pct <= 80 + over_pct
        assert self.car.power_kw == 0
        assert self.dear_kwh <= dear_kwh
        assert not NO_TROUBLE & {*self.home.events("car")}


class ChargerCases:
    """A test class inherits these, and gives `make`: a fixture that returns its Charger."""

    @pytest.fixture
    async def charger(self, connect, make):
        return await connect(make)

    async def test_starts_itself_and_is_handed_back(self, home, charger):
        charger.change(plugged=False)
        await home.run(charger.lag_minutes * MINUTE)
        await charger.add(ready_by="18:00")
        assert home.status("car") == ("idle", "unplugged")
        charger.start_with_cable()
        charger.change(plugged=True, accepts=False)
        await home.run(4 * MINUTE)
        charger.change(accepts=True)
        await home.until(at("13:00"))
        charger.assert_charged_cheaply(charger.lag_kwh)
        await home.call("turn_off", "switch.car_automatic")
        await home.run(2 * MINUTE)
        assert charger.handed_back

    async def test_pauses_itself(self, home, charger):
        await charger.add()
        await home.until(at("12:18"))
        assert charger.car.power_kw > 0
        charger.change(accepts=False)
        await home.until(at("12:31"))
        charger.change(accepts=True)
        await home.until(at("13:00"))
        charger.assert_charged_cheaply()

    async def test_is_full(self, home, charger):
        charger.change(level_pct=95, limit_pct=98)
        await home.run(charger.lag_minutes * MINUTE)
        await charger.add(target_level=100)
        await home.until(at("13:00"))
        assert charger.car.level_pct == pytest.approx(98, abs=0.4)
        assert home.status("car") == ("done", "car_full")
        assert charger.starts <= 2
        assert not NO_TROUBLE & {*home.events("car")}

    async def test_refuses_once(self, home, charger):
        await charger.add()
        await home.until(at("12:14"))
        charger.refusals = 1
        await home.until(at("13:00"))
        assert charger.refusals == 0
        charger.assert_charged_cheaply()

    async def test_lets_a_setting_expire(self, home, charger):
        await charger.add({"import_limit_kw": 8} if charger.has_current else None)
        await home.until(at("12:26"))
        assert charger.car.power_kw > 0
        charger.car.switch.change(charger.expire)
        await home.until(at("13:00"))
        charger.assert_charged_cheaply()
        if charger.has_current:
            assert minutes_over(home.house, 8) <= charger.lag_minutes + 0.5
