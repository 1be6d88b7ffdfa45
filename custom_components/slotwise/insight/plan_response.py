"""The plan as `slotwise.get_plan` gives it. Keys may be added, but never changed."""

from datetime import datetime
from typing import Any

import numpy as np

from ..active_plan import ActivePlan
from ..coordinator import Coordinator
from ..helpers.timeline import Span
from ..loads.announcements import shortfall_of
from ..loads.runner import Runner
from ..planner import Floats


def describe_plan(
    coordinator: Coordinator, active_plan: ActivePlan, now: datetime
) -> dict[str, Any]:
    """Describe the slots from the running one on."""
    timeline = active_plan.timeline
    inputs = active_plan.inputs
    first = min(max(timeline.index(now), 0), timeline.slots)
    unknown = [None] * (timeline.slots - first)
    columns = {
        "import_price": _listed(inputs.import_price[first:], 6) if inputs.priced else unknown,
        "export_price": _listed(inputs.export_price[first:], 6),
        "estimated": inputs.estimated[first:].tolist(),
        "pv_kw": _listed(inputs.pv_kw[first:], 3),
        "grid_kw": _listed(active_plan.plan.grid_kw[first:], 3),
        "curtailed_kw": _listed(active_plan.plan.curtailed_kw[first:], 3),
    }
    return {
        "planned_at": timeline.now.isoformat(),
        "currency": coordinator.hass.config.currency,
        "peak_cost": round(active_plan.plan.peak_cost, 4),
        "slots": [
            _times(Span(timeline.edge(slot), timeline.edge(slot + 1)))
            | {key: values[slot - first] for key, values in columns.items()}
            for slot in range(first, timeline.slots)
        ],
        "loads": {
            load_id: _describe_load(runner, active_plan, first, now)
            for load_id, runner in coordinator.loads.runners.items()
        },
    }


def _describe_load(
    runner: Runner, active_plan: ActivePlan, first: int, now: datetime
) -> dict[str, Any]:
    load = runner.load
    timeline = active_plan.timeline
    plan = active_plan.plan.loads.get(load.id)
    cost = timeline.total(plan.cost, Span(now, timeline.end)) if plan else 0.0
    data = {
        "name": load.name,
        "kind": load.kind,
        "status": runner.status.value,
        "reason": runner.reason.value,
        "power_kw": _listed(
            (plan.schedule.power_kw if plan else np.zeros(timeline.slots))[first:], 3
        ),
        "runs": [
            _times(run) for run in (load.schedule.runs if load.schedule else ()) if run.end > now
        ],
        "cost": round(cost, 4) if active_plan.inputs.priced else None,
        "shortfall": shortfall_of(load),
    }
    planned = load.planned()
    if planned.temperatures_c is not None:
        data["temperature_c"] = _listed(planned.temperatures_c[first:], 2)
    for key, values in planned.columns.items():
        data[key] = values[first:]
    return data


def _times(span: Span) -> dict[str, Any]:
    return {"start": span.start.isoformat(), "end": span.end.isoformat()}


def _listed(values: Floats, digits: int) -> list[Any]:
    return list((values.round(digits) + 0.0).tolist())
