"""Two cars and a guest on one charger."""

from homeassistant.auth.const import GROUP_ID_USER
from homeassistant.core import Context
import pytest

from dev.simulation.appliances import Car
from dev.simulation.entities import BinarySensor, Sensor
from dev.simulation.forms import async_walk
from dev.simulation.host import MINUTE, at
from tests.devices.custom_chargers import Easee
from tests.devices.picking import pick, start_form

CHEAP = (at("14:00"), at("18:00"), 0.05)
CHOICE = "select.ann_plugged_car"


class Drive:
    """One charger, at which the simulated car is now one car and now another."""

    def __init__(self, home, charger=None):
        self.home = home
        self.charger = charger or Car(
            home.house, "Box", power_kw=11, capacity_kwh=55, level_pct=0, efficiency=1
        )
        self.charger.plugged = False
        self.present = None
        self.parked_pct = {"Ann": 40, "Bob": 40, "Guest": 10}
        self.ids = {}
        self.plugs = {}
        self.levels = {}
        for name in ("Ann", "Bob"):
            self.plugs[name] = BinarySensor(
                home.house, f"{name} cable", lambda name=name: self.present == name
            )
            self.levels[name] = Sensor(
                home.house, f"{name} level", lambda name=name: int(self.pct(name)), "%"
            )

    def pct(self, name):
        return self.charger.level_pct + 1e-6 if self.present == name else self.parked_pct[name]

    @property
    def controls(self):
        return {
            "control_entity": self.charger.switch.entity_id,
            "plug_entity": self.charger.plug.entity_id,
            "current_entity": self.charger.current.entity_id,
            "power_entity": self.charger.meter.entity_id,
        }

    def own(self, name):
        return {
            "level_entity": self.levels[name].entity_id,
            "car_plug_entity": self.plugs[name].entity_id,
            "capacity_kwh": 55,
            "target_level": {"Ann": 80, "Bob": 60}[name],
        }

    async def add(self, *names, **more):
        for name in names:
            own = {"guest": True, "energy_kwh": 5.5} if name == "Guest" else self.own(name)
            answers = self.controls | own | {"losses_pct": 0, "ready_by": "20:00"} | more
            answers = {key: value for key, value in answers.items() if value is not None}
            self.ids[name] = await self.home.add("ev", name, **answers)
        await self.home.run(MINUTE)

    def plug(self, name):
        self.home.house.advance()
        if self.present:
            self.parked_pct[self.present] = self.charger.level_pct
        self.present = name
        self.charger.level_pct = self.parked_pct.get(name, 0)
        self.charger.plugged = name is not None
        self.home.house.publish()

    async def swap(self, name):
        self.plug(None)
        await self.home.run(2 * MINUTE)
        self.plug(name)
        await self.home.run(MINUTE / 2)

    def load(self, name):
        return self.home.entry.runtime_data.loads.controller(self.ids[name])


@pytest.fixture
async def drive(home):
    drive = Drive(home)
    await home.site(CHEAP)
    return drive


async def test_each_car_gets_its_own_target_and_is_learned_by_itself(home, drive):
    await drive.add("Ann", "Bob")
    drive.plug("Ann")
    await home.until(at("14:30"))
    assert (home.state(CHOICE), home.status("bob")) == ("Ann", ("idle", "unplugged"))
    assert [drive.load(name).drawn_kw for name in ("Ann", "Bob")] == [11, 0]
    await home.restart()
    await home.until(at("16:10"))
    drive.charger.phase_share = 1 / 3
    await drive.swap("Bob")
    await home.until(at("20:00"))
    assert [drive.pct(name) for name in ("Ann", "Bob")] == pytest.approx([80, 60], abs=0.7)
    assert [drive.load(name).phases_at(1) for name in ("Ann", "Bob")] == [3, 1]
    assert not {"fault", "overridden"} & {*home.events("ann"), *home.events("bob")}


