"""What users add to their bill. The field names are stored keys, and never change."""

from dataclasses import dataclass
from typing import Any

from .model import IMPORT, FeeStep
from .when import When


@dataclass(frozen=True, kw_only=True)
class RuleSettings(When):
    """A recipe, and the answers that it has asked for."""

    recipe: str
    direction: str = IMPORT
    effect: str = "taxed"
    price: float = 0.0
    basis: str = "none"
    entity_id: str | None = None
    # How each entity with prices is read, as in a tariff of the site.
    sources: tuple[dict[str, Any], ...] = ()
    factor: float = 1.0
    export_factor: float = 1.0
    share_pct: float = 100.0
    floor: float | None = None
    knee: float | None = None
    fee: float = 0.0
    kwh: float | None = None
    per: str = "month"
    month_starts: int = 1
    points_per_cent: float = 8.0
    co2_price: float = 0.0
    blue_peak: float = 0.0
    blue_off_peak: float = 0.0
    white_peak: float = 0.0
    white_off_peak: float = 0.0
    red_peak: float = 0.0
    red_off_peak: float = 0.0
    peak_price: float | None = None
    yearly_peak_price: float = 0.0
    steps: tuple[FeeStep, ...] = ()
    minutes: str = "60"
    count: int = 1
    counted: str = "days"
    free_kw: float = 0.0
    peak_periods: tuple[dict[str, Any], ...] = ()
    peak_entity: str | None = None
    members: tuple[str, ...] = ()
    rates: tuple[dict[str, Any], ...] = ()
