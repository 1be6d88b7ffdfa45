"""What sets each known source apart. Any source not listed is read by its shape alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from ..helpers.timeline import HOUR, MINUTE
from .shapes import Table


@dataclass(frozen=True, kw_only=True)
class Dialect:
    """One integration's way of publishing."""

    # The value's name, in order of preference.
    fields: tuple[str, ...] = ()
    # Fields that give the source away where its entities are not in the registry.
    signature: frozenset[str] = frozenset()
    # To major currency per kWh, where no entity has the true unit.
    factor: float | None = None
    # The same, for an action's response.
    action_factor: float | None = None
    stamp_is_end: bool = False
    # Of timestamps without an offset.
    zone: str | None = None
    # For a source that leaves gaps.
    period: timedelta | None = None
    # Each day's stamps run from sunrise to sunset, and may be starts or ends.
    sunrise_to_sunset: bool = False
    # The running period is only in an entity's own attributes.
    flat: bool = False
    # What it calls a forecast is one, even where there is no other list.
    predicts: bool = False
    # Its export sensors carry the import prices too.
    mixes_directions: bool = False


DIALECTS = {
    "aemo_nem": Dialect(fields=("price",), predicts=True),
    "amberelectric": Dialect(
        fields=("per_kwh",),
        signature=frozenset({"spot_per_kwh"}),
        factor=1,
        flat=True,
        predicts=True,
    ),
    "cz_energy_spot_prices": Dialect(fields=("value",)),
    "easyenergy": Dialect(fields=("price",), action_factor=1),
    "energidataservice": Dialect(fields=("price",)),
    "energyzero": Dialect(fields=("price",), action_factor=1),
    "entsoe": Dialect(fields=("price",)),
    "epex_spot": Dialect(
        fields=(
            "price_per_kwh",
            "price_eur_per_mwh",
            "price_gbp_per_mwh",
            "price_ct_per_kwh",
            "price_pence_per_kwh",
        )
    ),
    "frank_energie": Dialect(fields=("price",)),
    "ge_spot": Dialect(
        fields=("value",), signature=frozenset({"raw_value"}), mixes_directions=True
    ),
    "green_planet_energy": Dialect(fields=("price",), action_factor=1),
    # The core integration has an action and the custom one attributes.
    "nordpool": Dialect(fields=("value", "price"), action_factor=1e-3),
    "octopus_energy": Dialect(
        fields=("value_inc_vat",), signature=frozenset({"value_inc_vat"}), factor=1
    ),
    "omie": Dialect(fields=("price",), action_factor=1),
    "pvpc_hourly_pricing": Dialect(fields=("price",), factor=1),
    "rce_pse": Dialect(
        fields=("rce_pln",),
        signature=frozenset({"rce_pln"}),
        stamp_is_end=True,
        zone="Europe/Warsaw",
    ),
    "stromligning": Dialect(fields=("price",)),
    "teslemetry": Dialect(fields=("price",), action_factor=1),
    "tibber": Dialect(fields=("price",), action_factor=1),
    "zonneplan": Dialect(fields=("price",), action_factor=1),
    "zonneplan_one": Dialect(
        fields=("price_tax_included.amount", "electricity_price"),
        signature=frozenset({"price_tax_included.amount", "electricity_price_excl_tax"}),
        factor=1e-7,
    ),
}
PV_DIALECTS = {
    "forecast_solar": Dialect(sunrise_to_sunset=True),
    "open_meteo_solar_forecast": Dialect(period=HOUR),
    "solcast_solar": Dialect(period=30 * MINUTE),
    "victron_remote_monitoring": Dialect(period=HOUR),
}


def price_dialect(domain: str | None, tables: Sequence[Table]) -> Dialect:
    """Return the integration's dialect, or the one that the fields give away."""
    if domain in DIALECTS:
        return DIALECTS[domain]
    fields = {field for table in tables for field in table.fields}
    for dialect in DIALECTS.values():
        if dialect.signature & fields and {*dialect.fields} & fields:
            return dialect
    return Dialect()