async def test_slow_clouds_do_not_mix_the_cars_up(home, drive):
    await drive.add("Ann", "Bob")
    drive.plug("Ann")
    await home.until(at("14:10"))
    for sensor in drive.plugs.values():
        sensor.poll_s = 600
    home.house.publish()
    await drive.swap("Bob")
    assert home.state(drive.plugs["Ann"].entity_id) == "on"
    assert (home.status("ann"), drive.charger.power_kw) == (("waiting", "identifying"), 0)
    await home.run(11 * MINUTE)
    assert (home.state(CHOICE), drive.charger.power_kw > 0) == ("Bob", True)


async def test_a_car_that_is_neither_is_the_guest(home, drive):
    await drive.add("Ann", "Bob", "Guest")
    drive.plug("Guest")
    await home.until(at("18:00"))
    assert (home.state(CHOICE), home.status("guest")) == ("Guest", ("done", "need_met"))
    assert drive.charger.energy_kwh == pytest.approx(5.5, abs=0.1)


async def test_a_choice_stands_until_the_cable_is_pulled(home, drive):
    await drive.add("Ann", "Bob", "Guest")
    drive.plug("Ann")
    await home.until(at("14:10"))
    await home.hass.auth.async_create_user("Owner")
    user = await home.hass.auth.async_create_user("Child", group_ids=[GROUP_ID_USER])
    choice = {"entity_id": "select.bob_plugged_car", "option": "Guest"}
    await home.hass.services.async_call(
        "select", "select_option", choice, blocking=True, context=Context(user_id=user.id)
    )
    assert not user.is_admin
    await home.restart()
    await home.run(MINUTE)
    assert (home.state(CHOICE), home.status("ann")[1]) == ("Guest", "unplugged")
    await drive.swap("Ann")
    assert home.state(CHOICE) == "Ann"
    await home.call("select_option", CHOICE, option="Bob")
    await home.call("select_option", CHOICE, option="detect")
    assert home.state(CHOICE) == "Ann"


async def test_another_car_at_another_socket_takes_nothing_over(home, drive):
    await drive.add("Ann", "Bob")
    drive.plug("Ann")
    await home.until(at("14:10"))
    drive.plugs["Ann"].set_available(False)
    drive.plugs["Bob"].change(lambda: setattr(drive.plugs["Bob"], "_read", lambda: True))
    await home.run(5 * MINUTE)
    assert home.state(CHOICE) == "Ann"


async def test_the_cars_own_sensors_do_without_one_on_the_charger(home, drive):
    for name in ("Ann", "Bob"):
        await drive.add(name, plug_entity=drive.plugs[name].entity_id, car_plug_entity=None)
    for name in ("Bob", "Ann", None):
        await drive.swap(name)
        assert home.state(CHOICE) == (name or "detect")


@pytest.mark.parametrize("removed", [False, True])
async def test_the_absent_car_does_not_hand_the_charger_back(home, drive, removed):
    await drive.add("Ann", "Bob")
    await drive.swap("Bob")
    await drive.swap("Ann")
    if removed:
        home.hass.config_entries.async_remove_subentry(home.entry, drive.ids["Bob"])
    else:
        await home.call("turn_off", "switch.bob_automatic")
    await home.until(at("13:00"))
    assert drive.charger.switch.runs == []
    await home.until(at("18:00"))
    assert drive.pct("Ann") == pytest.approx(80, abs=0.6)
    assert (home.hass.states.get(CHOICE) is None) == removed


async def test_a_car_that_is_left_to_itself_gets_the_charger_handed_back(home, drive):
    await drive.add("Ann", "Bob")
    drive.plug("Ann")
    await home.call("turn_off", "switch.bob_automatic")
    await drive.swap("Bob")
    assert drive.charger.power_kw == 11
    await drive.swap("Ann")
    assert drive.charger.power_kw == 0


