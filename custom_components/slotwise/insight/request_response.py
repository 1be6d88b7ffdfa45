"""What `slotwise.request` responds with. Keys may be added, but never changed."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from ..loads.announcements import shortfall_of
from ..loads.controller import Controller
from ..loads.progress import Request
from .quotes import quote


def describe_request(
    loads: Sequence[Controller], request: Request, now: datetime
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


def _describe_load(load: Controller, request: Request, now: datetime) -> dict[str, Any]:
    data: dict[str, Any] = dict.fromkeys(("start", "end", "cost", "cost_now"))
    data |= {"name": load.name, "shortfall": shortfall_of(load)}
    if (schedule := load.schedule) is None:
        return data
    span, full_kw, comparable = load.quote_terms(request, now)
    if runs := [run for run in schedule.runs if run.overlap(span)]:
        data["start"] = max(runs[0].start, span.start).isoformat()
        data["end"] = min(runs[-1].end, span.end).isoformat()
    offer = quote(schedule, span, full_kw)
    if offer is not None and schedule.active_plan.inputs.priced:
        data["cost"] = round(offer.cost, 4)
        data["cost_now"] = round(offer.cost_now, 4) if comparable else None
    return data
