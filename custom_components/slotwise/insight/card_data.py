"""What the card draws. `card/src/types.ts` describes the same shapes."""

from dataclasses import asdict
from datetime import datetime
from typing import Any

from homeassistant.const import STATE_ON, Platform
import numpy as np

from ..active_plan import ActivePlan
from ..const import CONF_READY_BY, CONF_TARGET_LEVEL
from ..grid.connection import country_of
from ..helpers.states import rounded
from ..helpers.timeline import Span
from ..loads.controller import Controller
from ..loads.facts import LoadFacts, PlanFacts
from ..loads.runner import Runner
from ..loads.status import Status
from ..loads.why import Why
from ..planner import Floats
from .history import DETAILS_KEPT_S, Trace
from .lookup import device_id_of, entity_id_of
from .reasons import deadline_of, explain, explain_run, explain_shortfall
from .tracker import Tracker

CONTROLS = {
    "status": Platform.SENSOR,
    "loaded": Platform.SWITCH,
    CONF_READY_BY: Platform.TIME,
    "mode": Platform.SELECT,
    CONF_TARGET_LEVEL: Platform.NUMBER,
    "temperature": Platform.NUMBER,
    "savings": Platform.SENSOR,
}


class CardData:
    """One axis for all series: the slots that are over, and then the plan's."""

    def __init__(self, tracker: Tracker, active_plan: ActivePlan, now: datetime) -> None:
        """Lay out the axis."""
        self._tracker = tracker
        self._active_plan = active_plan
        self._now = now
        self._coordinator = tracker.coordinator
        timeline = active_plan.timeline
        self._first = min(max(timeline.index(now), 0), timeline.slots)
        until = timeline.edge(self._first).timestamp()
        self._past = [
            slot
            for slot in tracker.history.slots
            if slot.watched_s and until - DETAILS_KEPT_S < slot.start and slot.end <= until
        ]

    def site(self) -> dict[str, Any]:
        """Describe the site."""
        active_plan = self._active_plan
        inputs = self._active_plan.inputs
        edge = self._active_plan.timeline.edge
        past = [
            {
                "start": slot.start,
                "end": slot.end,
                "price": rounded(slot.import_price, 5),
                "estimated": slot.estimated,
                "pv_kw": rounded(slot.mean_kw(slot.pv_kwh)),
                "grid_kw": rounded(
                    slot.mean_kw(slot.unmanaged_kwh + sum(t.kwh for t in slot.loads.values()))
                ),
            }
            for slot in self._past
        ]
        most_kw = active_plan.problem.site.most_import_kw.tolist()
        limits_kw = [rounded(kw) if np.isfinite(kw) else None for kw in most_kw]
        ahead = [
            {
                "start": edge(slot).timestamp(),
                "end": edge(slot + 1).timestamp(),
                "price": rounded(inputs.import_price[slot], 5) if inputs.priced else None,
                "estimated": bool(inputs.import_estimated[slot]),
                "pv_kw": rounded(inputs.pv_kw[slot]),
                "grid_kw": rounded(active_plan.plan.grid_kw[slot]),
                "limit_kw": limits_kw[slot],
            }
            for slot in range(self._first, active_plan.timeline.slots)
        ]
        hass = self._coordinator.hass
        entry_id = self._coordinator.entry.entry_id
        runners = self._coordinator.loads.runners
        watched = [key for key, runner in runners.items() if not runner.load.in_control]
        away_until = self._coordinator.loads.away_until
        away = away_until is not None and away_until > self._now
        return {
            "entry_id": entry_id,
            "entities": {
                "away_until": entity_id_of(hass, Platform.DATETIME, entry_id, "away_until"),
                "savings": entity_id_of(hass, Platform.SENSOR, entry_id, "savings"),
            },
            "away_until": away_until.timestamp() if away_until and away else None,
            "expected_saving": rounded(self._tracker.expected.of(active_plan, watched)),
            "unguarded_kw": active_plan.unguarded_kw(country_of(hass.config.country).usual_kw),
            "slots": past + ahead,
            "limit_kw": limits_kw[self._first],
            "cost": rounded(active_plan.cost_next_day(self._now)),
            "savings": rounded(self._tracker.savings.total),
            "control": self._coordinator.loads.control,
            "failed": self._coordinator.failed,
        }

    def load(self, runner: Runner) -> dict[str, Any]:
        """Describe a load."""
        load = runner.load
        now = self._now
        facts = runner.facts
        schedule = load.schedule
        override = load.progress.override
        traces = [slot.loads.get(load.id, Trace()) for slot in self._past]
        planned_kw = np.zeros(self._active_plan.timeline.slots)
        if schedule and schedule.plan and schedule.active_plan is self._active_plan:
            planned_kw = schedule.plan.schedule.power_kw
        past_kw = [slot.mean_kw(trace.kwh) for slot, trace in zip(self._past, traces, strict=True)]
        deadline = deadline_of(load, now)
        shortfall = explain_shortfall(load)
        return {
            "name": load.name,
            "kind": facts.icon or load.kind,
            "stores": load.balances_grid,
            "status": runner.status.value,
            "why": asdict(explain(runner, now)),
            # Another status can hide it.
            "shortfall": asdict(shortfall)
            if shortfall and runner.status is not Status.AT_RISK
            else None,
            "override": override and {"on": override.on, "until": override.until.timestamp()},
            "deadline": deadline and deadline.timestamp(),
            "running": load.running,
            "stoppable": load.running and load.sheddable and not load.balances_grid,
            "mode": load.mode.value,
            "skippable": facts.skippable,
            "skipped": load.progress.skipped_until is not None,
            "run_now_counts": facts.run_now_counts,
            "target_pct": facts.target_pct,
            "ideal": facts.ideal and asdict(facts.ideal),
            "switchable": load.in_control or not load.actuators,
            "cost": rounded(schedule.cost_next_day(now) if schedule else None),
            "savings": rounded(self._tracker.savings.accounts[load.id].total),
            "power_kw": self._series(past_kw, planned_kw),
            "runs": self._runs(load),
            "curve": self._curve(facts, load.planned(), traces),
            **self._controls(load, facts),
        }

    def _series(self, past: list[Any], planned: Floats | None) -> list[float | None]:
        slots = self._active_plan.timeline.slots
        known = planned is not None and len(planned) == slots
        ahead = planned.tolist() if planned is not None and known else [None] * slots
        return [rounded(value) for value in past + ahead[self._first :]]

    def _runs(self, load: Controller) -> list[dict[str, Any]]:
        """List what was seen, and then what is planned. An end of None is now."""
        now = self._now
        schedule = load.schedule
        runs = [
            {
                "start": run.start,
                "end": None if run.open else run.end,
                "planned": False,
                "why": asdict(run.why),
            }
            for run in self._tracker.history.seen.of(load.id)
        ]
        for run in schedule.runs if schedule else ():
            if schedule and (run.start > now or (run.end > now and load.progress.level)):
                why = explain_run(load, schedule, Span(max(run.start, now), run.end))
                start, end = (moment.timestamp() for moment in run)
                runs.append({"start": start, "end": end, "planned": True, "why": asdict(why)})
        for run in schedule.foreseen if schedule else ():
            start, end = (moment.timestamp() for moment in run)
            why = Why.of("foreseen", end_at=run.end)
            stretch = {"start": start, "end": end, "planned": True, "expected": True}
            runs.append(stretch | {"why": asdict(why)})
        return runs

    def _curve(
        self, facts: LoadFacts, planned: PlanFacts, traces: list[Trace]
    ) -> dict[str, Any] | None:
        """Describe the temperature or the charge, at the end of each slot."""
        past_c = [t.temperature_c for t in traces]
        past_pct = [t.soc_pct for t in traces]
        if facts.band_c is not None:
            holds = planned.banded
            return {
                "unit": "c",
                "now": rounded(facts.temperature_c),
                "values": self._series(past_c, planned.temperatures_c),
                "band": list(facts.band_c),
                "banded": [trace.banded for trace in traces]
                + ([] if holds is None else holds[self._first :].tolist()),
            }
        now_pct = facts.soc_pct
        if now_pct is None and all(value is None for value in past_pct):
            return None
        values = self._series(past_pct, planned.soc_pct)
        return {"unit": "pct", "now": rounded(now_pct), "values": values}

    def _controls(self, load: Controller, facts: LoadFacts) -> dict[str, Any]:
        hass = self._coordinator.hass
        # A disabled entity has no state, and could not be called.
        states = {
            key: state
            for key, platform in CONTROLS.items()
            if (state := hass.states.get(entity_id_of(hass, platform, load.id, key) or ""))
        }
        return {
            "device_id": device_id_of(self._coordinator, load.id),
            "entities": {key: state.entity_id for key, state in states.items()},
            "loaded": "loaded" in states and states["loaded"].state == STATE_ON,
            "ready_by": None if facts.ready_by is None else facts.ready_by.isoformat(),
        }
