"""Shared circuits, through Home Assistant."""

from dataclasses import replace

import pytest

from dev.simulation.days import made_up
from dev.simulation.host import at, minutes
from tests.loads import add


async def three_pumps(home):
    home.house.days = lambda moment: replace(made_up(moment), house_kw=0)
    await home.site((at("13:00"), at("14:00"), 0.05), horizon_h=12)
    return [await add.pump(home, 60, "12:00", "18:00", name, 2) for name in "ABC"]


@pytest.mark.parametrize(("rule", "most_kw"), [({"limit_kw": 4.5}, 4), ({"exclusive": True}, 2)])
async def test_members_keep_to_the_rule_across_a_restart(home, rule, most_kw):
    pumps = await three_pumps(home)
    await home.add("circuit", "Garage", members=[pump.id for pump in pumps], **rule)
    await home.until(at("13:10"))
    await home.restart()
    await home.until(at("18:00"))
    assert (home.house.peak_kw, [minutes(pump.switch.runs) for pump in pumps]) == (
        most_kw,
        [60] * 3,
    )


async def test_removing_a_member_or_the_circuit_frees_the_others(home):
    a, b, c = await three_pumps(home)
    circuit_id = await home.add("circuit", "Garage", members=[a.id, b.id, c.id], exclusive=True)
    home.hass.config_entries.async_remove_subentry(home.entry, c.id)
    await home.settle()
    assert (await home.edit(circuit_id))["reason"] == "reconfigure_successful"
    home.hass.config_entries.async_remove_subentry(home.entry, circuit_id)
    await home.until(at("13:30"))
    assert (a.switch.is_on, b.switch.is_on) == (True, True)


async def test_the_form_names_what_is_wrong(home):
    ids = [pump.id for pump in await three_pumps(home)]
    for answers, error in (
        ({"members": ids[:1], "exclusive": True}, "too_few_members"),
        ({"members": ids}, "no_rule"),
        ({"members": ids, "limit_kw": 1.5}, "member_too_large"),
    ):
        with pytest.raises(ValueError, match=error):
            await home.add("circuit", "Garage", **answers)


async def test_a_circuit_needs_two_loads(home):
    await home.site(horizon_h=12)
    flows = home.hass.config_entries.subentries
    result = await flows.async_init((home.entry.entry_id, "circuit"), context={"source": "user"})
    assert result["reason"] == "too_few_loads"
