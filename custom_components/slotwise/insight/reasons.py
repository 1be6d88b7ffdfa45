"""Why a load is on or waiting, with the figures from the plan that show it."""

from datetime import datetime

from homeassistant.util import dt as dt_util

from ..active_plan import LoadSchedule
from ..helpers.timeline import DAY, MINUTE, Span
from ..loads.announcements import LIMITS
from ..loads.controller import Controller
from ..loads.runner import Runner
from ..loads.status import Reason, Status
from ..loads.why import Why
from .quotes import quote

# A difference in price that would not show in three decimals is none.
NOTICEABLE_PRICE = 0.001
# A run is called cheap when it is this much below the day's average.
CHEAP_SHARE = 0.05
CHOSEN = (
    Reason.CHEAP_PRICE,
    Reason.SOLAR_SURPLUS,
    Reason.COMFORT,
    Reason.PREHEATING,
    Reason.SAVED_FOR_LATER,
    Reason.HIGH_PRICE,
)


def explain(runner: Runner, now: datetime) -> Why:
    """Give the reason for a load's status; where there are no figures, its plain name."""
    load = runner.load
    reason = runner.reason
    why = None
    override = load.progress.override
    schedule = load.schedule
    if runner.status is Status.OVERRIDDEN and reason in LIMITS:
        why = Why(reason.value)
    elif runner.status is Status.OVERRIDDEN and override:
        why = Why.of(reason.value, until_at=override.until)
    elif runner.status is Status.AT_RISK:
        why = explain_shortfall(load)
    elif schedule is not None and runner.status is Status.RUNNING:
        why = _running(load, schedule, reason, now)
    elif schedule is not None and runner.status is Status.WAITING:
        why = _waiting(load, schedule, reason, now)
    return why or Why(reason.value)


def explain_shortfall(load: Controller) -> Why | None:
    """Say what the plan cannot meet, by how much and when."""
    if load.schedule is None or not load.shortfalls:
        return None
    first = load.shortfalls[0]
    due = load.schedule.active_plan.timeline.edge(first.due)
    if first.reason in (Reason.TOO_COLD, Reason.TOO_WARM):
        return Why.of(first.reason, due_at=due, **_band(load))
    if first.reason in (Reason.RUN_TIME, Reason.ENERGY, Reason.LATE, Reason.RUNS):
        return Why.of(first.reason, due_at=due, amount=first.amount)
    return Why(first.reason)


def _band(load: Controller) -> dict[str, float]:
    band_c = load.facts(dt_util.utcnow()).band_c
    return {} if band_c is None else {"low_c": band_c[0], "high_c": band_c[1]}


def deadline_of(load: Controller, moment: datetime) -> datetime | None:
    """Return when the work that is open at a moment, or comes next, has to be done."""
    if load.schedule is None:
        return None
    timeline = load.schedule.active_plan.timeline
    # One at the horizon is only where the plan stops.
    ahead = [
        end for end in load.planned().due_slots if timeline.index(moment) < end < timeline.slots
    ]
    return timeline.edge(min(ahead)) if ahead else None


def _running(load: Controller, schedule: LoadSchedule, reason: Reason, now: datetime) -> Why | None:
    if reason is Reason.PROGRAMME and (minutes := load.facts(now).remaining):
        run = next((run for run in schedule.runs if run.holds(now)), None)
        end = now + minutes * MINUTE
        return Why.of("programme", end_at=min(end, run.end) if run else end)
    if reason is Reason.MINIMUM_LEVEL and (min_pct := load.facts(now).min_soc_pct):
        return Why.of("minimum_level", level_pct=min_pct)
    run = next((run for run in schedule.runs if run.holds(now)), None)
    # The measured sun, or a car, may have led to something else than was planned.
    as_planned = load.progress.level == schedule.level_at(now)
    if run is None or reason not in CHOSEN or not as_planned:
        return None
    return explain_run(load, schedule, Span(now, run.end))


