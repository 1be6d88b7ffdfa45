"""A Home Assistant in Berlin, at noon on a Monday, with a simulated house."""

from collections.abc import AsyncIterator
from importlib import import_module
import logging
from typing import Any

from freezegun.api import FrozenDateTimeFactory
from homeassistant.core import HomeAssistant
import pytest

import custom_components  # noqa: F401 - lets Home Assistant's loader find the integration
from dev.simulation.host import START, Home


@pytest.fixture
def planning_effort(request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch) -> None:
    """Spare the search for the last cents, unless a test is about the bill of a whole house."""
    if request.node.get_closest_marker("full_effort") is None:
        solve = import_module("custom_components.slotwise.planner.solve")
        monkeypatch.setattr(solve, "THOROUGH_SLOTS", solve.THOROUGH_SLOTS // 10)
        monkeypatch.setattr(solve, "ROUTINE_SLOTS", solve.ROUTINE_SLOTS // 4)


@pytest.fixture
async def home(
    hass: HomeAssistant,
    enable_custom_integrations: None,
    freezer: FrozenDateTimeFactory,
    caplog: pytest.LogCaptureFixture,
    hass_storage: dict[str, Any],
    planning_effort: None,
) -> AsyncIterator[Home]:
    """Give an empty home, and fail if an error is logged that was not expected."""
    freezer.move_to(START)
    await hass.config.async_set_time_zone("Europe/Berlin")
    hass.config.currency = "EUR"
    # Debug mode records a stack for every callback, which makes days of simulation slow.
    hass.loop.set_debug(False)
    for chatty in ("sqlalchemy.engine", "homeassistant", "pytest_homeassistant_custom_component"):
        caplog.set_level(logging.WARNING, chatty)
    home = Home(hass, freezer, hass_storage)
    yield home
    home.house.stop()
    for entry in hass.config_entries.async_loaded_entries("slotwise"):
        await hass.config_entries.async_unload(entry.entry_id)
    errors = [
        item.getMessage() for item in caplog.get_records("call") if item.levelno >= logging.ERROR
    ]
    assert home.errors_expected or not errors
