"""How a home's connection is wired, and what a load's power means for each phase."""

from collections.abc import Mapping
from dataclasses import dataclass
import math
from typing import Any, Self

from .serialize import decode

PHASE_NAMES = ("l1", "l2", "l3")
ALL_PHASES = "all"
# Three phases without a neutral, where a one-phase load hangs between two of them.
DELTA = "3_delta"
# Two legs of this voltage or less are a split phase, where large loads take both.
SPLIT_PHASE_VOLTS = 130


@dataclass(frozen=True, kw_only=True)
class Wiring:
    """The site's phases. The field names are stored keys, and never change."""

    grid_phases: str | None = None
    # What a socket has.
    voltage: float = 230
    fuse_amps: float | None = None

    @classmethod
    def of(cls, config: Mapping[str, Any]) -> Self:
        """Read the site's settings."""
        return decode(cls, config)

    @property
    def phases(self) -> int | None:
        """How many phases there are, if that is known."""
        return int(self.grid_phases[0]) if self.grid_phases else None

    @property
    def is_split(self) -> bool:
        """Whether it is a split phase, such as 120/240 V."""
        return self.phases == 2 and self.voltage <= SPLIT_PHASE_VOLTS

    @property
    def phase_volts(self) -> float:
        """The watts that each ampere of each phase gives an even load."""
        return self.voltage / math.sqrt(3) if self.grid_phases == DELTA else self.voltage

    @property
    def fuse_kw(self) -> float | None:
        """What one phase carries."""
        return None if self.fuse_amps is None else self.fuse_amps * self.phase_volts / 1000

    @property
    def limit_kw(self) -> float | None:
        """What all phases carry together."""
        return None if self.fuse_kw is None else round((self.phases or 1) * self.fuse_kw, 2)

    @property
    def guarded_phases(self) -> tuple[str, ...]:
        """The phases that need a limit of their own, beside that of the whole connection."""
        phases = self.phases or 1
        return PHASE_NAMES[:phases] if phases > 1 and self.fuse_amps else ()

    def kw_per_amp(self, phases: int, phase: str | None = None) -> float:
        """Return what a charger on one or three phases gives. `phase` is where it hangs."""
        if phases > 1:
            return phases * self.phase_volts / 1000
        takes_both_legs = self.is_split and phase not in PHASE_NAMES
        return (2 * self.voltage if takes_both_legs else self.voltage) / 1000

    def shares(self, phase: str) -> dict[str, float]:
        """Return which part of a load's power each phase bears, for a load on one or on all."""
        names = self.guarded_phases
        if phase == ALL_PHASES:
            return dict.fromkeys(names, 1 / len(names))
        shares = dict.fromkeys(names, 0.0)
        shares[phase] = self.phase_volts / self.voltage
        if self.grid_phases == DELTA:
            shares[names[(names.index(phase) + 1) % 3]] = shares[phase]
        return shares
