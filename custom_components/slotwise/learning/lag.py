"""The first-order lag that thermal models are built of."""

import numpy as np

from .samples import Floats


def lagged(values: Floats, hours: Floats | float, time_constant_h: Floats | float) -> Floats:
    """Pass each column through a first-order lag, starting settled; rows are steps in time."""
    lengths_h = np.broadcast_to(hours, len(values)).reshape(-1, *[1] * (values.ndim - 1))
    kept = np.exp(-lengths_h / np.maximum(time_constant_h, 1e-6))
    change: Floats = (1 - kept) * (values - values[0])
    # Each pass doubles how far back a row has looked, which spares a loop over the rows.
    span = 1
    while span < len(values) and kept[span:].max() > 1e-12:
        change[span:] += kept[span:] * change[:-span]
        kept[span:] *= kept[:-span]
        span *= 2
    change += values[0]
    return change
