"""The grid connections that homes have, in the terms of each country."""

from collections.abc import Mapping
from typing import NamedTuple

from ..helpers.wiring import Wiring


class Connection(NamedTuple):
    """A main fuse or a contracted power, and what it carries."""

    label: str
    limit_kw: float
    # A contracted power holds for all phases together, and says nothing of them.
    wiring: Wiring = Wiring()


class Country(NamedTuple):
    """The connections to choose from, and the power beyond which a home's is unusual."""

    connections: Mapping[str, Connection]
    usual_kw: float


def _fuses(phases: str, *amps: int, volts: int = 230) -> dict[str, Connection]:
    found = {}
    for rating in amps:
        wiring = Wiring(grid_phases=phases, voltage=volts, fuse_amps=rating)
        label = f"{rating} A"
        if not wiring.is_split:
            label = f"{wiring.phases} \N{MULTIPLICATION SIGN} {label}"
        found[f"{phases}x{rating}a"] = Connection(label, wiring.limit_kw or 0, wiring)
    return found


def _contracts(unit: str, *powers_kw: float) -> dict[str, Connection]:
    return {f"{round(kw * 1000)}w": Connection(f"{kw:g} {unit}", kw) for kw in powers_kw}


BY_FUSE = Country(_fuses("3", 16, 20, 25, 35, 40, 50, 63) | _fuses("1", 25, 35, 40, 63), 17.3)
SINGLE_PHASE = Country(_fuses("1", 60, 63, 80, 100) | _fuses("3", 32, 63, 100), 14.5)
SPLIT_PHASE = Country(_fuses("2", 60, 100, 125, 150, 200, 400, volts=120), 24)
COUNTRIES = {
    "AU": SINGLE_PHASE,
    "CA": SPLIT_PHASE,
    "DE": BY_FUSE._replace(usual_kw=24.2),
    "ES": Country(_contracts("kW", 2.3, 3.45, 4.6, 5.75, 6.9, 9.2, 11.5, 14.49), 5.75),
    "FR": Country(_contracts("kVA", 3, 6, 9, 12, 15, 18, 24, 30, 36), 9),
    "GB": SINGLE_PHASE,
    "IE": SINGLE_PHASE,
    "IT": Country(_contracts("kW", 3, 4.5, 6, 10, 15), 4.5),
    "NZ": SINGLE_PHASE,
    "PT": Country(_contracts("kVA", 3.45, 4.6, 5.75, 6.9, 10.35, 13.8, 17.25, 20.7), 6.9),
    "US": SPLIT_PHASE,
}


def country_of(code: str | None) -> Country:
    """Return what is usual in a country; most go by the fuse."""
    return COUNTRIES.get(code or "", BY_FUSE)
