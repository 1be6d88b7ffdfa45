"""What `slotwise.request` responds with. Keys may be added, but never changed."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from ..helpers.timeline import HOUR, Span
from ..loads.announcements import shortfall_of
from ..loads.controller import Controller
from ..loads.progress import Request
from ..planner import Cycle, Ev, Thermal
from .needs import need_of
from .quotes import quote


def describe_request(
    loads: Sequence[Controller[Any]], request: Request, now: datetime
) -> dict[str, Any]:
    """Describe each load, and at the top all of them together."""
    parts = {load.id: _describe_load(load, request, now) for load in loads}

    def known(key: str) -> list[Any]:
        return [part[key] for part in parts.values() if part[key] is not None]

    def total(key: str) -> float | None:
        return round(sum(known(key)), 4) if len(known(key)) == len(parts) else None

    return {
        "start": min(known("start"), default=None),
        "end": max(known("end"), default=None),
        "cost": total("cost"),
        "cost_now": total("cost_now"),
        "currency": loads[0].hass.config.currency,
        "loads": parts,
    }


def _describe_load(load: Controller[Any], request: Request, now: datetime) -> dict[str, Any]:
    data: dict[str, Any] = dict.fromkeys(("start", "end", "cost", "cost_now"))
    data |= {"name": load.name, "shortfall": shortfall_of(load)}
    if (schedule := load.schedule) is None:
        return data
    need, span = need_of(load), request.span
    if isinstance(need, Cycle):
        # A programme that cannot be on time runs late.
        span = Span(span.start, schedule.active_plan.timeline.end)
    elif isinstance(need, Thermal):
        lasts = timedelta(seconds=request.duration_s) if request.duration_s else HOUR
        span = Span(now, span.end + lasts)
    if runs := [run for run in schedule.runs if run.overlap(span)]:
        data["start"] = max(runs[0].start, span.start).isoformat()
        data["end"] = min(runs[-1].end, span.end).isoformat()
    offer = quote(schedule, span, max(load.draws_kw) if isinstance(need, Ev) else None)
    if offer is not None and schedule.active_plan.inputs.priced:
        data["cost"] = round(offer.cost, 4)
        # Heat that is given now would be gone by then, so there is nothing to compare.
        data["cost_now"] = None if isinstance(need, Thermal) else round(offer.cost_now, 4)
    return data
