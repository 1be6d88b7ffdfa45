"""Units of price."""

import re

MINOR_MONEY = frozenset({"c", "ct", "¢", "cent", "cents", "p", "pence", "öre", "øre", "ore"})
PER_KWH = {"kwh": 1.0, "mwh": 1e-3, "wh": 1e3}
# What the form offers where a source names no unit that we know.
PRICE_UNITS = {"major_per_kwh": 1.0, "minor_per_kwh": 0.01, "major_per_mwh": 1e-3}


def price_factor(unit: object) -> float | None:
    """Return what turns a price in this unit into major currency per kWh, if it is clear."""
    money, _, energy = (part.strip() for part in str(unit).partition("/"))
    if (factor := PER_KWH.get(energy.lower())) is None:
        return None
    if money.lower() in MINOR_MONEY:
        return factor / 100
    return factor if re.fullmatch(r"[A-Z]{3}|[€£$]|kr|Kč|zł|Ft", money) else None
