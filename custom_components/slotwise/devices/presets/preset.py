"""What is known of one integration's devices."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

# Stands in a preset's actions, until a device is picked.
DEVICE = "the device's id"


@dataclass(frozen=True)
class Preset:
    """The answers that an integration's device gives to a load's form, and its limits.

    `entities` gives for each field `domain.key`, or several in order of preference.
    """

    entities: Mapping[str, str] = field(default_factory=dict)
    answers: Mapping[str, Any] = field(default_factory=dict)
    # What the vendor's limit leaves after polling.
    daily_commands: int | None = None


def action(name: str, **data: object) -> list[dict[str, Any]]:
    """Return one action on the device that will be picked."""
    return [{"action": name, "data": {"device_id": DEVICE, **data}}]
