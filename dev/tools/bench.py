"""Run the planner's benchmark, one process for each plan, and print a table of gaps and times."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from importlib import import_module
import json
from pathlib import Path
import resource
import runpy
import subprocess
import sys
from tempfile import TemporaryDirectory
import threading
import time
from typing import Any

from custom_components.slotwise.planner import Method, Previous, Problem, solve

SHARED_BENCH = Path(__file__).parents[3] / "shared" / "bench"
LIVE_BENCH = Path(__file__).parents[1] / "bench"
COLUMNS = ("full", "routine", "paper", "exact", "emhass", "dearest")
MEASURED = ("seconds", "cpu_seconds", "stall_ms", "memory_mb", "degraded")


def _peak_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def _measure(problem: Problem, method: Method, seconds: float) -> dict[str, Any]:
    """Plan in a thread, as Home Assistant does, and see how long the main thread has to wait."""
    plans = []
    stall_s = 0.0
    before_mb = _peak_mb()
    before_s = time.process_time()
    worker = threading.Thread(target=lambda: plans.append(solve(problem, method, seconds)))
    worker.start()
    while worker.is_alive():
        asleep = time.perf_counter()
        time.sleep(0.01)
        stall_s = max(stall_s, time.perf_counter() - asleep - 0.01)
    return plans[0].to_json() | {
        "cpu_seconds": time.process_time() - before_s,
        "stall_ms": 1000 * stall_s,
        "memory_mb": _peak_mb() - before_mb,
    }


def _one_slot_later(document: dict[str, Any], plan: dict[str, Any]) -> Problem:
    """Move a problem on by a slot, as its plan would; the series go round."""
    later = {
        key: value[1:] + value[:1] if key != "loads" and isinstance(value, list) else value
        for key, value in document.items()
    }

    def moved(item: Any) -> Any:
        if isinstance(item, list):
            return [moved(part) for part in item]
        if not isinstance(item, dict):
            return item
        return {
            key: max(value - 1, 0) if key in ("start", "end") else moved(value)
            for key, value in item.items()
        }

    later["loads"] = moved(document["loads"])
    for load in later["loads"]:
        planned = plan["loads"][load["id"]]
        for key, trace in (("initial_c", "temperature_c"), ("initial_kwh", "level_kwh")):
            if trace in planned:
                load[key] = planned[trace][0]
    power_kw = {load_id: load["power_kw"][1:] for load_id, load in plan["loads"].items()}
    return replace(Problem.from_json(later), previous=Previous(power_kw, routine=True))


def run_planner(
    case: Path, column: str, seconds: float, full: dict[str, Any] | None
) -> dict[str, Any]:
    """Return a plan with its measurements. `full` is the plan from scratch, if there is one yet."""
    import_module("custom_components.slotwise.planner.solver.lp")
    document = json.loads(case.read_text())
    if column == "routine":
        problem = _one_slot_later(document, full or solve(Problem.from_json(document)).to_json())
        return _measure(problem, Method.FULL, seconds)
    if column == "dearest":
        # The paper measures savings against the dearest schedule that meets the same needs.
        for key in ("import_price", "export_price"):
            document[key] = [-price for price in document[key]]
        column = "full"
    return _measure(Problem.from_json(document), Method(column), seconds)


def run_emhass(case: Path, python: Path) -> dict[str, Any]:
    """Return EMHASS's plan, made in an environment of its own."""
    with TemporaryDirectory() as folder:
        target = Path(folder) / "plan.json"
        subprocess.run(
            [python, case.parents[1] / "run_emhass.py", case, target],
            check=True,
            capture_output=True,
        )
        plan: dict[str, Any] = json.loads(target.read_text())
    return plan


def _score(case: Path, plan: dict[str, Any], bench: Path) -> dict[str, Any]:
    """Score a plan with the independent checker, where that knows all the problem's keys."""
    if case.parent == LIVE_BENCH:
        best = json.loads((LIVE_BENCH / "best_known.json").read_text())[case.stem]
        score = {"objective": plan["objective"], "errors": []}
        # Penalties that no plan avoids would make any gap look small beside the objective.
        scale = plan["cost"] + plan["peak_cost"]
    else:
        best = json.loads((bench / "best_known.json").read_text())[case.stem]["best"]
        score = runpy.run_path(str(bench / "check.py"))["score"](json.loads(case.read_text()), plan)
        scale = best
    return score | {"gap_pct": 100 * (score["objective"] - best) / max(abs(scale), 10)}


def row(case: Path, columns: list[str], args: argparse.Namespace) -> dict[str, Any]:
    """Plan one case in each way, and return the scores and measurements."""
    plans: dict[str, dict[str, Any]] = {}
    results: dict[str, Any] = dict.fromkeys(columns)
    for column in columns:
        if column != "emhass":
            with ProcessPoolExecutor(1) as pool:
                job = pool.submit(run_planner, case, column, args.seconds, plans.get("full"))
                plans[column] = job.result()
        elif case.stem.startswith("peer_"):
            plans[column] = run_emhass(case, args.emhass_python)
    for column, plan in plans.items():
        results[column] = {key: plan[key] for key in MEASURED if key in plan}
        if column != "routine":
            results[column] |= _score(case, plan, args.bench)
    return results


def _text(result: dict[str, Any] | None) -> str:
    if result is None:
        return ""
    if "gap_pct" not in result:
        return f"{result['seconds']:.2f} s"
    gap = "invalid" if result["errors"] else f"{result['gap_pct']:.2f}%"
    return f"{gap}{'*' if result.get('degraded') else ''}, {result['seconds']:.2f} s"


def main() -> None:
    """Print a row as each case is done."""
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("cases", nargs="*", default=[""], help="beginnings of case names")
    parser.add_argument(
        "--bench", type=Path, default=SHARED_BENCH, help="folder with cases/ and check.py"
    )
    parser.add_argument(
        "--methods", default="full,routine,paper,exact,emhass", help=",".join(COLUMNS)
    )
    parser.add_argument("--seconds", type=float, default=60, help="time limit for each plan")
    parser.add_argument("--json", type=Path, help="append each result to this file, one a line")
    parser.add_argument("--emhass-python", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    columns = args.methods.split(",")
    if unknown := set(columns) - set(COLUMNS):
        parser.error(f"unknown method: {', '.join(unknown)}")
    cases = [
        path
        for path in sorted([*LIVE_BENCH.glob("live_*.json"), *args.bench.glob("cases/*.json")])
        if path.stem.startswith(tuple(args.cases))
    ]
    if not cases:
        parser.error(f"no such case in {args.bench / 'cases'}")
    print(f"| Case | {' | '.join(columns)} |\n{'|---' * (len(columns) + 1)}|")
    full = []
    for case in cases:
        results = row(case, columns, args)
        print(f"| {case.stem} | {' | '.join(map(_text, results.values()))} |", flush=True)
        if args.json:
            with args.json.open("a") as file:
                print(json.dumps({"case": case.stem, **results}), file=file)
        if result := results.get("full"):
            full.append(result)
    print("\n* Stopped by the time limit.")
    if full:
        gaps = [result["gap_pct"] for result in full]
        print(f"full: mean gap {sum(gaps) / len(gaps):.2f}%, worst {max(gaps):.2f}%,", end=" ")
        print(f"longest stall {max(result['stall_ms'] for result in full):.0f} ms,", end=" ")
        print(f"peak {max(result['memory_mb'] for result in full):.0f} MB above the imports")


if __name__ == "__main__":
    main()
