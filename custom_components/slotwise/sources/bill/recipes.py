"""Turn each recipe's answers into parts of the model. None of them knows a rate."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import time
from typing import Any

from ...helpers.timeline import DAY, Period
from .model import EXPORT, IMPORT, Basis, Effect, Netting, OwnMeter, Part, PeakFee, Quota, Term
from .rules import RuleSettings
from .when import When

BOTH = "both"
TEMPO_DAY = Period(start=time(6), end=time(22))
TEMPO_NIGHT = Period(start=time(22), end=time(6))
TEMPO_WORDS = {"white": "⚪|blanc", "red": "🔴|rouge"}


def _directions(rule: RuleSettings) -> tuple[str, ...]:
    return (IMPORT, EXPORT) if rule.direction == BOTH else (rule.direction,)


def _basis(rule: RuleSettings) -> Basis:
    return Basis.SENSOR if rule.entity_id else Basis(rule.basis)


def _quota(rule: RuleSettings, *, within: bool = False) -> Quota | None:
    if rule.kwh is None:
        return None
    per_day = rule.per == "day"
    return Quota(kwh=rule.kwh, per_day=per_day, within=within, month_starts=rule.month_starts)


def weights(rows: Sequence[Mapping[str, Any]]) -> tuple[tuple[When, float], ...]:
    """Read the periods in which a peak counts less or more."""
    return tuple((When.of_row(row), row["weight_pct"] / 100) for row in rows)


def _term(rule: RuleSettings) -> Iterator[Part]:
    for direction in _directions(rule):
        yield Term(
            direction=direction,
            effect=Effect(rule.effect),
            when=rule.when,
            price=rule.price,
            basis=_basis(rule),
            entity_id=rule.entity_id,
            factor=rule.factor,
            floor=rule.floor,
            knee=rule.knee,
        )


def _allowance(rule: RuleSettings) -> Iterator[Part]:
    # The answer is a cost either way, and an export price is an income.
    price = -rule.price if rule.direction == EXPORT else rule.price
    yield Term(
        direction=rule.direction,
        effect=Effect.UNTAXED,
        when=rule.when,
        price=price,
        quota=_quota(rule),
    )


def _peak(rule: RuleSettings) -> Iterator[Part]:
    yield PeakFee(
        price=rule.peak_price or 0.0,
        steps=tuple(sorted(rule.steps, key=lambda step: step.from_kw)),
        minutes=int(rule.minutes),
        count=rule.count,
        nth=rule.counted == "nth",
        free_kw=rule.free_kw,
        when=rule.when,
        weights=weights(rule.peak_periods),
        peak_entity=rule.peak_entity,
    )


def _netting(rule: RuleSettings) -> Iterator[Part]:
    yield Netting(int(rule.minutes))


def _own_meter(rule: RuleSettings) -> Iterator[Part]:
    usual = Term(price=rule.price, basis=_basis(rule), entity_id=rule.entity_id, factor=rule.factor)
    timed = (
        Term(effect=Effect.REPLACES_ALL, when=When.of_row(row), price=row["price"])
        for row in reversed(rule.rates)
    )
    yield OwnMeter(members=rule.members, terms=(usual, *timed))


def _co2(rule: RuleSettings) -> Iterator[Part]:
    per_gram = rule.co2_price / 1000
    yield Term(
        effect=Effect.UNBILLED, basis=Basis.SENSOR, entity_id=rule.entity_id, factor=per_gram
    )


def _stromstotte(rule: RuleSettings) -> Iterator[Part]:
    refund = -rule.share_pct / 100
    quota = _quota(rule, within=True)
    yield Term(basis=Basis.MARKET, factor=refund, knee=rule.knee, hourly=True, quota=quota)


def _norgespris(rule: RuleSettings) -> Iterator[Part]:
    yield Term(effect=Effect.REPLACES_PRICE, price=rule.price, quota=_quota(rule, within=True))


def _capacity_steps(rule: RuleSettings) -> Iterator[Part]:
    yield from _peak(replace(rule, minutes="60", counted="days"))


def _nth_hour(rule: RuleSettings) -> Iterator[Part]:
    yield from _peak(replace(rule, minutes="60", counted="nth"))


def _flemish_peak(rule: RuleSettings) -> Iterator[Part]:
    yield from _peak(replace(rule, minutes="15", peak_price=rule.yearly_peak_price / 12))


def _no_pay_when_negative(rule: RuleSettings) -> Iterator[Part]:
    when = When(price_below=0, price_entity=rule.price_entity)
    yield Term(direction=EXPORT, effect=Effect.REPLACES_ALL, when=when)


def _end_of_netting(rule: RuleSettings) -> Iterator[Part]:
    assert rule.from_date is not None
    export = Term(direction=EXPORT, effect=Effect.REPLACES_TARIFF)
    yield replace(export, when=When(until_date=rule.from_date - DAY), basis=Basis.IMPORT)
    yield replace(
        export,
        when=When(from_date=rule.from_date),
        basis=Basis.MARKET,
        factor=rule.share_pct / 100,
        price=-rule.fee,
    )


def _market_factors(rule: RuleSettings) -> Iterator[Part]:
    yield Term(effect=Effect.REPLACES_PRICE, basis=Basis.MARKET, factor=rule.factor)
    yield Term(
        direction=EXPORT,
        effect=Effect.REPLACES_PRICE,
        basis=Basis.MARKET,
        factor=rule.export_factor,
    )


def _export_floor(rule: RuleSettings) -> Iterator[Part]:
    yield Term(
        direction=EXPORT,
        effect=Effect.REPLACES_PRICE,
        basis=Basis.EXPORT_MARKET,
        factor=rule.export_factor,
        floor=rule.floor,
    )


def _fee_series(rule: RuleSettings) -> Iterator[Part]:
    yield Term(effect=Effect(rule.effect), basis=Basis.SENSOR, entity_id=rule.entity_id)


def _saving_sessions(rule: RuleSettings) -> Iterator[Part]:
    for direction in (IMPORT, EXPORT):
        yield Term(
            direction=direction,
            effect=Effect.UNTAXED,
            basis=Basis.SESSIONS,
            entity_id=rule.entity_id,
            factor=0.01 / rule.points_per_cent,
        )


def _free_sessions(rule: RuleSettings) -> Iterator[Part]:
    yield Term(effect=Effect.REPLACES_ALL, when=rule.when)


def _free_hours(rule: RuleSettings) -> Iterator[Part]:
    quota = _quota(replace(rule, per="day"), within=True)
    yield Term(effect=Effect.REPLACES_ALL, when=rule.when, quota=quota)


def _export_allowance(rule: RuleSettings) -> Iterator[Part]:
    yield from _allowance(replace(rule, direction=EXPORT))


def _tempo(rule: RuleSettings) -> Iterator[Part]:
    """Take a day for blue unless the calendar says otherwise."""
    for colour in ("blue", *TEMPO_WORDS):
        days = When()
        if words := TEMPO_WORDS.get(colour):
            days = When(
                calendar_entity=rule.calendar_entity, calendar_text=words, day_starts=time(6)
            )
        for period, key in ((TEMPO_DAY, "peak"), (TEMPO_NIGHT, "off_peak")):
            when = replace(days, periods=(period,))
            yield Term(
                effect=Effect.REPLACES_TARIFF, when=when, price=getattr(rule, f"{colour}_{key}")
            )


# What a recipe makes of stored answers never changes.
RECIPES: dict[str, Callable[[RuleSettings], Iterator[Part]]] = {
    "term": _term,
    "peak": _peak,
    "allowance": _allowance,
    "netting": _netting,
    "own_meter": _own_meter,
    "co2": _co2,
    "stromstotte": _stromstotte,
    "norgespris": _norgespris,
    "capacity_steps": _capacity_steps,
    "nth_hour": _nth_hour,
    "flemish_peak": _flemish_peak,
    "no_pay_when_negative": _no_pay_when_negative,
    "end_of_netting": _end_of_netting,
    "market_factors": _market_factors,
    "export_floor": _export_floor,
    "fee_series": _fee_series,
    "saving_sessions": _saving_sessions,
    "free_sessions": _free_sessions,
    "free_hours": _free_hours,
    "export_allowance": _export_allowance,
    "tier": _allowance,
    "tempo": _tempo,
}
