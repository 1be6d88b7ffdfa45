"""The loads that share a fuse or a compressor, from the site's subentries."""

from collections.abc import Collection, Iterator, Mapping
import math
from typing import Any

from homeassistant.config_entries import ConfigSubentry

from .loads.controller import Controller
from .loads.runner import Runner
from .planner import Circuit


def circuits_of(
    subentries: Mapping[str, ConfigSubentry], present: Collection[str]
) -> tuple[Circuit, ...]:
    """Return each circuit with those of its members that are present."""
    circuits = []
    for load_id, subentry in subentries.items():
        data = subentry.data
        if "shares_with" in data:
            members, limit_kw, exclusive = [load_id, data["shares_with"]], None, True
        else:
            members, limit_kw, exclusive = (
                data.get("members", ()),
                data.get("limit_kw"),
                data.get("exclusive", False),
            )
        if members := [member for member in members if member in present]:
            circuits.append(Circuit(tuple(members), limit_kw, exclusive))
    return tuple(circuits)


def _neighbours(
    subentries: Mapping[str, ConfigSubentry], runners: Mapping[str, Runner], load_id: str
) -> Iterator[tuple[Circuit, list[Controller[Any]]]]:
    """Yield each of a load's circuits, with the other loads on it."""
    for circuit in circuits_of(subentries, runners):
        if load_id in circuit.members:
            yield circuit, [runners[member].load for member in circuit.members if member != load_id]


def is_excluded(
    subentries: Mapping[str, ConfigSubentry], runners: Mapping[str, Runner], load_id: str
) -> bool:
    """Tell whether a load that this one must never run with is on."""
    return any(
        circuit.exclusive and any(load.progress.level for load in others)
        for circuit, others in _neighbours(subentries, runners, load_id)
    )


def circuit_room_kw(
    subentries: Mapping[str, ConfigSubentry], runners: Mapping[str, Runner], load_id: str
) -> float:
    """Return what the other members of its circuits leave a load now."""
    if is_excluded(subentries, runners, load_id):
        return 0
    rooms_kw = (
        circuit.limit_kw
        - sum(max(load.power_kw, load.draws_kw[load.progress.level]) for load in others)
        for circuit, others in _neighbours(subentries, runners, load_id)
        if circuit.limit_kw is not None
    )
    return min(rooms_kw, default=math.inf)
