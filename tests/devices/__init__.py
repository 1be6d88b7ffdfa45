import pytest

pytest.register_assert_rewrite("tests.devices.charger_cases", "tests.devices.picking")
