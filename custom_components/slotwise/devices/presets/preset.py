"""What is known of one integration's devices."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

# Stands in a preset's actions, until a device is picked.
DEVICE = "the device's id"


@dataclass(frozen=True)
class Quota:
    """A daily quota of requests, of which the integration knows how many are left."""

    # The keys under which that is in the data of the integration's coordinator.
    left_at: tuple[str, ...]
    # What a command costs with the refresh that follows it, which grows with the account.
    requests_per_command: int
    requests_per_device: int = 0


@dataclass(frozen=True)
class Preset:
    """The answers that an integration's device gives to a load's form, its limits and its ways.

    `entities` gives for each field `domain.key`, or several in order of preference.
    """

    entities: Mapping[str, str] = field(default_factory=dict)
    answers: Mapping[str, Any] = field(default_factory=dict)
    # A device that has no entity for one of these fields is not offered.
    needs: tuple[str, ...] = ()
    # Further answers for the devices of one model.
    models: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    # What the vendor's limit leaves after polling. A quota that can be read takes its place.
    daily_commands: int | None = None
    quota: Quota | None = None
    # The least time between two changes of a charger's current.
    current_every: timedelta = timedelta()

    # A charger's own words for being willing while the car waits.
    waiting_states: tuple[str, ...] = ()
    # A thermostat takes a setpoint in `auto`, and `heat` would do more than that.
    steered_in_auto: bool = False
    # Its `auto` is its timetable, and ends a setpoint.
    auto_ends_setpoint: bool = False
    # An attribute, or "state", and the values with which it says that its timetable rules.
    timetable: tuple[str, tuple[str, ...]] | None = None


def action(name: str, **data: object) -> list[dict[str, Any]]:
    """Return one action on the device that will be picked."""
    return [{"action": name, "data": {"device_id": DEVICE, **data}}]
