"""The recipes that each country is offered, and the numbers that each asks for."""

from dataclasses import replace

from homeassistant.const import PERCENTAGE
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er, selector as sel

from ..sources.bill.model import EXPORT, IMPORT, Basis, Effect
from ..sources.bill.recipes import BOTH
from ..sources.units import PRICE_UNITS
from .form import Field, Form
from .pickers import entity
from .selectors import choice, number, rows
from .tariff import MAX_PRICE, PRICE_ENTITY, peak_fields, price_box, price_rows
from .when import CALENDAR, CALENDAR_TEXT, PERIODS, date_fields, signal_fields

GENERAL = ("term", "peak", "allowance", "netting", "own_meter", "co2")
BY_COUNTRY = {
    "AU": ("free_hours", "export_allowance"),
    "BE": ("market_factors", "flemish_peak"),
    "CH": ("fee_series", "export_floor"),
    "DE": ("no_pay_when_negative",),
    "FI": ("nth_hour",),
    "FR": ("tempo",),
    "GB": ("saving_sessions", "free_sessions"),
    "NL": ("end_of_netting",),
    "NO": ("stromstotte", "norgespris", "capacity_steps"),
    "PL": ("export_floor",),
    "US": ("tier",),
}
# A home has one of each group at most.
ONE_OF = (
    {"stromstotte", "norgespris"},
    *(
        {name}
        for name in ("tempo", "end_of_netting", "market_factors", "saving_sessions", "netting")
    ),
)
# The integrations whose meter keeps the month's peak, and their keys for it.
METER_PEAKS = {
    "dsmr": "maximum_demand_current_month",
    "homewizard": "monthly_power_peak_w",
}
COLOURS = ("blue", "white", "red")
EFFECTS = [item.value for item in Effect if item is not Effect.REPLACES_TARIFF]
FACTOR = number(-10, 10)
# A month's allowance is far more than the energies that other forms would query.
KWH = Field(
    "kwh", sel.NumberSelector({**number(0, 1_000_000).config, "unit_of_measurement": "kWh"})
)


def meter_peak_entity(hass: HomeAssistant) -> str | None:
    """Return a smart meter's sensor of the month's peak."""
    for entry in er.async_get(hass).entities.values():
        if (
            key := METER_PEAKS.get(entry.platform)
        ) and key in f"{entry.translation_key} {entry.unique_id}":
            return None if entry.disabled else entry.entity_id
    return None


def _needed(item: Field) -> Field:
    return replace(item, optional=False)


def _optional(item: Field) -> Field:
    return replace(item, optional=True)


def _has_sessions(state: State) -> bool:
    return "joined_events" in state.attributes


def _is_intensity(state: State) -> bool:
    unit = str(state.attributes.get("unit_of_measurement"))
    return unit.startswith("g") and unit.endswith("/kWh")


