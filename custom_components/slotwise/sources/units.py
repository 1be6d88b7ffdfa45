"""Units of price."""

from collections.abc import Mapping
import re
import unicodedata

MINOR_MONEY = re.compile(
    r"[€$]? ?(c|ct|cts|¢|cents?|centimes?)\.? ?[€$]?|eur(o)? ?(ct|cents?)|p|pence|öre|øre|ore|aurar"
    r"|bani|gr|grosz[ey]?|hal|haléř|fillér|stotinki|rp\.?|rappen|snt",
    re.IGNORECASE,
)
MAJOR_WORDS = frozenset({"kr", "kr.", "kč", "zł", "ft", "lei", "лв", "fr", "fr.", "eur", "euro"})
PER_KWH = {"kwh": 1.0, "mwh": 1e-3, "wh": 1e3}
# What the form offers where a source names no unit that we know.
PRICE_UNITS = {
    "major_per_kwh": 1.0,
    "minor_per_kwh": 0.01,
    "major_per_mwh": 1e-3,
    "major_per_wh": 1e3,
}
# The currencies that a symbol can stand for.
SYMBOLS = {
    "€": ("EUR",),
    "euro": ("EUR",),
    "£": ("GBP",),
    "gbx": ("GBP",),
    "p": ("GBP",),
    "pence": ("GBP",),
    "kč": ("CZK",),
    "zł": ("PLN",),
    **dict.fromkeys(("kr", "kr.", "öre", "øre", "ore"), ("DKK", "ISK", "NOK", "SEK")),
}


def _factor(money: str, energy: str) -> float | None:
    if (factor := PER_KWH.get(energy.strip().lower())) is None or not (money := money.strip()):
        return None
    if MINOR_MONEY.fullmatch(money) or money in ("GBp", "GBX"):
        return factor / 100
    symbol = len(money) <= 3 and unicodedata.category(money[-1]) == "Sc"
    return (
        factor
        if symbol or re.fullmatch("[A-Z]{3}", money) or money.lower() in MAJOR_WORDS
        else None
    )


def field_factor(field: str) -> float | None:
    """Return the factor to major currency per kWh for a name such as `price_ct_per_kwh`."""
    match = re.search(r"(?:^|_)([a-z]+?)_(?:per_)?([km]wh)$", field.lower())
    if match is None:
        return None
    known = match[1] in ("eur", "gbp", "usd", "aud", "sek", "nok", "dkk", "pln", "czk", "chf")
    return _factor(match[1].upper() if known else match[1], match[2])


def price_factor(attributes: Mapping[str, object]) -> float | None:
    """Return the factor to major currency per kWh for an entity, if its unit is clear."""
    for key in ("unit_of_measurement", "unit"):
        parts = re.split(r"/| per ", str(attributes.get(key, "")))
        if len(parts) == 2:
            return _factor(*parts)
    # `currency` names the major one even where the values are in cents.
    in_cents = [
        attributes[key]
        for key in ("price_in_cents", "use_cent", "use_subunit")
        if key in attributes
    ]
    if in_cents and attributes.get("currency"):
        return _factor("ct" if in_cents[0] else "EUR", str(attributes.get("unit", "")))
    return None


def foreign_money(attributes: Mapping[str, object], currency: str) -> str | None:
    """Return the money in an entity's unit, if it cannot be the home's."""
    unit = str(attributes.get("unit_of_measurement", ""))
    money = re.split(r"/| per ", unit)[0].strip()
    if money == unit.strip():
        return None
    is_code = re.fullmatch("[A-Z]{3}", money)
    codes = SYMBOLS.get(money.lower()) or ((money,) if is_code else ())
    return money if codes and currency not in codes else None