def explain_run(load: Controller, schedule: LoadSchedule, run: Span) -> Why:
    """Say why the plan has a load on in this stretch."""
    active_plan = schedule.active_plan
    override = load.progress.override
    timeline = active_plan.timeline
    inputs = active_plan.inputs
    if override and run.start < override.until:
        return Why.of("held_on" if override.on else "held_off", until_at=override.until)
    slot = max(timeline.index(run.start), 0)
    slots = slice(slot, max(timeline.next_index(run.end), slot + 1))
    prices = inputs.import_price if schedule.own_prices is None else schedule.own_prices
    price = float(prices[slots].mean())
    average = float(prices[: DAY // timeline.slot].mean())
    planned = load.planned()
    if planned.explain_run is not None:
        return planned.explain_run(run)
    if schedule.on_surplus(run.start):
        spare_kw = -active_plan.problem.site.unmanaged_kw[slots].mean()
        return Why.of("solar_surplus", end_at=run.end, spare_kw=max(spare_kw, 0))
    cheap = inputs.priced and price < average - max(CHEAP_SHARE * abs(average), NOTICEABLE_PRICE)
    if (holds := planned.banded) is not None:
        if not holds[slot] and holds[slot:].any():
            due = timeline.edge(slot + int(holds[slot:].argmax()))
            key = "preheating_cheaply" if cheap else "preheating"
            return Why.of(key, due_at=due, run_price=price, **_band(load))
        if holds[slot] and not cheap:
            return Why.of("comfort", end_at=run.end, **_band(load))
    if cheap:
        return Why.of("cheap_price", end_at=run.end, run_price=price, average_price=average)
    if due_at := deadline_of(load, run.start):
        return Why.of("deadline", end_at=run.end, due_at=due_at)
    return Why.of("on", end_at=run.end)


def _waiting(load: Controller, schedule: LoadSchedule, reason: Reason, now: datetime) -> Why | None:
    site = schedule.active_plan.problem.site
    if reason is Reason.GRID_LIMIT and load.limit is not None:
        site_kw = load.limit.site_kw
        return Why.of("grid_limit", limit_kw=site_kw) if site_kw else None
    if (run := next((run for run in schedule.runs if run.start > now), None)) is None:
        return None
    if reason is Reason.OTHER_LOAD and (leader := load.planned().leader):
        return Why.of("other_load", other=leader, start_at=run.start)
    if reason is Reason.SOLAR_LATER:
        spare_kw = -site.unmanaged_kw[schedule.active_plan.timeline.index(run.start)]
        return Why.of("solar_later", start_at=run.start, spare_kw=max(spare_kw, 0))
    if reason in (Reason.WINDOW_CLOSED, Reason.NOT_NEEDED_YET):
        return Why.of(reason.value, start_at=run.start)
    return _better_later(schedule, run, now) if reason is Reason.BETTER_LATER else None


def _better_later(schedule: LoadSchedule, run: Span, now: datetime) -> Why:
    """Compare the next run with the same run begun now."""
    active_plan = schedule.active_plan
    offer = quote(schedule, run)
    if offer is None or not active_plan.inputs.priced:
        return Why.of("planned", start_at=run.start)
    later = offer.cost / offer.energy_kwh
    sooner = offer.cost_now / offer.energy_kwh
    if later < sooner - NOTICEABLE_PRICE:
        return Why.of("better_later", start_at=run.start, run_price=later, now_price=sooner)
    timeline = active_plan.timeline
    slot = timeline.index(now)
    grid_kw = active_plan.plan.grid_kw[slot : slot + (run.end - run.start) // timeline.slot]
    grid_kw = grid_kw[: timeline.index(run.start) - slot]
    limits_kw = active_plan.problem.site.most_import_kw[slot : slot + len(grid_kw)]
    if (passed := grid_kw + schedule.power_at(run.start) > limits_kw).any():
        return Why.of("no_room", start_at=run.start, limit_kw=float(limits_kw[passed][0]))
    same = later < sooner + NOTICEABLE_PRICE
    return Why.of("no_cheaper" if same else "fits_later", start_at=run.start)
