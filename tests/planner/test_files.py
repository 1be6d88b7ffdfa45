"""Problem files, and the script that plans them."""

import importlib.util
import json

import pytest

from custom_components.slotwise.planner import Problem, ProblemError
from dev.simulation.host import SHARED
from dev.tools.plan import main
from tests.planner.build import car, cycle, problem, room, switched

BENCH = SHARED / "bench"
CASES = sorted(path.stem for path in BENCH.glob("cases/*.json") if "building_300" not in path.stem)
BY_PAPER = [case for case in CASES if case.startswith("paper") and "01min" not in case]


@pytest.mark.parametrize(
    ("case", "method", "most_gap"),
    [(case, "full", 0.02) for case in CASES] + [(case, "paper", 0.10) for case in BY_PAPER],
)
def test_the_independent_checker_accepts_the_plan(case, method, most_gap, tmp_path):
    spec = importlib.util.spec_from_file_location("check", BENCH / "check.py")
    spec.loader.exec_module(checker := importlib.util.module_from_spec(spec))
    source = BENCH / "cases" / f"{case}.json"
    target = tmp_path / "plan.json"
    main([str(source), str(target), "--method", method])
    plan = json.loads(target.read_text())
    score = checker.score(json.loads(source.read_text()), plan)
    best = json.loads((BENCH / "best_known.json").read_text())[case]["best"]
    assert score["errors"] == []
    assert score["objective"] == pytest.approx(plan["objective"])
    assert (score["objective"] - best) / max(abs(best), 10) < most_gap


def test_a_problem_survives_writing_and_reading():
    loads = (
        switched(1.5, held=[1]),
        cycle([1, 2], runs=2, running_kw=[1], first_profile_kw=[1, 1.5, 1]),
        cycle([1], name="dryer", after="washer"),
        car(1, 2, [1, 2]),
        room(20, [(1, 30)], [(0, 2, 18, 22, 20), (2, 3, 16, 22)], floor_c=10),
    )
    document = Problem.from_json(problem([1, 2, 3], *loads, first_slot_minutes=7)).to_json()
    assert Problem.from_json(json.loads(json.dumps(document))).to_json() == document
    assert document["loads"][1]["running_kw"] == [1]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ([], "problem must be an object"),
        (problem([1]) | {"format": 2}, "format is 2"),
        (problem([]), "import_price is empty"),
        (problem([1, float("nan")]), r"import_price\[1\] must be finite"),
        (problem([1, "2"]), r"import_price\[1\] must be a number"),
        (problem([1, 2], pv_kw=[0]), "pv_kw has 1 values for 2 slots"),
        (problem([1], {"id": "x", "kind": "toaster"}), "kind must be one of"),
        (problem([1], {"id": "x", "kind": "cycle"}), "load 'x': profile_kw is missing"),
        (problem([1], switched(1, start=0.5)), "start must be a whole number"),
        (problem([1], car(2, 1, [1])), "max_kwh must be from 2"),
        (problem([1], switched(1), switched(1)), "two loads have the id 'pump'"),
        (problem([1], cycle([1], after="nobody")), "after names no cycle"),
        (problem([1], cycle([1], after="b"), cycle([1], name="b", after="washer")), "circular"),
    ],
)
def test_a_malformed_problem_is_refused_by_name(document, message):
    with pytest.raises(ProblemError, match=message):
        Problem.from_json(document)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_script_reads_what_editors_save(encoding, tmp_path, capsys):
    source = tmp_path / "problem.json"
    source.write_text(
        json.dumps(problem([2, 1], switched(3, name="Küche")), ensure_ascii=False), encoding
    )
    main([str(source), str(tmp_path / "plan.json")])
    assert "Shortfall for Küche: run_time, 60 min" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"{", "not JSON"), (b'{"a": "\xfc"}', "not UTF-8"), (None, "No such file")],
)
def test_the_script_names_what_is_wrong_with_a_file(content, message, tmp_path):
    source = tmp_path / "problem.json"
    if content:
        source.write_bytes(content)
    with pytest.raises(SystemExit, match=message):
        main([str(source), str(tmp_path / "plan.json")])