class RecipeForms:
    """The questions. Only what the law fixes is prefilled, and no rate is."""

    def __init__(self, hass: HomeAssistant, members: list[Field]) -> None:
        """`members` asks for loads, if there are any."""
        self._hass = hass
        self._members = members
        self._money = hass.config.currency
        self._price = Field("price", price_box(hass))
        self._sensor = Field("entity_id", PRICE_ENTITY)
        self._unit = Field("unit", choice("price_unit", [*PRICE_UNITS]), optional=True)
        self._price_entity = Field("price_entity", PRICE_ENTITY, optional=True)
        self._peak = {item.key: item for item in peak_fields(hass)}

    def form(self, recipe: str) -> Form:
        """Return one recipe's form."""
        if recipe in GENERAL:
            return self._general()[recipe]
        return Form(self._by_country()[recipe])

    @property
    def _steps(self) -> Field:
        step = [
            Field("from_kw", number(0, 10_000, "kW")),
            Field("fee", number(0, MAX_PRICE, self._money)),
        ]
        return Field("steps", rows("fee_steps", step))

    @property
    def _meter_peak(self) -> Field:
        return replace(self._peak["peak_entity"], default=meter_peak_entity(self._hass))

    def _general(self) -> dict[str, Form]:
        hass = self._hass
        dates = {"dates": [PERIODS, *date_fields(hass)]}
        signals = {"signals": [*signal_fields(price_box(hass)), self._price_entity]}
        minutes = Field("minutes", self._peak["peak_minutes"].selector, "60")
        bases = [Basis.NONE, Basis.MARKET, Basis.EXPORT_MARKET, Basis.IMPORT]
        series = [
            Field("basis", choice("basis", [item.value for item in bases]), Basis.NONE.value),
            _optional(self._sensor),
            self._unit,
            Field("factor", FACTOR, 1),
        ]
        bends = [Field(key, price_box(hass), optional=True) for key in ("knee", "floor")]
        term = [
            Field("direction", choice("direction", [IMPORT, EXPORT, BOTH]), IMPORT),
            Field("effect", choice("effect", EFFECTS), Effect.TAXED.value),
            replace(self._price, default=0),
        ]
        peak = [
            self._peak["peak_price"],
            _optional(self._steps),
            minutes,
            Field("counted", choice("counted", ["days", "nth"]), "days"),
            Field("count", number(1, 10, step=1), 1),
            Field("free_kw", number(0, 10_000, "kW"), optional=True),
            self._peak["peak_entity"],
        ]
        allowance = [
            Field("direction", choice("direction", [IMPORT, EXPORT]), IMPORT),
            KWH,
            Field("per", choice("per", ["month", "day"]), "month"),
            Field("month_starts", number(1, 28, step=1), 1),
            self._price,
        ]
        own_meter = [
            *self._members,
            replace(self._price, default=0),
            *series,
            Field("rates", price_rows(hass), optional=True),
        ]
        co2 = [
            Field("entity_id", entity(["sensor"], fits=_is_intensity)),
            Field("co2_price", number(0, MAX_PRICE, f"{self._money}/kg")),
        ]
        return {
            "term": Form(term, {"series": [*series, *bends], **dates, **signals}),
            "peak": Form(peak, {"dates": [*dates["dates"], self._peak["peak_periods"]]}),
            "allowance": Form(allowance, dates),
            "netting": Form([minutes]),
            "own_meter": Form(own_meter),
            "co2": Form(co2),
        }

    def _by_country(self) -> dict[str, list[Field]]:
        box = price_box(self._hass)
        share = Field("share_pct", number(0, 100, PERCENTAGE))
        export_factor = Field("export_factor", FACTOR)
        days = Field("count", number(1, 10, step=1), 3)
        free = Field("free_kw", number(0, 10_000, "kW"), optional=True)
        taxed = choice("effect", [Effect.TAXED.value, Effect.UNTAXED.value])
        tempo = [
            Field(f"{colour}_{key}", box) for colour in COLOURS for key in ("peak", "off_peak")
        ]
        return {
            "stromstotte": [Field("knee", box), share, _optional(KWH)],
            "norgespris": [self._price, _optional(KWH)],
            "capacity_steps": [self._steps, days, free],
            "nth_hour": [_needed(self._peak["peak_price"]), days, free, self._peak["peak_periods"]],
            "flemish_peak": [
                Field("yearly_peak_price", number(0, MAX_PRICE, f"{self._money}/kW")),
                Field("free_kw", number(0, 10_000, "kW"), 2.5),
                self._meter_peak,
            ],
            "no_pay_when_negative": [self._price_entity],
            "end_of_netting": [
                Field("from_date", sel.DateSelector(), "2027-01-01"),
                share,
                Field("fee", box, 0),
            ],
            "market_factors": [Field("factor", FACTOR), export_factor],
            "export_floor": [Field("floor", box), replace(export_factor, default=1)],
            "fee_series": [self._sensor, self._unit, Field("effect", taxed, Effect.TAXED.value)],
            "saving_sessions": [
                Field("entity_id", entity(["event"], fits=_has_sessions)),
                Field("points_per_cent", number(0.01, 1000)),
            ],
            "free_sessions": [_needed(CALENDAR), CALENDAR_TEXT],
            "free_hours": [_needed(PERIODS), _optional(KWH)],
            "export_allowance": [_needed(PERIODS), KWH, self._price],
            "tier": [KWH, self._price, Field("month_starts", number(1, 28, step=1), 1)],
            "tempo": [_needed(CALENDAR), *tempo],
        }
