"""How far a modulating unit's room may be moved from where the unit would hold it."""

import numpy as np

from ...learning.response import Response
from ...learning.room_model import RoomFit
from ...learning.samples import STEP_H, Floats

# The most that a model may be wrong six hours ahead, for each reach in kelvin.
REACH_FOR_ERROR_C = ((0.3, 1.5), (0.6, 1.0), (1.0, 0.5))
# Until the unit's answer to a few shifts has been seen.
UNTRIED_REACH_K = 1.0
LEAST_CHANGES = 6
UNMETERED_REACH_K = 0.5
UNMETERED_DAYS = 2
STEADY_WITHIN_K = 1.0


def metered_reach_k(fit: RoomFit | None, response: Response) -> float:
    """Go by how well the model predicts."""
    if fit is None or fit.error_c is None:
        return 0
    error_c = fit.error_c
    reach_k = next((reach for most_c, reach in REACH_FOR_ERROR_C if error_c <= most_c), 0)
    return reach_k if response.changes >= LEAST_CHANGES else min(reach_k, UNTRIED_REACH_K)


def unmetered_reach_k(temperature_c: Floats) -> float:
    """No model can be checked, so allow little, and only once the unit has held the room."""
    known_c = temperature_c[np.isfinite(temperature_c)]
    if len(known_c) * STEP_H < UNMETERED_DAYS * 23:
        return 0
    return UNMETERED_REACH_K if known_c.std() <= STEADY_WITHIN_K else 0
