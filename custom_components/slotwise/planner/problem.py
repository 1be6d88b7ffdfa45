"""A whole planning problem, and its file format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import Any, Self

import numpy as np

from .circuit import Circuit
from .fields import Fields, ProblemError, to_json
from .kinds.appliance import Cycle
from .kinds.battery import Battery
from .kinds.ev import Ev
from .kinds.mode_battery import ModeBattery
from .kinds.switched import Interruptible
from .kinds.thermal import Thermal
from .load import Load, Schedule
from .site import Floats, Site

FORMAT = 1
KINDS: dict[str, type[Load]] = {
    kind.kind: kind for kind in (Battery, Cycle, Ev, Interruptible, Thermal)
}
MAX_SLOTS = 4320
MAX_LOADS = 500
MAX_LOAD_SLOTS = 600_000


@dataclass(frozen=True, eq=False)
class Previous:
    """The last plan, moved onto this problem's slots."""

    power_kw: Mapping[str, Sequence[float]]
    # Nothing has happened but that time has passed, so refining it is enough.
    routine: bool = False


def check_size(loads: int, slots: int) -> None:
    """Refuse a problem that would take minutes and gigabytes."""
    for name, size, most in (
        ("slots", slots, MAX_SLOTS),
        ("loads", loads, MAX_LOADS),
        ("loads times slots", loads * slots, MAX_LOAD_SLOTS),
    ):
        if size > most:
            raise ProblemError(f"too large: {size} {name}, and at most {most} can be planned")


