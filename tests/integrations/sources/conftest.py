"""Each test's integrations get a session that never reaches the network."""

import pytest


@pytest.fixture
def home(aioclient_mock, home):
    home.hass.config.latitude = 52.4
    home.hass.config.longitude = 13.1
    return home
