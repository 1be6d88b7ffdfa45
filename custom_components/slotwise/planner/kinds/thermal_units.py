"""Turn the heating and cooling units of one room into its modes (eq. 24)."""

from collections.abc import Sequence
from dataclasses import dataclass

from .thermal import Mode


@dataclass(frozen=True)
class Unit:
    """A heater or air conditioner: off, or at one of its levels."""

    levels: tuple[Mode, ...]


def combine_units(units: Sequence[Unit]) -> dict[Mode, tuple[int, ...]]:
    """Return each mode of the room with the level of every unit in it; 0 is off.

    N identical units give N modes, and N different ones up to 2^N - 1. Units never work
    against each other, and of two ways to the same effect only the thriftier is kept.
    """
    best: dict[float, tuple[Mode, tuple[int, ...]]] = {0: (Mode(0, 0), ())}
    for unit in units:
        grown = {lift: (mode, (*levels, 0)) for lift, (mode, levels) in best.items()}
        for mode, levels in best.values():
            for index, level in enumerate(unit.levels, start=1):
                if mode.lift_c * level.lift_c < 0:
                    continue
                both = Mode(mode.power_kw + level.power_kw, mode.lift_c + level.lift_c)
                lift = round(both.lift_c, 6)
                if lift not in grown or both.power_kw < grown[lift][0].power_kw - 1e-9:
                    grown[lift] = both, (*levels, index)
        best = grown
    return dict(best[lift] for lift in sorted(best) if lift)
