"""A charger that changes between one and three phases."""

from itertools import pairwise

import numpy as np
import pytest

from custom_components.slotwise.planner.algorithms.quota_dp import whole_units
from dev.simulation.appliances import Car, SwitchedLoad
from dev.simulation.entities import Select, Switch
from dev.simulation.feeds import grid_sensor
from dev.simulation.host import MINUTE, at
from dev.simulation.phases import PhaseMeter
from tests.devices.custom_chargers import Easee, GoE
from tests.loads import add
from tests.unkind import minutes_over

HOUSE_KW = 0.25
SUN_ONLY = {"extra_level": 100, "extra_price": 0.01, "follow_surplus": True}


class SinglePhase(Switch):
    def __init__(self, car):
        super().__init__(car.house, "Single phase")
        self.car = car

    def set(self, on):
        super().set(on)
        self.car.set_phases(1 if on else 3)


def panels(home, kw):
    sun = SwitchedLoad(home.house, "Panels", -kw - HOUSE_KW)
    sun.switch.set(True)
    return sun


def shine(sun, kw):
    sun.switch.change(lambda: setattr(sun, "rated_kw", -kw - HOUSE_KW))


async def switching_car(home, *prices, site=None, **answers):
    car = Car(home.house, "Car", power_kw=11, capacity_kwh=55, level_pct=20, efficiency=1)
    car.single = SinglePhase(car)
    await home.site(*prices, grid_power_entity=grid_sensor(home.house).entity_id, **(site or {}))
    car.id = await home.add(
        "ev",
        "Car",
        control_entity=car.switch.entity_id,
        plug_entity=car.plug.entity_id,
        level_entity=car.level.entity_id,
        capacity_kwh=55,
        losses_pct=0,
        current_entity=car.current.entity_id,
        power_entity=car.meter.entity_id,
        phase_switch_entity=car.single.entity_id,
        **answers,
    )
    return car


async def on_sun(home, kw, **answers):
    sun = panels(home, kw)
    car = await switching_car(home, target_level=10, extras=SUN_ONLY, **answers)
    await home.run(12 * MINUTE)
    return car, sun


def controller(home, car):
    return home.entry.runtime_data.loads.controller(car.id)


def under_load(car):
    return [moment for moment, kw in car.phase_changes if kw]


async def test_it_follows_the_sun_from_one_phase_to_three_and_back(home):
    car, sun = await on_sun(home, 1.5)
    assert (car.charger_phases, car.power_kw) == (1, pytest.approx(1.38, abs=0.01))
    for kw, phases, drawn_kw in ((3, 1, 2.75), (7, 3, 6.9), (2.2, 1, 2.06)):
        shine(sun, kw)
        await home.run(20 * MINUTE if phases == 1 else 25 * MINUTE)
        assert (car.charger_phases, car.power_kw) == (phases, pytest.approx(drawn_kw, abs=0.05))
    pauses = [start - end for (_, end), (start, _) in pairwise(car.switch.runs)]
    assert (len(car.phase_changes), under_load(car)) == (3, [])
    assert min(pauses) >= MINUTE
    assert not {"fault", "overridden"} & {*home.events("car")}


async def test_passing_clouds_change_the_phases_seldom(home):
    car, sun = await on_sun(home, 2)
    for kw in (6, 2.5) * 8:
        shine(sun, kw)
        await home.run(8 * MINUTE)
    assert 2 <= len(car.phase_changes) <= 7
    assert under_load(car) == []


async def test_the_levels_rise_and_are_whole_multiples(home):
    ranges = {"one_phase_max_amps": 12, "three_phase_min_amps": 8}
    load = controller(home, await switching_car(home, switching=ranges))
    assert load.draws_kw[:5] == pytest.approx([0, 1.38, 2.07, 2.76, 5.52])
    assert [load.phases_at(level) for level in range(1, 6)] == [1, 1, 1, 3, 3]
    assert whole_units(np.array(load.draws_kw))[1] == pytest.approx(0.69)


async def test_a_remainder_at_night_is_not_worth_a_change(home):
    car = await switching_car(home, (at("13:00"), at("14:00"), 0.05), target_level=41)
    await home.edit(car.id, ready_by="16:00")
    await home.until(at("16:00"))
    assert (car.level_pct, car.phase_changes) == (pytest.approx(41, abs=0.6), [])


async def test_one_phase_keeps_it_charging_beside_an_oven(home):
    oven = SwitchedLoad(home.house, "Oven", 4 - HOUSE_KW)
    car = await switching_car(home, site={"import_limit_kw": 7}, ready_by="15:00")
    await home.run(10 * MINUTE)
    oven.switch.by_hand(True)
    await home.run(10 * MINUTE)
    assert (car.charger_phases, car.power_kw) == (1, pytest.approx(2.75, abs=0.05))
    oven.switch.by_hand(False)
    await home.run(40 * MINUTE)
    assert (car.charger_phases, under_load(car)) == (3, [])
    assert minutes_over(home.house, 7) < 0.25


