"""How a modulating heat pump's efficiency depends on its load and on the outside temperature."""

from dataclasses import dataclass, replace

import numpy as np

from .room_history import FitData
from .room_model import RoomFit
from .samples import STEP_H, Floats, Samples

# Below this share of its full heat it cycles, and gets no more efficient.
LOWEST_SHARE = 0.3
RATED_AT_C = 7
AHEAD_STEPS = 12
# How far real units lie from the typical figures, and how far at most.
DROP_SPREAD = 0.08
PLAUSIBLE_DROP = (0.1, 0.45)
PER_K_SPREAD = 0.006
PLAUSIBLE_PER_K = (-0.015, 0.02)
# No sensor tells more than this, however well a model fits.
LEAST_NOISE_C = 0.05


@dataclass(frozen=True, kw_only=True)
class PartLoad:
    """A unit's efficiency, against that at full load and on the typical curve of the weather."""

    # The share of its efficiency that it loses between its lowest and its full load.
    drop: float = 0.25
    # What it gains for each kelvin outside, beyond what is typical.
    per_k: float = 0.0

    @property
    def _slope(self) -> float:
        return self.drop / (1 - self.drop) / (1 - LOWEST_SHARE)

    def power_share(self, heat_share: Floats) -> Floats:
        """Return the share of its full power that gives a share of its full heat."""
        return heat_share / (1 + self._slope * (1 - np.clip(heat_share, LOWEST_SHARE, 1)))

    def planned_power_share(self, heat_share: float) -> float:
        """Return the same as if it never cycled, so that a plan has a reason to run steadily."""
        return heat_share / (1 + self._slope * (1 - heat_share))

    def heat_share(self, power_share: Floats) -> Floats:
        """Undo `power_share`."""
        slope = self._slope
        modulated = power_share * (1 + slope) / (1 + slope * power_share)
        cycling = power_share * (1 + slope * (1 - LOWEST_SHARE))
        return np.where(power_share > 1, power_share, np.minimum(modulated, cycling))

    def power_factor(self, outdoor_c: Floats) -> Floats:
        """Return by how much the weather scales its power, beyond what is typical."""
        return np.exp(-self.per_k * np.clip(outdoor_c - RATED_AT_C, -25, 10))


def learn_part_load(
    samples: Samples, power_share: Floats, column: int, fit: RoomFit, current: PartLoad
) -> PartLoad:
    """Find the efficiency that best explains the room's temperature.

    `samples` hold the heat that `current` makes of `power_share`. With no heat meter the evidence
    is weak, so the result stays near the typical figures unless the history is clear.
    """
    history = FitData(samples)
    starts = history.starts(AHEAD_STEPS, 0, history.steps)[::AHEAD_STEPS]
    if len(starts) < 16:
        return current
    decay = np.exp(-AHEAD_STEPS * STEP_H / fit.time_constant_h)

    def changes(values: Floats) -> Floats:
        return np.asarray(values[starts + AHEAD_STEPS] - decay * values[starts])

    def heat(part_load: PartLoad) -> Floats:
        shares = np.nan_to_num(power_share) / part_load.power_factor(history.outdoor_c)
        return part_load.heat_share(shares)

    def response(scale: Floats | float) -> Floats:
        input_kw = history.input_kw.copy()
        input_kw[:, column] *= scale
        return changes(fit.respond(history.hours, history.outdoor_c, history.sun, input_kw))

    present = response(1)
    per_heat = 1 / np.maximum(heat(current), 1e-9)
    columns = np.column_stack(
        [
            response(heat(replace(current, drop=current.drop + DROP_SPREAD)) * per_heat) - present,
            response(heat(replace(current, per_k=current.per_k + PER_K_SPREAD)) * per_heat)
            - present,
            # These take up what a new fit of the room would.
            response(2) - present,
            np.ones(len(starts)),
            history.outdoor_c[starts] - history.outdoor_c[starts].mean(),
        ]
    )
    errors_c = changes(history.end_c) - present
    noise_c = max(float(errors_c.std()), LEAST_NOISE_C)
    typical = PartLoad()
    to_typical = [
        (typical.drop - current.drop) / DROP_SPREAD,
        (typical.per_k - current.per_k) / PER_K_SPREAD,
    ]
    found = np.linalg.lstsq(
        np.vstack([columns / noise_c, np.eye(2, columns.shape[1])]),
        np.append(errors_c / noise_c, to_typical),
    )[0]
    return PartLoad(
        drop=round(float(np.clip(current.drop + found[0] * DROP_SPREAD, *PLAUSIBLE_DROP)), 3),
        per_k=round(float(np.clip(current.per_k + found[1] * PER_K_SPREAD, *PLAUSIBLE_PER_K)), 4),
    )