async def test_the_site_hands_the_charger_back_once(home, drive):
    await drive.add("Ann", "Bob")
    await drive.swap("Bob")
    await home.hass.config_entries.async_remove(home.entry.entry_id)
    await home.run(2 * MINUTE)
    assert [on for _, on in drive.charger.switch.commands] == [True]


async def test_a_charger_that_is_driven_by_actions_is_shared_too(home):
    easee = Easee(home)
    drive = Drive(home, easee.car)
    easee.car.capacity_kwh = 55
    await home.site(CHEAP)
    await pick(home, "ev", easee.device_id, name="Ann", level_entity=drive.levels["Ann"].entity_id)
    await pick(home, "ev", easee.device_id, name="Bob", **drive.own("Bob"))
    await drive.swap("Bob")
    await home.until(at("18:00"))
    assert (home.state(CHOICE), drive.pct("Bob")) == ("Bob", pytest.approx(60, abs=1))
    await drive.swap("Ann")
    await home.run(12 * MINUTE)
    assert home.state(CHOICE) == "Ann"


async def test_the_form_refuses_what_cannot_tell_them_apart(home, drive):
    await drive.add("Ann", "Guest")
    bob = {"name": "Bob", **drive.controls, **drive.own("Bob")}
    for changes, error in (
        ({"current_entity": None}, "charger_differs"),
        ({"control_entity": None}, "entity_in_use"),
        ({"car_plug_entity": drive.charger.plug.entity_id}, "not_the_cars_own"),
        ({"car_plug_entity": drive.plugs["Ann"].entity_id}, "not_the_cars_own"),
        ({"guest": True}, "second_guest"),
    ):
        result = await async_walk(home.hass, await start_form(home, "ev"), bob | changes)
        assert result["errors"]["base"] == error
    result = await home.edit(drive.ids["Guest"], level_entity=drive.levels["Bob"].entity_id)
    assert result["errors"]["base"] == "guest_has_sensors"


@pytest.mark.parametrize("with_guest", [False, True])
async def test_a_car_that_speaks_late_takes_the_visit_from_a_guess(home, drive, with_guest):
    await drive.add("Ann", "Bob", *["Guest"] * with_guest)
    if not with_guest:
        drive.plugs["Ann"].set_available(False)
    drive.plugs["Bob"].poll_s = 70 * 60
    await home.run(MINUTE)
    drive.plug("Bob")
    await home.run(30 * MINUTE)
    assert home.status("bob") == ("idle", "unplugged")
    await home.until(at("20:00"))
    assert drive.pct("Bob") == pytest.approx(60, abs=1)


async def test_a_guest_is_charged_after_a_car_whose_yes_was_stale(home, drive):
    drive.parked_pct["Ann"] = 80
    await drive.add("Ann", "Bob", "Guest")
    drive.plug("Ann")
    drive.plugs["Ann"].poll_s = 25 * 60
    await home.run(2 * MINUTE)
    await drive.swap("Guest")
    await home.until(at("20:00"))
    assert drive.pct("Guest") == pytest.approx(20, abs=0.5)


async def test_each_guest_gets_one_allowance(home, drive):
    await drive.add("Ann", "Bob", "Guest")
    drive.plug("Guest")
    await home.until(at("16:00"))
    await drive.swap("Guest")
    await home.until(at("23:00"))
    assert drive.pct("Guest") == pytest.approx(30, abs=0.5)


async def test_now_says_which_car_it_is(home, drive):
    await drive.add("Ann", "Bob")
    drive.plugs["Bob"].poll_s = 30 * 60
    await home.run(MINUTE)
    drive.plug("Bob")
    await home.call("select_option", "select.bob_mode", option="now")
    await home.run(MINUTE)
    assert drive.charger.power_kw == 11


async def test_a_suppliers_car_cannot_share_a_charger(home, drive):
    await drive.add("Ann", "Bob")
    result = await home.edit(drive.ids["Bob"], dispatch_entity="binary_sensor.dispatching")
    assert result["errors"]["base"] == "supplier_shares"
