"""The house that is replayed, and what might have been different in it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from ..planner import Circuit, ModeBattery
from .errors import ReplayError
from .history import History
from .player import LoadModel
from .tariff import Tariff


@dataclass(frozen=True, kw_only=True, eq=False)
class House:
    """Today's settings, which are taken to have held all along."""

    tariff: Tariff
    loads: tuple[LoadModel, ...] = ()
    battery: ModeBattery | None = None
    circuits: tuple[Circuit, ...] = ()
    import_limit_kw: float | None = None
    export_limit_kw: float | None = None
    # What could not be replayed: the names, by the key of the note that says so.
    left_out: Mapping[str, list[str]] = field(default_factory=dict)

    def without_misread_loads(self, history: History) -> Self:
        """Leave out the loads whose meters show more than the whole house had."""
        misread = [load for load in self.loads if history.exceeds_supply(load.id)]
        if not misread:
            return self
        return replace(
            self,
            loads=tuple(load for load in self.loads if load not in misread),
            left_out={**self.left_out, "misread": [load.name for load in misread]},
        )


@dataclass(frozen=True, kw_only=True)
class WhatIf:
    """Another tariff, as in the site's settings, and another battery; 0 kWh is none."""

    bought: Mapping[str, Any] | None = None
    sold: Mapping[str, Any] | None = None
    battery_kwh: float | None = None
    battery_kw: float | None = None
    # The fields as they were given, so that a result can say what it answers.
    answers: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, answers: Mapping[str, Any]) -> Self:
        """Read the fields of `slotwise.replay`, or raise ReplayError."""
        keys = {key: key for key in ("price", "surcharge", "tax_pct")}
        keys["price_entity"] = "entity_id"
        bought = {key: answers[name] for name, key in keys.items() if name in answers}
        if bought and ("price" in bought) == ("entity_id" in bought):
            raise ReplayError("replay_one_price")
        if "battery_kw" in answers and "battery_kwh" not in answers:
            raise ReplayError("replay_battery_size")
        return cls(
            bought=bought or None,
            sold={"price": answers["export_price"]} if "export_price" in answers else None,
            battery_kwh=answers.get("battery_kwh"),
            battery_kw=answers.get("battery_kw"),
            answers={name: value for name, value in answers.items() if name != "days"},
        )

    def __bool__(self) -> bool:
        """Tell whether anything is different."""
        return any(item is not None for item in (self.bought, self.sold, self.battery_kwh))
