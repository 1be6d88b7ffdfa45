"""Learn a load's phase from what the phases' sensors do when it switches."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import product
from typing import NamedTuple

import numpy as np

from ..helpers.wiring import ALL_PHASES, Wiring

# A smaller step could be lost in the rest of the house.
STEP_KW = 0.5
# A meter may show a step this long before the device does, or after.
LEADS_BY = timedelta(seconds=15)
LAGS_BY = timedelta(seconds=30)
# Each phase has to be within this share of the smallest step.
MATCH_SHARE = 0.25
# A load without a meter may draw another power than its rating.
PLAUSIBLE_SCALES = (0.5, 1.5)
MOST_AT_ONCE = 3
# One match may be a kettle. The evidence is capped, so that a plug that was moved is noticed.
SURE_VOTES = 2
MOST_VOTES = 3


@dataclass
class Evidence:
    """What speaks for a load's phase. This record is a stored format."""

    phase: str
    votes: int = 0


class Reading(NamedTuple):
    """The phases and the loads at one moment."""

    at: datetime
    phases_kw: Sequence[float]
    loads_kw: Mapping[str, float]


class PhaseLearner:
    """The comparison of the readings before and after each step of the loads."""

    def __init__(self, wiring: Wiring, evidence: dict[str, Evidence]) -> None:
        """Go on from the stored evidence."""
        self._evidence = evidence
        self._shapes = {
            phase: np.array([*wiring.shares(phase).values()])
            for phase in (*wiring.guarded_phases, ALL_PHASES)
        }
        self._recent: deque[Reading] = deque()
        self._settled: Reading | None = None
        # The reading before a step, and when the step was seen.
        self._step: tuple[Reading, datetime] | None = None

    def phase(self, load_id: str) -> str | None:
        """Return a load's phase, once that is sure."""
        evidence = self._evidence.get(load_id)
        sure = evidence is not None and evidence.votes >= SURE_VOTES
        return evidence.phase if evidence and sure and evidence.phase in self._shapes else None

    def note(self, reading: Reading, known: Mapping[str, str]) -> None:
        """Take a reading. The `known` loads have nothing to be learned now."""
        recent = self._recent
        while len(recent) > 1 and recent[1].at <= reading.at - LEADS_BY:
            recent.popleft()
        self._settled = self._settled or reading
        if self._step is None and recent and _steps_kw(self._settled, reading):
            self._step = recent[0], reading.at
        elif self._step is not None and reading.at >= self._step[1] + LAGS_BY:
            self._compare(self._step[0], reading, known)
            self._step = None
            self._settled = reading
            recent.clear()
        recent.append(reading)

    def _compare(self, before: Reading, after: Reading, known: Mapping[str, str]) -> None:
        steps_kw = _steps_kw(before, after)
        if not 0 < len(steps_kw) <= MOST_AT_ONCE:
            return
        moved_kw = np.subtract(after.phases_kw, before.phases_kw)
        choices = [[known[key]] if key in known else [*self._shapes] for key in steps_kw]
        fitting = [
            phases
            for phases in product(*choices)
            if self._explains(phases, [*steps_kw.values()], moved_kw)
        ]
        for index, load_id in enumerate(steps_kw):
            candidates = {phases[index] for phases in fitting}
            if len(candidates) == 1 and load_id not in known:
                self._vote(load_id, candidates.pop())

    def _explains(self, phases: Sequence[str], steps_kw: list[float], moved_kw: np.ndarray) -> bool:
        expected_kw = np.array(steps_kw) @ np.array([self._shapes[phase] for phase in phases])
        scale = 1.0
        if len(phases) == 1:
            best = expected_kw @ moved_kw / (expected_kw @ expected_kw)
            scale = float(np.clip(best, *PLAUSIBLE_SCALES))
        tolerance_kw = MATCH_SHARE * scale * min(map(abs, steps_kw))
        return bool(np.abs(moved_kw - scale * expected_kw).max() <= tolerance_kw)

    def _vote(self, load_id: str, phase: str) -> None:
        evidence = self._evidence.setdefault(load_id, Evidence(phase))
        if evidence.phase == phase:
            evidence.votes = min(evidence.votes + 1, MOST_VOTES)
        elif evidence.votes > 1:
            evidence.votes = 1
        else:
            self._evidence[load_id] = Evidence(phase, 1)


def _steps_kw(before: Reading, after: Reading) -> dict[str, float]:
    changes_kw = {key: kw - before.loads_kw.get(key, 0) for key, kw in after.loads_kw.items()}
    return {key: kw for key, kw in changes_kw.items() if abs(kw) >= STEP_KW}
