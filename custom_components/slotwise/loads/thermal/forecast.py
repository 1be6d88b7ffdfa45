"""Put a room's model into the planner's terms: one time constant, and a known disturbance."""

from typing import Any

import numpy as np

from ...active_plan import LoadSchedule
from ...helpers.timeline import Timeline
from ...learning.room_history import predict_c
from ...learning.room_model import RoomFit
from ...learning.samples import STEP_H, Samples
from ...planner import Floats, Site
from .equipment import Equipment
from .physics import output_factors
from .sample_log import STEP_S

# The last plan's heating is smoothed over this, so that its on and off leave no trace.
SMOOTHED_H = 3
LEAD_WITHIN_H = 2


class RoomForecast:
    """The full model predicts the last plan; the planner's simple one only the difference.

    Heat that takes time to arrive is planned for the temperature that much later.
    """

    def __init__(self, fit: RoomFit, equipment: Equipment) -> None:
        """Match the simple model to the full one."""
        self.fit = fit
        self._equipment = equipment
        self._delay_h = 0.0
        self.time_constant_h = fit.time_constant_h
        self._lifts_c = fit.slow[:-1]
        if fit.error_c is not None:
            used = [bool(column.any()) for column in equipment.source_kw.T]
            self._delay_h, self.time_constant_h, self._lifts_c = fit.simplified(used)
        self._rates = [
            float(fit.step_response(row_kw, 2)[-1]) / 2 for row_kw in equipment.source_kw
        ]
        self._leads_k = [self._lead_k(row_kw) for row_kw in equipment.source_kw]
        self.delay_slots = 0
        # The temperatures that no decision can change any more.
        self.settled_c: Floats = np.zeros(0)

    def _lead_k(self, input_kw: Floats) -> float:
        full_k = np.abs(self.fit.step_response(input_kw, LEAD_WITHIN_H))
        hours = STEP_H * np.arange(1, len(full_k) + 1)
        simple_k = abs(input_kw @ self._lifts_c) * -np.expm1(-hours / self.time_constant_h)
        return max(float((full_k - simple_k).max()), 0)

    def lead_k(self, level: int) -> float:
        """Return how far the air runs ahead of the planned temperature while a mode is on."""
        return self._leads_k[level]

    def k_per_h(self, level: int) -> float:
        """Return by how much a mode moves the temperature in each of its first two hours."""
        return self._rates[level]

    def slow_k_per_h(self, level: int) -> float:
        """Return the same for the building as a whole, as the planner has it."""
        return float(self._equipment.source_kw[level] @ self._lifts_c) / self.time_constant_h

    @property
    def kw_per_k(self) -> float:
        """The least power that holds the room one kelvin further from the outside."""
        used = self._equipment.source_kw.any(axis=0)
        return 1 / max(float(np.abs(self._lifts_c)[used].max()), 1e-3)

    def for_planner(
        self,
        timeline: Timeline,
        site: Site,
        sun: Floats,
        past: Samples,
        last: LoadSchedule | None,
        measured_c: float,
    ) -> dict[str, Any]:
        """Return the physical fields of a Thermal."""
        delay = round(self._delay_h / site.slot_hours)
        self.delay_slots = delay
        input_kw = self._last_plan_kw(timeline, site, last) * output_factors(site.outdoor_c)
        ahead = np.pad(
            np.column_stack([site.hours, site.outdoor_c, sun, input_kw]),
            ((0, delay), (0, 0)),
            "edge",
        )
        running_h = timeline.now.timestamp() % STEP_S / 3600
        expected_c = np.append(measured_c, predict_c(self.fit, past, running_h, measured_c, ahead))
        self.settled_c = expected_c[1 : delay + 1]
        expected_c = expected_c[delay:]
        inertia = np.exp(-site.hours / self.time_constant_h)
        simple_c = inertia * expected_c[:-1] + (1 - inertia) * (
            site.outdoor_c + input_kw @ self._lifts_c
        )
        return {
            "time_constant_h": self.time_constant_h,
            "modes": self._equipment.modes(self._lifts_c, site.outdoor_c),
            "initial_c": float(expected_c[0]),
            "draw_c": tuple((simple_c - expected_c[1:]).round(5).tolist()),
        }

    def _last_plan_kw(self, timeline: Timeline, site: Site, last: LoadSchedule | None) -> Floats:
        if last is None or last.plan is None:
            return np.zeros((site.slots, self._equipment.source_kw.shape[1]))
        edges_s = timeline.edges_s
        before_s = last.active_plan.timeline.edges_s
        energy = np.cumsum(
            self._equipment.source_kw[last.plan.schedule.levels] * np.diff(before_s)[:, None],
            axis=0,
        )
        half_s = SMOOTHED_H * 1800
        starts_s, ends_s = np.clip(
            [edges_s[:-1] - half_s, edges_s[1:] + half_s], before_s[0], before_s[-1]
        )
        sums = [
            np.diff(np.interp([starts_s, ends_s], before_s, np.append(0, column)), axis=0)[0]
            for column in energy.T
        ]
        smoothed_kw: Floats = np.array(sums).T / np.maximum(ends_s - starts_s, 1)[:, None]
        return smoothed_kw