@dataclass(frozen=True, eq=False)
class Problem:
    """All that a plan depends on; the planner keeps no state."""

    site: Site
    loads: tuple[Load, ...]
    previous: Previous | None = None
    circuits: tuple[Circuit, ...] = ()

    def __post_init__(self) -> None:
        """Refuse loads that do not fit together."""
        check_size(len(self.loads), self.site.slots)
        kinds: dict[str, str] = {}
        for load in self.loads:
            if load.id in kinds:
                raise ProblemError(f"two loads have the id {load.id!r}")
            kinds[load.id] = load.kind
            self._check_meter(load)
        switched = {load.id for load in self.loads if not load.continuous}
        if self.mode_battery and len(self.loads) - len(switched) > 1:
            raise ProblemError("a battery with modes must be the only battery")
        for circuit in self.circuits:
            self._check_circuit(circuit, switched, kinds)
        leaders = {load.id: [load.leader] for load in self.loads if load.leader is not None}
        for load_id, (leader,) in leaders.items():
            if kinds.get(leader) != kinds[load_id]:
                raise ProblemError(f"load {load_id!r}: after names no {kinds[load_id]}: {leader!r}")
        try:
            TopologicalSorter(leaders).prepare()
        except CycleError as err:
            raise ProblemError(f"after is circular: {' > '.join(err.args[1])}") from None

    def _check_meter(self, load: Load) -> None:
        if load.import_price is None:
            return
        if load.continuous:
            raise ProblemError(f"load {load.id!r}: a battery cannot have its own import_price")
        if (count := len(load.import_price)) != self.site.slots:
            raise ProblemError(
                f"load {load.id!r}: import_price has {count} values for {self.site.slots} slots"
            )

    def _check_circuit(self, circuit: Circuit, switched: set[str], kinds: dict[str, str]) -> None:
        battery = self.mode_battery
        allowed = switched | {battery.id} if battery and not circuit.exclusive else switched
        if unknown := set(circuit.members) - allowed:
            raise ProblemError(f"a circuit has no such load, or it is a battery: {min(unknown)!r}")
        for member, share in (circuit.shares or {}).items():
            if isinstance(share, tuple) and kinds.get(member) != Ev.kind:
                raise ProblemError(f"only a car can have a share for each power, not {member!r}")

    @classmethod
    def from_json(cls, document: object) -> Self:
        """Read a problem file's content, or raise ProblemError."""
        data = Fields(document, "problem")
        if (version := data.whole("format")) != FORMAT:
            raise data.error("format", f"is {version}, but only {FORMAT} can be read")
        site = Site.read(data)
        items = data.objects("loads")
        loads = []
        check_size(len(items), site.slots)
        for item in items:
            item.where = f"load {item.text('id')!r}"
            if (kind := item.text("kind")) not in KINDS:
                raise item.error("kind", f"must be one of {', '.join(KINDS)}, not {kind!r}")
            reader = ModeBattery if kind == Battery.kind and "modes" in item else KINDS[kind]
            own_price = item.optional("import_price", item.numbers)
            loads.append(replace(reader.read(item, site.slots), import_price=own_price))
        previous = None
        if "previous" in data:
            last = data.child("previous")
            powers = last.child("power_kw")
            power_kw = {load.id: powers.numbers(load.id) for load in loads if load.id in powers}
            previous = Previous(power_kw, last.flag("routine"))
        items = data.optional("circuits", data.objects) or []
        circuits = (Circuit.read(item, site.slots) for item in items)
        return cls(site, tuple(loads), previous, tuple(circuits))

    def to_json(self) -> dict[str, Any]:
        """Write the problem so that `from_json` gives it back."""
        loads = [{"kind": load.kind, **to_json(load)} for load in self.loads]
        more = {"previous": to_json(self.previous), "circuits": to_json(self.circuits)}
        return {
            "format": FORMAT,
            **to_json(self.site),
            "loads": loads,
            **{key: value for key, value in more.items() if value},
        }

    @cached_property
    def previous_kw(self) -> dict[str, Floats]:
        """The last plan's power for the loads that it had; slots beyond its end are off."""
        slots = self.site.slots
        known = self.previous.power_kw if self.previous else {}
        return {
            load_id: np.concatenate([power_kw, np.zeros(slots)])[:slots]
            for load_id, power_kw in known.items()
            if load_id in self.held_kw
        }

    @cached_property
    def mode_battery(self) -> ModeBattery | None:
        """The battery that is driven by modes, if there is one."""
        return next((load for load in self.loads if isinstance(load, ModeBattery)), None)

    @cached_property
    def cars(self) -> list[Load]:
        """The cars that a home battery could discharge into."""
        return [load for load in self.loads if load.is_car and not load.has_own_meter]

    def main_kw(self, schedules: Mapping[str, Schedule]) -> Floats:
        """Return the power at the main meter, before any is curtailed."""
        drawn_kw = (schedules[load.id].power_kw for load in self.loads if not load.has_own_meter)
        return self.site.unmanaged_kw + sum(drawn_kw, np.zeros(self.site.slots))

    def own_bills(self, schedules: Mapping[str, Schedule]) -> dict[str, Floats]:
        """Return each slot's cost for the loads that have their own meter."""
        return {
            load.id: load.own_bill(schedules[load.id].power_kw, self.site)
            for load in self.loads
            if load.has_own_meter
        }

    def circuits_of(self, load: Load) -> list[Circuit]:
        """Return the circuits that a load is on."""
        return [circuit for circuit in self.circuits if load.id in circuit.members]

    def is_on_circuit(self, load: Load) -> bool:
        """Tell whether any circuit binds a load, as a member or as a rival for its surplus."""
        return any(load.id in item.members or item.rivals([load]) for item in self.circuits)

    def members(self, circuit: Circuit) -> list[Load]:
        """Return the loads on a circuit."""
        return [load for load in self.loads if load.id in circuit.members]

    def followers(self, load: Load) -> list[Load]:
        """Return the loads that wait directly for this one."""
        return self._followers.get(load.id, [])

    @cached_property
    def _followers(self) -> dict[str | None, list[Load]]:
        followers: dict[str | None, list[Load]] = {}
        for load in self.loads:
            followers.setdefault(load.leader, []).append(load)
        return followers

    @cached_property
    def families(self) -> list[list[Load]]:
        """Each independent load with all that follow it; the least flexible come first."""

        def family(load: Load) -> list[Load]:
            return [load, *(member for other in self.followers(load) for member in family(other))]

        heads = self._followers.get(None, [])
        return [family(load) for load in sorted(heads, key=lambda load: load.rank)]

    @cached_property
    def ordered(self) -> list[Load]:
        """The loads in the order in which they are placed."""
        return [load for family in self.families for load in family]

    @cached_property
    def held_kw(self) -> dict[str, Floats]:
        """What each load draws whatever the plan."""
        return {load.id: load.held_kw(self.site) for load in self.loads}

    @cached_property
    def settled_kw(self) -> Floats:
        """The grid power that no plan can avoid."""
        return sum(self.held_kw.values(), self.site.unmanaged_kw)

    @cached_property
    def settled_apart_kw(self) -> Floats:
        """The part of that which is on the loads' own meters."""
        apart_kw = (self.held_kw[load.id] for load in self.loads if load.has_own_meter)
        return sum(apart_kw, np.zeros(self.site.slots))

    @cached_property
    def limit_kw(self) -> Floats:
        """The highest import in each slot; where it is exceeded anyway, nothing is added."""
        return np.maximum(self.site.most_import_kw, self.settled_kw)
