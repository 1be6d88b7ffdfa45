"""Every test here can connect a real integration to a simulated device."""

import pytest

from tests.integrations.devices.cloud import connect  # noqa: F401 - pytest finds it here

pytest.register_assert_rewrite(
    "tests.integrations.devices.appliance_cases", "tests.integrations.devices.heating_cases"
)
