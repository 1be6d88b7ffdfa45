"""The recorder, which has to be there before Home Assistant is."""

import pytest

from tests.proof.closed_loop import RECORDED


@pytest.fixture
def recorder_config():
    return RECORDED


@pytest.fixture(autouse=True)
def recorder_first(recorder_mock):
    """Start it ahead of the other fixtures."""
