"""The loads that share a fuse or a compressor, from the site's subentries."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
import math

from homeassistant.config_entries import ConfigSubentry

from ..const import CIRCUIT
from ..helpers.serialize import decode
from ..loads.controller import Controller
from ..loads.runner import Runner
from ..planner import Circuit


@dataclass(frozen=True, kw_only=True)
class CircuitSettings:
    """A shared circuit. The field names are stored keys, and never change."""

    members: tuple[str, ...] = ()
    limit_kw: float | None = None
    exclusive: bool = False


def circuits_of(
    subentries: Mapping[str, ConfigSubentry], present: Collection[str]
) -> tuple[Circuit, ...]:
    """Return each circuit with those of its members that are present."""
    circuits = []
    for load_id, subentry in subentries.items():
        if subentry.subentry_type == CIRCUIT:
            settings = decode(CircuitSettings, subentry.data)
        elif (partner_id := subentry.data.get("shares_with")) is not None:
            # Any load may name another that it never runs with.
            settings = CircuitSettings(members=(load_id, partner_id), exclusive=True)
        else:
            continue
        if members := tuple(member for member in settings.members if member in present):
            circuits.append(Circuit(members, settings.limit_kw, settings.exclusive))
    return tuple(circuits)


class Circuits:
    """The shared circuits, kept by what the loads on them are seen to do."""

    def __init__(
        self, subentries: Mapping[str, ConfigSubentry], runners: Mapping[str, Runner]
    ) -> None:
        """Take the circuits as they are set up now."""
        self._runners = runners
        self._subentries = dict(subentries)
        self._by_yielding: dict[frozenset[str], tuple[Circuit, ...]] = {}

    @property
    def _circuits(self) -> tuple[Circuit, ...]:
        """Leave a pump that regulates itself to choose between its tank and its rooms."""
        runners = self._runners
        yielding = frozenset(key for key in runners if runners[key].load.yields_by_itself)
        if yielding not in self._by_yielding:
            ours = {
                key: subentry
                for key, subentry in self._subentries.items()
                if subentry.data.get("shares_with") not in yielding
            }
            self._by_yielding[yielding] = circuits_of(ours, runners)
        return self._by_yielding[yielding]

    def _of(self, load: Controller) -> Iterator[tuple[Circuit, list[Runner]]]:
        """Yield each of a load's circuits, with the other loads on it."""
        for circuit in self._circuits:
            if load.id in circuit.members:
                others = (item for item in circuit.members if item != load.id)
                yield circuit, [self._runners[item] for item in others if item in self._runners]

    def neighbours(self, load: Controller) -> list[Runner]:
        """Return the loads that share a circuit with one."""
        return [runner for _, others in self._of(load) for runner in others]

    def room_kw(self, load: Controller, now: datetime) -> float:
        """Return what the other members of its circuits leave a load now."""
        room_kw = math.inf
        for circuit, runners in self._of(load):
            others = [runner.load for runner in runners if not _gives_way(runner.load, load)]
            if circuit.exclusive and any(_occupies(other, load, now) for other in others):
                return 0
            if isinstance(circuit.limit_kw, float | int):
                claimed_kw = sum(_claim_kw(other, load, now) for other in others)
                room_kw = min(room_kw, max(circuit.limit_kw - claimed_kw, 0))
        return room_kw


def _rank(load: Controller) -> int:
    """Return how strong a load's claim is: held on, wanted on, or neither."""
    override = load.progress.override
    if override is not None and override.on:
        return 2
    return 1 if load.wanted_level else 0


def _gives_way(other: Controller, load: Controller) -> bool:
    """Tell whether the other will be turned down for a load that a person has turned on."""
    if not (load.by_hand and other.sheddable):
        return False
    if not other.by_hand:
        return True
    theirs = other.progress.override
    ours = load.progress.override
    return theirs is not None and ours is not None and theirs.until > ours.until


def _level_claimed(other: Controller, load: Controller) -> int:
    if not other.obeys_limits and other.actuators:
        return 0
    level: int = other.progress.level
    return max(level, other.wanted_level) if _rank(other) > _rank(load) else level


def _occupies(other: Controller, load: Controller, now: datetime) -> bool:
    return other.may_be_on(now) or _level_claimed(other, load) > 0


def _claim_kw(other: Controller, load: Controller, now: datetime) -> float:
    return max(other.drawn_kw, other.kw_at(_level_claimed(other, load), now))
