"""The few parts from which every tariff is built."""

from dataclasses import dataclass
from enum import StrEnum

from .when import ALWAYS, When

IMPORT = "import"
EXPORT = "export"


class Basis(StrEnum):
    """The series that a term is worked out from."""

    NONE = "none"
    # The price of the site's import or export tariff, before anything is added.
    MARKET = "market"
    EXPORT_MARKET = "export_market"
    # The whole import price.
    IMPORT = "import"
    SENSOR = "sensor"
    # The points of saving sessions, and nothing outside them.
    SESSIONS = "sessions"


class Effect(StrEnum):
    """Where a term comes into the price, in this order."""

    REPLACES_PRICE = "replaces_price"
    TAXED = "taxed"
    # In place of the site's own price, surcharge and fees with their tax. Other terms stay.
    REPLACES_TARIFF = "replaces_tariff"
    UNTAXED = "untaxed"
    REPLACES_ALL = "replaces_all"
    # It is planned with, but not billed.
    UNBILLED = "unbilled"


@dataclass(frozen=True, kw_only=True)
class Quota:
    """So many kWh in each day or month, counted while a term's `When` holds."""

    kwh: float
    per_day: bool
    # The term holds within them; otherwise beyond them.
    within: bool = False
    # The day of the month on which the count begins.
    month_starts: int = 1


@dataclass(frozen=True, kw_only=True)
class Term:
    """price + factor * series, where the series has a floor, and counts only above a knee."""

    # The id and the name of the rule that it comes from.
    rule_id: str = ""
    name: str = ""
    direction: str = IMPORT
    effect: Effect = Effect.TAXED
    when: When = ALWAYS
    price: float = 0.0
    basis: Basis = Basis.NONE
    entity_id: str | None = None
    factor: float = 1.0
    floor: float | None = None
    knee: float | None = None
    # The series counts with the mean of each hour.
    hourly: bool = False
    quota: Quota | None = None


@dataclass(frozen=True)
class FeeStep:
    """A month's fee from a peak on."""

    from_kw: float
    fee: float


@dataclass(frozen=True, kw_only=True)
class PeakFee:
    """A fee on a month's peaks: a price per kW, or steps."""

    # Its rule's id; that of the site's own form is empty.
    rule_id: str = ""
    price: float = 0.0
    steps: tuple[FeeStep, ...] = ()
    minutes: int = 15
    # It is on the mean of so many days' peaks or, if `nth`, on the interval of that rank.
    count: int = 1
    nth: bool = False
    free_kw: float = 0.0
    # Intervals count only while this holds, and then with the first weight that holds.
    when: When = ALWAYS
    weights: tuple[tuple[When, float], ...] = ()
    # The meter's own peak of the month.
    peak_entity: str | None = None


@dataclass(frozen=True, kw_only=True)
class OwnMeter:
    """Loads whose energy is billed apart, at the sum of some terms."""

    members: tuple[str, ...]
    terms: tuple[Term, ...]


@dataclass(frozen=True)
class Netting:
    """Import and export are set against each other over so many minutes."""

    minutes: int


type Part = Term | PeakFee | OwnMeter | Netting
