"""Chargers on other voltages, and the phases that a car draws on."""

import pytest

from dev.simulation.host import MINUTE
from tests.loads import add


async def wired(home, **wiring):
    await home.site()
    home.hass.config_entries.async_update_entry(home.entry, data={**home.entry.data, **wiring})
    await home.hass.config_entries.async_reload(home.entry.entry_id)


def controller(home, car):
    return home.entry.runtime_data.loads.controller(car.id)


@pytest.mark.parametrize(
    ("grid_phases", "voltage", "power_kw", "amps", "drawn_kw", "phases"),
    [
        ("2", 120, 11.5, 48, 11.52, 1),
        ("1", 120, 1.44, 12, 1.44, 1),
        ("1", 240, 7.7, 32, 7.68, 1),
        ("3_delta", 230, 12.7, 32, 12.75, 3),
        ("3", 230, 11, 16, 11.04, 3),
    ],
)
async def test_the_current_follows_from_the_voltage(
    home, grid_phases, voltage, power_kw, amps, drawn_kw, phases
):
    await wired(home, grid_phases=grid_phases, voltage=voltage)
    car = await add.car(home, 20, current=True, ready_by="13:00")
    car.current._attr_native_max_value = 80
    car.current.async_write_ha_state()
    await home.edit(car.id, power_kw=power_kw)
    await home.run(20 * MINUTE)
    load = controller(home, car)
    assert car.current.native_value == amps
    assert (load.power_kw, load.phases_at(1)) == (pytest.approx(drawn_kw, abs=0.01), phases)


@pytest.mark.parametrize("phases", [1, 2, 3])
async def test_the_phases_of_a_car_are_learned(home, phases):
    await home.site()
    car = await add.car(home, 20, current=True, meter=True, ready_by="13:00")
    car.switch.change(lambda: setattr(car, "phase_share", phases / 3))
    await home.run(10 * MINUTE)
    assert controller(home, car).phases_at(1) == phases