@pytest.mark.parametrize(("oven_phase", "drawn_kw"), [("l1", 0), ("l2", 3.44)])
async def test_one_phase_gets_round_a_full_fuse_on_another(home, oven_phase, drawn_kw):
    meter = PhaseMeter(home.house, 25)
    oven = SwitchedLoad(home.house, "Oven", 5)
    meter.wired[oven] = oven_phase
    site = {"answers": {"main_fuse": "3x25a", "connection": meter.answers}}
    car = await switching_car(home, site=site, ready_by="15:00", phase="l1")
    await home.run(10 * MINUTE)
    oven.switch.by_hand(True)
    await home.run(20 * MINUTE)
    assert car.power_kw == pytest.approx(drawn_kw, abs=0.05)
    oven.switch.by_hand(False)
    await home.run(20 * MINUTE)
    assert (car.power_kw, under_load(car)) == (11, [])
    assert meter.longest_over_s <= 15


@pytest.mark.parametrize("removed", [False, True])
async def test_it_is_handed_back_on_three_phases(home, removed):
    car, _ = await on_sun(home, 2)
    if removed:
        home.hass.config_entries.async_remove_subentry(home.entry, car.id)
    else:
        await home.call("turn_off", "switch.car_automatic")
    await home.run(3 * MINUTE)
    assert (car.power_kw, under_load(car)) == (11, [])


async def test_a_slow_charger_and_a_restart_in_the_pause(home):
    car, _ = await on_sun(home, 2)
    car.switch.delay_s = 40
    car.single.delay_s = 20
    await home.call("press", "button.car_run_now")
    await home.run(0.9 * MINUTE)
    await home.restart()
    await home.run(5 * MINUTE)
    assert (car.power_kw, under_load(car)) == (11, [])


async def test_a_switch_that_does_not_answer_leaves_it_charging(home):
    car, _ = await on_sun(home, 2)
    car.single.lose = 1000
    await home.call("press", "button.car_run_now")
    await home.run(6 * MINUTE)
    assert car.power_kw == pytest.approx(3.44, abs=0.05)
    assert home.status("car") == ("fault", "no_response")
    car.single.lose = 0
    await home.call("set_value", "number.car_target_level", value=90)
    await home.call("press", "button.car_run_now")
    await home.run(5 * MINUTE)
    assert (car.power_kw, under_load(car)) == (11, [])


async def test_a_car_with_one_phase_is_never_switched(home):
    sun = panels(home, 0)
    car = await switching_car(home, target_level=22, extras=SUN_ONLY, ready_by="12:30")
    car.switch.change(lambda: setattr(car, "phase_share", 1 / 3))
    await home.run(40 * MINUTE)
    shine(sun, 2)
    await home.run(15 * MINUTE)
    assert (car.phase_changes, car.power_kw) == ([], pytest.approx(1.85, abs=0.3))


@pytest.mark.parametrize("make", [Easee, GoE])
async def test_the_presets_switch(home, make):
    charger = make(home)
    panels(home, 2.2)
    site = {"grid_power_entity": grid_sensor(home.house).entity_id}
    await charger.add(site, target_level=10, extras=SUN_ONLY)
    await home.run(12 * MINUTE)
    car = charger.car
    assert (car.charger_phases, car.power_kw) == (1, pytest.approx(2.06, abs=0.05))
    await home.call("press", "button.car_run_now")
    # Actions say nothing of a command that is lost, but the power does.
    set_phases = car.set_phases
    car.set_phases = lambda _: setattr(car, "set_phases", set_phases)
    await home.run(6 * MINUTE)
    assert (car.power_kw, under_load(car)) == (11.04, [])


async def test_the_form_refuses_what_cannot_work(home):
    await home.site()
    modes = Select(home.house, "Modes", ["auto", "one", "three"], lambda _: None)
    car = await add.car(home)
    switch = {"phase_switch_entity": modes.entity_id}
    current = {**switch, "current_entity": car.current.entity_id}
    options = {**current, "one_phase_option": "one", "three_phase_option": "three"}
    for answers, error in (
        (switch, "switching_needs_current"),
        (current, "phase_options"),
        (options | {"three_phase_option": "one"}, "phase_options"),
        (options | {"three_phase_min_amps": 20}, "current_range"),
        (options | {"one_phase_min_amps": 12, "one_phase_max_amps": 9}, "current_range"),
        (current | {"phase_switch_entity": car.switch.entity_id}, "switch_is_control"),
    ):
        assert (await home.edit(car.id, **answers))["errors"]["base"] == error
    assert (await home.edit(car.id, **options))["reason"] == "reconfigure_successful"


async def test_sun_on_one_phase_does_not_stand_in_for_measuring_the_car(home):
    panels(home, 1.6)
    cheap = (at("15:00"), at("17:00"), 0.2)
    car = await switching_car(home, cheap, target_level=42, ready_by="17:00", follow_surplus=True)
    car.phase_share = 1 / 3
    await home.until(at("17:00"))
    assert car.level_pct >= 41.5
