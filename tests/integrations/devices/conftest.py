"""Every test here can connect a real integration to a simulated device."""

from tests.integrations.devices.cloud import connect  # noqa: F401 - pytest finds it here
