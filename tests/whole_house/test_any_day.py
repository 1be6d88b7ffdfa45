"""A house with every kind of load lives through a day of faults, drawn by Hypothesis.

`SLOTWISE_DAYS` and `SLOTWISE_SEED` make a longer run, or another.
"""

import asyncio
from collections import Counter
from contextlib import AsyncExitStack, ExitStack
from dataclasses import replace
from datetime import timedelta
from importlib import import_module
import logging
import os
from random import Random
from typing import ClassVar

from freezegun import freeze_time
from homeassistant import loader
from homeassistant.helpers import entity_registry as er
from hypothesis import HealthCheck, Phase, seed, settings, strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test
import pytest
from pytest_homeassistant_custom_component.common import async_test_home_assistant, mock_storage

from dev.simulation import faults as catalogue
from dev.simulation.appliances import SwitchedLoad
from dev.simulation.days import made_up
from dev.simulation.faults import Faults, Oven, Victim
from dev.simulation.feeds import Weather, grid_sensor
from dev.simulation.host import HOUR, MINUTE, START, Home, at
from dev.simulation.phases import NAMES as PHASE_NAMES, PhaseMeter
from tests.loads import add
from tests.whole_house.judge import Deadline, Judge

DAYS = int(os.environ.get("SLOTWISE_DAYS", "3"))
SEED = int(os.environ.get("SLOTWISE_SEED", "1"))
END = at("12:00", 1)
NAMES = ("car", "battery", "pump", "washer", "dryer", "study", "tank")
WASH = [(15, 2), (45, 0.2), (15, 2), (15, 0.4)]
DRY = [(60, 2.2)]


class Day:
    """One house, with habits and quirks that follow from a number."""

    def __init__(self, home, number):
        self.home = home
        self.chance = Random(number)
        self.victims = {}

    async def set_up(self):
        home = self.home
        house = self.home.house
        chance = self.chance
        house.days = lambda moment: replace(made_up(moment), outdoor_c=3)
        Weather(house, "Home")
        meter = grid_sensor(house)
        meter.read = lambda: round(house.grid_kw + 0.001 * (house.now.minute % 2), 3)
        oven = Oven(house)
        hours = [at("12:00") + n * HOUR for n in range(36)]
        prices = [(hour, hour + HOUR, round(chance.uniform(0.05, 0.5), 2)) for hour in hours]
        home.prices(*prices, until=hours[-1] + HOUR)
        limit_kw = chance.choice((9, 12, 14, 17.25, 17.25))
        phases = PhaseMeter(house, 25) if limit_kw == 17.25 else None
        await home.site(
            answers={
                "outdoor_entity": "weather.home",
                "connection": phases.answers if phases else {},
            },
            import_limit_kw=limit_kw,
            grid_power_entity=meter.entity_id,
            slot_minutes=chance.choice(("15", "30", "30")),
            base_load_kw=0.5,
            horizon_h=12,
        )
        deadlines = [await self._car(), await self._pump(), *await self._machines()]
        room = await add.room(home)
        tank = await add.tank(home, advanced={"hygiene": False})
        battery = await add.battery(home)
        self._victim("study", room, [room.unit])
        self._victim("tank", tank, [tank.switch], [tank.sensor])
        self._victim(
            "battery", battery, [battery.mode, battery.charge_limit], [battery.level], battery.meter
        )
        # Writing the others would take a third of the time.
        registry = er.async_get(home.hass)
        for entry in er.async_entries_for_config_entry(registry, home.entry.entry_id):
            if entry.translation_key not in ("activity", "loaded", "status"):
                registry.async_update_entity(
                    entry.entity_id, disabled_by=er.RegistryEntryDisabler.USER
                )
        if phases:
            for device in (oven, *(victim.device for victim in self.victims.values())):
                phases.wired[device] = chance.choice(PHASE_NAMES)
            del phases.wired[battery]
            meter = chance.choice((meter, *phases.sensors.values()))
        self.faults = Faults(house, home, meter, oven)
        victims = list(self.victims.values())
        self.judge = Judge(home, victims, self.faults, limit_kw, deadlines, phases)

    def require_no_complaints(self):
        story = [
            f"{item.start:%H:%M}-{item.end:%H:%M} {item.kind} {item.name}"
            for item in self.faults.log
        ]
        assert not self.judge.complaints, "\n".join([*self.judge.complaints, *story])

    def _victim(self, name, device, controls, sensors=(), meter=None):
        sensors = [*sensors, meter] if meter else sensors
        self.victims[name] = Victim(name, device, controls, sensors, meter)

    def _at(self, moment, action):
        def routine(now):
            if abs(now - moment) < MINUTE / 2:
                action()

        self.home.house.routines.append(routine)

    async def _car(self):
        car = await add.car(self.home, 80, current=True, meter=True)
        car.phase_share = self.chance.choice((1, 1, 1 / 3))
        car.taper_from_pct = self.chance.choice((100, 70))
        car.leave()
        level_pct = self.chance.randint(35, 65)
        self._at(at("18:00"), lambda: car.arrive(level_pct))
        self._at(at("07:01", 1), car.leave)
        self._victim("car", car, [car.switch, car.current], [car.level], car.meter)

        def left():
            lacking_pct = 80 - (car.level_pct if car.plugged else level_pct)
            # The limit and the other loads seldom leave it more than this.
            power_kw = min(11 * car.phase_share, 5)
            return lacking_pct / 100 * 55 / power_kw * HOUR if lacking_pct > 1 else timedelta()

        return Deadline("car", at("07:00", 1), left, ("car",))

    async def _pump(self):
        home = self.home
        pump = SwitchedLoad(home.house, "Pump relay", 1)
        meter = pump.meter if self.chance.random() < 0.5 else None
        await home.add(
            "interruptible",
            "Pump",
            control_entity=pump.switch.entity_id,
            power_kw=1,
            run_time={"hours": 4},
            start="12:00",
            end="04:00",
            control={"power_entity": meter.entity_id} if meter else {},
        )
        self._victim("pump", pump, [pump.switch], meter=meter)

        def left():
            lacking = 4 * HOUR - sum((end - start for start, end in pump.switch.runs), timedelta())
            # Counters are saved every five minutes, so a power cut can be off by that.
            return lacking if lacking > 6 * MINUTE else timedelta()

        return Deadline("pump", at("04:00", 1), left, ("pump",))

    async def _machines(self):
        self.machines = {}
        deadlines = []
        for name, phases, due in (("washer", WASH, "06:00"), ("dryer", DRY, "10:00")):
            metered = self.chance.random() < 0.5
            more = {"control": {"power_entity": f"sensor.{name}_plug_power"}} if metered else {}
            if self.machines:
                more["after"] = self.machines["washer"].id
            machine = await add.machine(self.home, name.title(), phases, due, **more)
            machine.resumes = self.chance.random() < 0.7
            self.machines[name] = machine
            self._victim(name, machine, [machine.switch], meter=machine.meter if metered else None)
            await self.home.call("turn_on", f"switch.{name}_loaded")
            chain = dict(self.machines)

            def left(chain=chain):
                waiting = [item for item in chain.values() if not item.finished]
                # The end of a machine that is watched by its power is seen a little later.
                return sum(sum(m for m, _ in item.phases) + 15 for item in waiting) * MINUTE

            deadlines.append(Deadline(name, at(due, 1), left, tuple(chain)))
        return deadlines


