"""Run Slotwise in a simulated house on real prices, and compare it with baselines and hindsight."""

import argparse
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, time
from itertools import groupby
import json
import os
from pathlib import Path
import subprocess
import sys
from typing import Any
from zoneinfo import ZoneInfo

from tqdm import tqdm

from dev.simulation.days import DAY, QUARTER, DataError, Quarter, read_csv

ROOT = Path(__file__).parents[2]
DATA = ROOT.parent / "shared" / "data" / "odd_months_2023.csv"
ZONE = ZoneInfo("Europe/Berlin")
# A run needs a week of history before it, and forecasts after it.
DAYS_BEFORE = 8
DAYS_AFTER = 3
COUNTS = (
    "cut_cycles",
    "repeated_runs",
    "limit_breaches",
    "overloads",
    "overheated_rooms",
    "broken_orderings",
)
HINDSIGHTS = ("cost_hindsight", "cost_hindsight_with_reserve")


def first_days(
    rows: Mapping[datetime, Quarter], days: int, chosen: Sequence[date] = ()
) -> list[date]:
    """Return the chosen starts, or each month's earliest, or one before its clock change."""
    whole = {
        day
        for day in {start.date() for start in rows}
        if all(datetime.combine(day, time(), UTC) + n * QUARTER in rows for n in range(96))
    }
    fitting = sorted(
        day
        for day in whole
        if all(day + n * DAY in whole for n in range(-DAYS_BEFORE, days + DAYS_AFTER))
    )
    if not fitting:
        raise DataError(f"a run needs {DAYS_BEFORE + days + DAYS_AFTER} whole days (UTC) in a row")

    for day in chosen:
        if day not in fitting:
            raise DataError(
                f"a run from {day} needs the {DAYS_BEFORE} days before it, and "
                f"{days + DAYS_AFTER} from it on"
            )
    if chosen:
        return list(chosen)

    def changes(day: date) -> bool:
        first, last = (datetime.combine(day + n * DAY, time(8), ZONE) for n in (0, days))
        return first.utcoffset() != last.utcoffset()

    return [
        max(month, key=changes) for _, month in groupby(fitting, lambda day: (day.year, day.month))
    ]


def one_run(first_day: date, args: argparse.Namespace, progress: tqdm) -> dict[str, Any]:
    """Simulate in a process of its own, and save the result."""
    options = {
        "seed": args.faults,
        "horizon_h": args.horizon,
        "exact_seconds": args.exact_seconds,
        "idealised": args.idealised,
    }
    order = {
        "data": str(args.data.resolve()),
        "first_day": str(first_day),
        "days": args.days,
        "options": options,
    }
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-s",
        "--timeout=0",
        "--show-capture=no",
        "dev/simulation/one_run.py",
    ]
    environment = os.environ | {"SLOTWISE_RUN": json.dumps(order)}
    result: dict[str, Any] = {}
    other = []
    with subprocess.Popen(
        command,
        cwd=ROOT,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        for line in process.stdout or ():
            if line.startswith("HOUR"):
                progress.update()
            elif line.startswith("RESULT "):
                result = json.loads(line.removeprefix("RESULT "))
            elif line.strip():
                other.append(line)
    if not result:
        raise RuntimeError(f"The run from {first_day} failed:\n{''.join(other[-60:])}")
    if args.save:
        with args.save.open("a") as file:
            print(json.dumps(result), file=file)
    progress.write(json.dumps(summary([result]) | {"first_day": str(first_day)}))
    return result


def summary(runs: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Add the runs up."""

    def total(key: str, house: str = "slotwise") -> float:
        return round(float(sum(run[house][key] for run in runs)), 2)

    return {
        "cost": total("cost"),
        "cost_unmanaged": total("cost", "unmanaged"),
        "cost_night_timers": total("cost", "night_timers"),
        "cost_cheapest_hours": total("cost", "cheapest_hours"),
        **{key: round(sum(run[key] for run in runs), 2) or None for key in HINDSIGHTS},
        "savings_sensor": round(sum(run["savings_sensor"] for run in runs), 2),
        "missed_deadlines": sum(len(run["slotwise"]["missed"]) for run in runs),
        **{key: int(total(key)) for key in COUNTS},
        "overload_minutes": total("overload_minutes"),
        "outside_band_kh": total("outside_band_kh"),
        "commands_per_device_day": round(
            sum(run["commands_per_device_day"] for run in runs) / len(runs), 1
        ),
        "errors": sum(len(run["errors"]) for run in runs),
    }


def main() -> None:
    """Print a line for each run, and then one for them all."""
    parser = argparse.ArgumentParser(prog="scripts/simulate", description=__doc__)
    parser.add_argument(
        "data", nargs="?", type=Path, default=DATA, help="a CSV file; see docs/demo.md"
    )
    parser.add_argument(
        "--days", type=int, default=4, choices=range(1, 21), metavar="N", help="days in each run"
    )
    parser.add_argument("--months", type=int, nargs="+", help="only these months, by number")
    parser.add_argument(
        "--from",
        dest="starts",
        type=date.fromisoformat,
        nargs="+",
        default=(),
        metavar="DATE",
        help="begin a run on each of these days, as 2023-01-16",
    )
    parser.add_argument(
        "--idealised",
        action="store_true",
        help="the file's own quarter-hour prices, on/off heat pumps, a punctual car, a forecast "
        "that knows the clouds, comfort 0, no hygiene, and a battery that feeds the car",
    )
    parser.add_argument("--faults", type=int, metavar="SEED", help="let things go wrong")
    parser.add_argument(
        "--horizon",
        type=int,
        default=48,
        choices=range(12, 73),
        metavar="H",
        help="hours to plan ahead",
    )
    parser.add_argument(
        "--exact-seconds", type=float, default=20, help="for the MILP; 0 leaves hindsight out"
    )
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    parser.add_argument("--save", type=Path, help="append each run's full result to this file")
    parser.add_argument("--list", action="store_true", help="only check the file and list the runs")
    args = parser.parse_args()
    try:
        rows = read_csv(args.data)
        starts = [
            day
            for day in first_days(rows, args.days, args.starts)
            if day.month in (args.months or [day.month])
        ]
    except DataError as err:
        sys.exit(f"{args.data}: {err}")
    except OSError as err:
        sys.exit(f"{args.data}: {err.strerror}")
    if not starts:
        sys.exit(f"{args.data}: those months have too few days")
    if args.list:
        mean = sum(row.import_price for row in rows.values()) / len(rows)
        print(f"{len(rows)} quarter-hours at {mean:.4f} a kWh; runs from", *starts)
        return
    with (
        tqdm(total=24 * args.days * len(starts), unit="h") as progress,
        ThreadPoolExecutor(max(args.jobs, 1)) as pool,
    ):
        runs = list(pool.map(lambda day: one_run(day, args, progress), starts))
    print(json.dumps(summary(runs)))


if __name__ == "__main__":
    main()
