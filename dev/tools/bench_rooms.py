"""Predict measured buildings six hours ahead, beside an ARX model and assuming no change."""

import argparse
import csv
from dataclasses import replace
from pathlib import Path
import sys
from typing import NamedTuple

import numpy as np

from custom_components.slotwise.learning.room_fit import learn_room
from custom_components.slotwise.learning.room_history import JUDGED_STEPS, predict_c
from custom_components.slotwise.learning.room_model import RoomFit
from custom_components.slotwise.learning.samples import STEP_H, Floats
from custom_components.slotwise.loads.thermal.physics import default_fit
from custom_components.slotwise.loads.thermal.sample_log import KEPT_STEPS
from custom_components.slotwise.loads.thermal.settings import RoomSettings, UnitSettings
from dev.simulation.host import SHARED

from .measured_building import MeasuredBuilding, read_building

FIRST_DAYS = 7
ARX_ORDERS = (1, 2, 4, 8, 16)
# Stands in for the floor area that a householder would enter.
KW_PER_M2 = 0.07


class Score(NamedTuple):
    """RMS errors, and the share of the predictions that a learned model made."""

    product_c: float
    arx_c: float
    arx_order: int
    unchanged_c: float
    learned_share: float


def arx_c(rows: Floats, fitted: range, starts: np.ndarray, order: int, ahead: int) -> Floats:
    """Fit each temperature to those before it and the inputs, and run that on from `starts`."""

    def terms(before_c: list[Floats], at: np.ndarray) -> Floats:
        inputs = [rows[at - lag, 1:] for lag in range(order)]
        return np.column_stack([*before_c, *inputs, np.ones(len(at))])

    at = np.array(fitted[order:])
    known = terms([rows[at - 1 - lag, 0] for lag in range(order)], at)
    weights = np.linalg.lstsq(known, rows[at, 0])[0]
    latest_c: list[Floats] = [rows[starts - lag, 0] for lag in range(order)]
    for step in range(1, ahead + 1):
        latest_c = [terms(latest_c, starts + step) @ weights, *latest_c[:-1]]
    return latest_c[0]


def product_c(building: MeasuredBuilding, fit: RoomFit, start: int) -> float:
    """Predict from the middle of a row, knowing the later heating and weather."""
    steps = building.steps
    first = max(start + 1 - KEPT_STEPS // steps, 0)
    past = building.samples(first, start + 1)
    now = len(past.sun) - steps // 2
    columns = ("temperature_c", "outdoor_c", "sun", "input_kw")
    past = replace(past, **{name: getattr(past, name)[:now] for name in columns})
    later = building.samples(start, start + 1 + JUDGED_STEPS // steps)
    hours = np.full(len(later.sun), STEP_H)
    ahead = np.column_stack([hours, later.outdoor_c, later.sun, later.input_kw])
    ahead = ahead[steps - steps // 2 :][:JUDGED_STEPS]
    return float(predict_c(fit, past, STEP_H, building.rows[start, 0], ahead)[-1])


def score(building: MeasuredBuilding, refit_h: int, area_m2: float | None = None) -> Score:
    """Predict from every hour after the first week, with models fitted to what came before."""
    rows = building.rows
    hour = round(1 / STEP_H) // building.steps
    ahead = JUDGED_STEPS // building.steps
    if len(rows) < (FIRST_DAYS + 1) * 24 * hour:
        raise ValueError(f"it covers less than the {FIRST_DAYS + 1} days that are needed")
    power_kw = float(rows[:, 2].max()) or 1
    units = (UnitSettings(type="heater", power_kw=power_kw),)
    area_m2 = area_m2 or power_kw / KW_PER_M2
    default = default_fit(RoomSettings(units=units, area_m2=area_m2))
    fit = None
    errors_c = []
    learned = []
    for end in range(FIRST_DAYS * 24 * hour, len(rows) - ahead, refit_h * hour):
        fitted = range(max(end - KEPT_STEPS // building.steps, 0), end)
        samples = building.samples(fitted.start, end)
        fit = learn_room(samples, default, fit, np.array([power_kw, 0, 0]))
        starts = np.arange(end, min(end + refit_h * hour, len(rows) - ahead), hour)
        predicted_c = [
            [product_c(building, fit or default, start) for start in starts],
            rows[starts, 0],
            *(arx_c(rows, fitted, starts, order, ahead) for order in ARX_ORDERS),
        ]
        errors_c.append(np.array(predicted_c) - rows[starts + ahead, 0])
        learned += [bool(fit and fit.error_c is not None)] * len(starts)
    ours_c, unchanged_c, *orders_c = np.sqrt(np.mean(np.hstack(errors_c) ** 2, axis=1)).tolist()
    best_c, order = min(zip(orders_c, ARX_ORDERS, strict=True))
    return Score(ours_c, best_c, order, unchanged_c, float(np.mean(learned)))


def main(arguments: list[str] | None = None) -> None:
    """Print a table with a row for each file."""
    parser = argparse.ArgumentParser(prog="scripts/bench-rooms", description=__doc__)
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE.csv",
        help="columns start, indoor_c, outdoor_c, heat_kw and, if known, irradiance_w_m2",
    )
    parser.add_argument("--refit-hours", type=int, default=6, help="default: 6, as in a home")
    parser.add_argument("--area", type=float, help="floor area in m²; default: 70 W of heat each")
    options = parser.parse_args(arguments)
    if options.refit_hours < 1:
        parser.error("--refit-hours must be at least 1")
    if options.area is not None and not 1 <= options.area <= 1e6:
        parser.error("--area must be from 1 to 1000000")
    folder = SHARED / "data" / "rooms"
    if not (paths := options.files or sorted(folder.glob("*.csv"))):
        parser.error(f"no files were given, and {folder} has none")
    print("| Building | Slotwise | ARX (order) | No change | Against the better | Learned |")
    print("|---|---|---|---|---|---|")
    for path in paths:
        try:
            found = score(read_building(path), options.refit_hours, options.area)
        except OSError as err:
            sys.exit(f"{path}: {err.strerror}")
        except UnicodeDecodeError, csv.Error:
            sys.exit(f"{path}: not a CSV file in UTF-8")
        except ValueError as err:
            sys.exit(f"{path}: {err}")
        ratio = max(found.product_c, 1e-3) / max(min(found.arx_c, found.unchanged_c), 1e-3)
        print(
            f"| `{path.stem}` | {found.product_c:.2f} | {found.arx_c:.2f} ({found.arx_order}) "
            f"| {found.unchanged_c:.2f} | {ratio - 1:+.0%} | {found.learned_share:.0%} |"
        )


if __name__ == "__main__":
    main()
