"""How far a modulating unit's room may be moved from where the unit would hold it."""

import numpy as np

from ...learning.response import Response
from ...learning.room_model import RoomFit
from ...learning.samples import STEP_H, Floats

# The most that a model may be wrong six hours ahead, for each reach in kelvin.
REACH_FOR_ERROR_C = ((0.6, 1.0), (1.0, 0.5))
# Until the unit's answer to a few shifts has been seen.
UNTRIED_REACH_K = 0.5
LEAST_CHANGES = 3
# Without a model, once the unit has held the room steady for some days. A model can only be
# learned from a room that moves.
FIRST_REACH_K = 0.5
FIRST_DAYS = 2
STEADY_WITHIN_K = 1.0


def reach_k(fit: RoomFit | None, response: Response, recent_c: Floats) -> float:
    """Go by how well the model predicts, or else by the last days' temperatures."""
    if fit is None or (error_c := fit.error_c) is None:
        known_c = recent_c[np.isfinite(recent_c)]
        long_enough = len(known_c) * STEP_H >= FIRST_DAYS * 20
        return FIRST_REACH_K if long_enough and known_c.std() <= STEADY_WITHIN_K else 0
    earned_k = next((reach for most_c, reach in REACH_FOR_ERROR_C if error_c <= most_c), 0)
    return earned_k if response.changes >= LEAST_CHANGES else min(earned_k, UNTRIED_REACH_K)
