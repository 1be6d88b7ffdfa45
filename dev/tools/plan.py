"""Plan a problem file, or a diagnostics download, with the product's planner."""

import argparse
import json
from pathlib import Path
import sys

from custom_components.slotwise.planner import Method, Problem, ProblemError, solve
from custom_components.slotwise.planner.solve import TIME_LIMIT_S


def read_problem(path: Path) -> Problem:
    """Read a problem file, or the problem inside Home Assistant's diagnostics."""
    try:
        # Given bytes, json detects UTF-16 and byte-order marks itself.
        document = json.loads(path.read_bytes())
    except UnicodeDecodeError as err:
        raise ProblemError(f"byte {err.start} is not UTF-8; save the file as UTF-8") from err
    except (ValueError, RecursionError) as err:
        raise ProblemError(f"not JSON: {err}") from err
    if isinstance(document, dict) and "format" not in document:
        inner = document.get("data", document)
        if isinstance(inner, dict) and "problem" in inner:
            document = inner["problem"]
    return Problem.from_json(document)


def main(arguments: list[str] | None = None) -> None:
    """Write the plan, and print its cost and shortfalls."""
    parser = argparse.ArgumentParser(prog="scripts/plan", description=__doc__)
    parser.add_argument("problem", type=Path, metavar="PROBLEM.json")
    parser.add_argument("plan", type=Path, metavar="PLAN.json")
    parser.add_argument("--method", type=Method, choices=list(Method), default=Method.FULL)
    parser.add_argument("--seconds", type=float, default=TIME_LIMIT_S, help="time limit")
    args = parser.parse_args(arguments)
    try:
        plan = solve(read_problem(args.problem), args.method, args.seconds)
        args.plan.write_text(json.dumps(plan.to_json()))
    except ProblemError as err:
        sys.exit(f"{args.problem}: {err}")
    except OSError as err:
        sys.exit(f"{err.filename}: {err.strerror}")
    print(f"Objective {plan.objective:.4f}, energy cost {plan.cost.sum():.4f}")
    if plan.degraded:
        print("The plan is degraded:", plan.solver_error or "time ran out")
    for load_id, load in plan.loads.items():
        for item in load.outcome.shortfalls:
            print(f"Shortfall for {load_id}: {item.reason}, {item.amount:.3g} {item.unit}")


if __name__ == "__main__":
    main()
