"""Tomorrow's price, built up term by term, at its cheapest and its dearest time."""

from collections.abc import Iterator, Mapping
from datetime import time

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
import numpy as np

from ..const import CONF_EXPORT, CONF_IMPORT
from ..helpers.text import figure, phrase, plain
from ..helpers.timeline import DAY, MINUTE, Timeline, at_local
from ..planner import Floats
from ..sources import Sources
from ..sources.bill.model import EXPORT, IMPORT, Effect, Term
from ..sources.bill.pricing import Priced, Pricing
from ..sources.bill.when import ALWAYS

# Less than this does not show in four decimals.
NOTHING = 5e-5


def bill_lines(hass: HomeAssistant, sources: Sources, names: Mapping[str, str]) -> Iterator[str]:
    """Yield Markdown paragraphs. `names` are those of the rules and the loads."""
    day = dt_util.now().date() + DAY
    start = at_local(day, time())
    timeline = Timeline.at(start, 15 * MINUTE, at_local(day + DAY, time()) - start)
    pricing = sources.pricing(timeline)
    contract = sources.contract
    for direction, key in ((IMPORT, CONF_IMPORT), (EXPORT, CONF_EXPORT)):
        priced = pricing.priced(direction)
        if priced.known and sum(np.abs(amounts).max() > NOTHING for _, amounts in priced.parts):
            yield _table(hass, phrase(hass, key), priced, timeline)
    for meter in contract.own_meters:
        priced = pricing.summed(meter.terms, Effect.TAXED, Effect.REPLACES_ALL)
        loads = ", ".join(plain(names[item]) for item in meter.members if item in names)
        if loads:
            yield phrase(hass, "bill_own_meter", loads=loads, **_range(hass, priced.price))
    for term in contract.terms:
        yield from _beside_the_table(hass, term, pricing)
    for fee in contract.peak_fees:
        money = hass.config.currency
        steps = (f"{figure(hass, s.from_kw)} kW: {figure(hass, s.fee)} {money}" for s in fee.steps)
        amounts = " · ".join(steps) or f"{figure(hass, fee.price, '.4g')} {money}/kW"
        parts = [phrase(hass, "bill_peak", amounts=amounts, minutes=fee.minutes)]
        if fee.count > 1:
            parts.append(phrase(hass, "bill_nth" if fee.nth else "bill_days", count=fee.count))
        if fee.free_kw:
            parts.append(phrase(hass, "bill_free", power=figure(hass, fee.free_kw)))
        if fee.when != ALWAYS or fee.weights:
            parts.append(phrase(hass, "bill_some_times"))
        yield "; ".join(parts)
    if contract.netting_minutes:
        yield phrase(hass, "bill_netting", minutes=contract.netting_minutes)


def _range(hass: HomeAssistant, prices: Floats) -> dict[str, str]:
    ends = dict.fromkeys(_price(hass, price) for price in (prices.min(), prices.max()))
    return {"prices": f"{' … '.join(ends)} {hass.config.currency}/kWh"}


def _price(hass: HomeAssistant, price: float) -> str:
    return figure(hass, round(price, 4) + 0.0, ".4f")


def _beside_the_table(hass: HomeAssistant, term: Term, pricing: Pricing) -> Iterator[str]:
    name = plain(term.name)
    if term.effect is Effect.UNBILLED:
        prices = pricing.summed([term], Effect.UNBILLED).price
        yield phrase(hass, "bill_unbilled", name=name, **_range(hass, prices))
    if term.quota is not None:
        beyond = pricing.priced(term.direction, [term]).price
        changed = beyond != pricing.priced(term.direction).price
        key = "bill_beyond_day" if term.quota.per_day else "bill_beyond_month"
        prices = beyond[changed] if changed.any() else beyond
        yield phrase(
            hass, key, name=name, energy=figure(hass, term.quota.kwh), **_range(hass, prices)
        )


def _table(hass: HomeAssistant, title: str, priced: Priced, timeline: Timeline) -> str:
    slots = [int(priced.price.argmin()), int(priced.price.argmax())]
    rows: dict[tuple[str, str], Floats] = {}
    for cause, amounts in priced.parts:
        if isinstance(cause, Term):
            row = cause.rule_id, plain(cause.name)
        else:
            row = cause, phrase(hass, f"bill_{cause}")
        rows[row] = rows.get(row, 0) + amounts[slots]
    times = [f"{dt_util.as_local(timeline.edge(slot)):%H:%M}" for slot in slots]
    heads = [
        phrase(hass, key, time=text)
        for key, text in zip(("bill_cheapest", "bill_dearest"), times, strict=True)
    ]
    key = "bill_estimated" if priced.estimated[slots].any() else "bill_tomorrow"
    lines = [[phrase(hass, key, title=title), *heads], [":--", "--:", "--:"]]
    for (cause, name), amounts in rows.items():
        # A rule that adds nothing at these times is shown too, so that this is seen.
        if np.abs(amounts).max() > NOTHING or cause not in ("surcharge", "fees", "tax"):
            lines.append([name, *(_price(hass, amount) for amount in amounts)])
    totals = (f"**{_price(hass, price)}**" for price in priced.price[slots])
    lines.append([f"**{hass.config.currency}/kWh**", *totals])
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
