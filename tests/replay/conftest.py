import pytest


@pytest.fixture
def recorder_config():
    """Only statistics matter here, and recording every state is slow."""
    return {"include": {"entities": ["sensor.nothing"]}}


@pytest.fixture
def home(recorder_mock, home):
    """The recorder has to be there before Home Assistant is."""
    return home
