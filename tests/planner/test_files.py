"""Problem files, and the script that plans them."""

from datetime import date
import importlib.util
import json

import pytest

from custom_components.slotwise.planner import Problem, ProblemError
from dev.simulation.host import HOUR, SHARED, START
from dev.tools.plan import main
from tests.planner.build import battery, car, cycle, problem, room, switched
from tests.seasons import seasonal

BENCH = SHARED / "bench"
CASES = sorted(path.stem for path in BENCH.glob("cases/*.json") if "building_300" not in path.stem)
BY_PAPER = [case for case in CASES if case.startswith("paper") and "01min" not in case]
MADE_UP = {"made_up_january": date(2023, 1, 16), "made_up_july": date(2023, 7, 10)}


def made_up_day(first_day):
    days = seasonal(first_day)
    hours = [days(START + n * HOUR) for n in range(24)]
    return problem(
        [hour.import_price for hour in hours],
        switched(4),
        cycle([2, 0.4]),
        cycle([2.2], name="dryer", after="washer"),
        car(20, 30, [3.7, 7.4], start=6, end=19),
        battery(max_kwh=8, efficiency=0.95),
        pv_kw=[6 * hour.irradiance_w_m2 / 1000 for hour in hours],
        base_load_kw=[hour.house_kw for hour in hours],
        export_price=0.08,
        import_limit_kw=11,
    )


def planned_by_script(document, method, folder):
    source = folder / "problem.json"
    target = folder / "plan.json"
    source.write_text(json.dumps(document))
    main([str(source), str(target), "--method", method])
    return json.loads(target.read_text())


@pytest.mark.parametrize(
    ("case", "method", "most_gap"),
    [(case, "full", 0.02) for case in (*CASES, *MADE_UP)]
    + [(case, "paper", 0.10) for case in BY_PAPER],
)
def test_the_script_plans_near_the_best_known(case, method, most_gap, tmp_path):
    """A shared case is judged by its independent checker, and a made-up one by the MILP."""
    if case in MADE_UP:
        document = made_up_day(MADE_UP[case])
        plan = planned_by_script(document, method, tmp_path)
        objective = plan["objective"]
        best = planned_by_script(document, "exact", tmp_path)["objective"]
    else:
        document = json.loads((BENCH / "cases" / f"{case}.json").read_text())
        plan = planned_by_script(document, method, tmp_path)
        spec = importlib.util.spec_from_file_location("check", BENCH / "check.py")
        spec.loader.exec_module(checker := importlib.util.module_from_spec(spec))
        score = checker.score(document, plan)
        assert score["errors"] == []
        assert score["objective"] == pytest.approx(plan["objective"])
        objective = score["objective"]
        best = json.loads((BENCH / "best_known.json").read_text())[case]["best"]
    assert (objective - best) / max(abs(best), 10) < most_gap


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
