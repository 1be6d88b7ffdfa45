"""What a load says of itself to its entities, reasons, savings, responses and the card."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import time
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..helpers.timeline import Span
from ..planner import Battery, Floats, Thermal
from .why import Why


@dataclass(frozen=True)
class Ideal:
    """A room's ideal temperature, and the range in which it can be set."""

    now_c: float
    lowest_c: float
    highest_c: float


@dataclass(frozen=True, kw_only=True)
class RunAtOnce:
    """The baseline of a load that would begin its work as soon as it could."""

    # It would take this power, where the plan may use less.
    full_kw: float | None = None
    # The id of the load that it would follow.
    after: str | None = None


@dataclass(frozen=True, kw_only=True)
class PlainThermostat:
    """The baseline of a load that would hold its temperature."""

    need: Thermal
    temperature_c: float
    # 1 if it heats, -1 if it cools.
    direction: int


@dataclass(frozen=True, kw_only=True)
class OwnControl:
    """The baseline of a load that regulates itself, and is only nudged."""

    # What it would draw now.
    power_kw: float
    # What it would take to store the heat that it has beyond that.
    ahead_kwh: float


@dataclass(frozen=True)
class SelfUse:
    """The baseline of a battery that would only follow the house."""

    battery: Battery


@dataclass(frozen=True, kw_only=True)
class LoadFacts:
    """A load as it is now. What does not apply to it is left out."""

    # The card's icon and colour, where the kind alone does not tell.
    icon: str | None = None
    remaining: float | None = None
    remaining_unit: str = "min"
    # The values of its diagnostic sensors.
    learned: Mapping[str, float | None] = field(default_factory=dict)
    temperature_c: float | None = None
    band_c: tuple[float, float] | None = None
    ideal: Ideal | None = None
    soc_pct: float | None = None
    min_soc_pct: float | None = None
    target_pct: float | None = None
    ready_by: time | None = None
    loaded: bool = False
    # Whether there is a run that skipping would drop.
    skippable: bool = False
    # Whether running now does work that is planned anyway; None where that is no question.
    run_now_counts: bool | None = None
    baseline: RunAtOnce | PlainThermostat | OwnControl | SelfUse | None = None


@dataclass(frozen=True, kw_only=True)
class PlanFacts:
    """What the plan in force holds for a load. Series have a value for the end of each slot."""

    # The slot edges by which its work has to be done.
    due_slots: tuple[int, ...] = ()
    # Whether the comfort band holds in each slot.
    banded: NDArray[np.bool_] | None = None
    temperatures_c: Floats | None = None
    soc_pct: Floats | None = None
    # Further keys of `slotwise.get_plan`, each with a value for each slot.
    columns: Mapping[str, list[float] | list[str]] = field(default_factory=dict)
    # Its own reason for a planned run, where price, sun and deadline do not tell.
    explain_run: Callable[[Span], Why] | None = None
    # The name of the load that it waits for.
    leader: str | None = None


class QuoteTerms(NamedTuple):
    """How the answer to a request is priced."""

    # The planned work in this time is the request's.
    span: Span
    # Begun now, it would run at this power.
    full_kw: float | None = None
    # Whether beginning now would give the same result.
    comparable: bool = True