def fault_rule(faults):
    @rule(
        wait=st.integers(1, 110),
        fault=st.sampled_from(faults),
        name=st.sampled_from(NAMES),
        lasts=st.integers(5, 90),
        variant=st.integers(0, 999),
    )
    def step(self, wait, fault, name, lasts, variant):
        self.loop.run_until_complete(self.inflict(wait, fault, name, lasts, variant))

    return step


class UnkindDay(RuleBasedStateMachine):
    """Each rule lets some time pass, and then does something wrong."""

    totals: ClassVar = Counter()

    def __init__(self):
        super().__init__()
        self.loop = asyncio.new_event_loop()
        # Debug mode records a stack for every callback.
        self.loop.set_debug(False)
        self.contexts = ExitStack()
        self.async_contexts = AsyncExitStack()
        self.day = None

    @initialize(number=st.integers(0, 10**6))
    def move_in(self, number):
        self.loop.run_until_complete(self.boot(number))

    async def boot(self, number):
        freezer = self.contexts.enter_context(freeze_time(START))
        storage = self.contexts.enter_context(mock_storage())
        self.hass = hass = await self.async_contexts.enter_async_context(
            async_test_home_assistant()
        )
        hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
        await hass.config.async_set_time_zone("Europe/Berlin")
        self.day = Day(Home(hass, freezer, storage), number)
        await self.day.set_up()

    command = fault_rule(catalogue.COMMAND_FAULTS)
    own_move = fault_rule(catalogue.OWN_MOVES)
    reading = fault_rule(catalogue.READING_FAULTS)
    host = fault_rule(catalogue.HOST_FAULTS)
    resident = fault_rule(catalogue.RESIDENTS)

    async def inflict(self, wait, fault, name, lasts, variant):
        day = self.day
        # Hypothesis prefers small numbers, so the house's own chance is mixed in.
        wait = (wait + day.chance.randrange(110)) % 110 + 1
        variant = (variant + day.chance.randrange(1000)) % 1000 / 1000
        lasts = (lasts + day.chance.randrange(86)) % 86 + 5
        if day.home.house.true_time() + wait * MINUTE < END:
            await day.home.run(wait * MINUTE + day.chance.randrange(60) * MINUTE / 60)
            await fault(day.faults, day.victims[name], lasts * MINUTE, variant)

    def teardown(self):
        try:
            if self.day is not None:
                self.loop.run_until_complete(self.finish())
        finally:
            self.contexts.close()
            self.loop.run_until_complete(self.loop.shutdown_default_executor())
            self.loop.close()

    async def finish(self):
        day = self.day
        home = self.day.home
        try:
            await home.until(END)
            day.judge.judge_programmes(day.machines)
            self.totals.update(day.judge.seen, days=1, faults=len(day.faults.log))
            day.require_no_complaints()
        finally:
            home.house.stop()
            await self.hass.config_entries.async_unload(home.entry.entry_id)
            await self.hass.async_stop(force=True)
            await self.async_contexts.aclose()


@pytest.mark.timeout(0)
def test_any_day(monkeypatch, caplog):
    # What is judged here does not depend on the search for the last cents.
    solve = import_module("custom_components.slotwise.planner.solve")
    monkeypatch.setattr(solve, "THOROUGH_SLOTS", 800)
    monkeypatch.setattr(solve, "ROUTINE_SLOTS", 800)
    caplog.set_level(logging.ERROR)
    UnkindDay.totals.clear()
    run_state_machine_as_test(
        seed(SEED)(UnkindDay),
        settings=settings(
            max_examples=DAYS,
            stateful_step_count=26,
            # A day takes seconds, so a failing one is shown as it is.
            phases=[Phase.generate],
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        ),
    )
    print(dict(UnkindDay.totals))
    assert UnkindDay.totals["days"] >= DAYS
    assert [record.getMessage() for record in caplog.records] == []
