"""A load that is started and stopped by scripts, with no sensor to confirm them."""

from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest

from dev.simulation.appliances import SwitchedLoad
from dev.simulation.host import at, minutes, rounded

CHEAP = (at("13:00"), at("14:00"), 0.05)
CLOUD = {"action": "test.cloud"}


async def add_pump(home, *, before_start=(), after_start=(), before_stop=(), failures=1):
    """Add a pump for an hour. The cloud fails so often from 13:00."""
    await home.site(CHEAP, horizon_h=12)
    relay = SwitchedLoad(home.house, "Relay", 1).switch

    async def cloud(_):
        nonlocal failures
        if failures and dt_util.utcnow() >= at("13:00"):
            failures -= 1
            raise HomeAssistantError("Timeout")

    def turn(to):
        return {"action": f"switch.turn_{to}", "entity_id": relay.entity_id}

    home.errors_expected = True
    home.hass.services.async_register("test", "cloud", cloud)
    scripts = {
        "start": {"sequence": [*before_start, turn("on"), *after_start]},
        "stop": {"sequence": [*before_stop, turn("off")]},
    }
    await async_setup_component(home.hass, "script", {"script": scripts})
    er.async_get(home.hass).async_update_entity("script.start", new_entity_id="script.renamed")
    await home.settle()
    await home.add(
        "interruptible",
        "Pump",
        control_entity="script.renamed",
        control={"stop_entity": "script.stop"},
        run_time={"hours": 1},
        start="12:00",
        end="16:00",
    )
    return relay


async def test_a_start_that_fails_is_retried(home):
    relay = await add_pump(home, before_start=[CLOUD])
    await home.until(at("16:00"))
    assert rounded(relay.runs)[0][0] == at("13:02")
    assert minutes(relay.runs) == pytest.approx(60, abs=1)


@pytest.mark.parametrize("delay_s", [0, 10, 60, 300])
async def test_a_stop_that_fails_is_retried(home, delay_s):
    relay = await add_pump(home, before_stop=[{"delay": delay_s}, CLOUD])
    await home.until(at("14:15"))
    assert (len(relay.runs), relay.is_on, home.events("pump", "overridden")) == (1, False, [])


@pytest.mark.parametrize("delay_s", [0, 60])
async def test_a_script_that_keeps_failing_is_reported(home, delay_s):
    await add_pump(home, before_stop=[{"delay": delay_s}, CLOUD], failures=99)
    await home.until(at("15:15"))
    assert "load_fault" in home.issues


async def test_a_long_script_runs_on_and_holds_nothing_up(home):
    relay = await add_pump(home, after_start=[{"delay": {"hours": 2}}])
    await home.until(at("14:30"))
    assert minutes(relay.runs) == pytest.approx(60, abs=1)
    assert (home.state("script.renamed"), home.status("pump")) == ("on", ("done", "need_met"))
    await home.until(at("15:05"))
