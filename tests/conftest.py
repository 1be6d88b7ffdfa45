"""Every test can ask for the simulated home."""

import gc

from homeassistant.components.sensor import SensorEntity
import pytest

from dev.simulation.fixtures import home, planning_effort  # noqa: F401 - pytest finds them here


def pytest_collection_finish():
    """Keep the garbage collector from walking all of Home Assistant's modules again and again."""
    gc.collect()
    gc.freeze()


@pytest.fixture
def all_entities(monkeypatch):
    """Enable the entities that are disabled by default."""
    monkeypatch.setattr(SensorEntity, "entity_registry_enabled_default", True)
