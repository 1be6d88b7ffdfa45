"""`scripts/replay`, and what a replay may know."""

from datetime import datetime
import json
import math
import re

from homeassistant.util import dt as dt_util
import pytest

from custom_components.slotwise.replay import living, notes
from dev.simulation.host import BERLIN, HOUR
from dev.tools.replay import TEXTS, main

# The clocks go back on the second day.
START = dt_util.as_utc(datetime(2026, 10, 24, tzinfo=BERLIN))


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *options):
        path = tmp_path / "home.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        main([str(path), "--json", *options])
        return json.loads(capsys.readouterr().out)

    zone = dt_util.get_default_time_zone()
    yield run
    dt_util.set_default_time_zone(zone)


def table(hours=73, **columns):
    rows = [["start", *columns]]
    for hour in range(hours):
        local = (START + hour * HOUR).astimezone(BERLIN)
        values = (str(value_at(hour, local)) for value_at in columns.values())
        rows.append([f"{local:%Y-%m-%d %H:%M}", *values])
    return "\n".join(map(",".join, rows))


def cheap_at_three(_, local):
    return 0.1 if local.hour == 3 else 0.3


def spike(hour, _):
    return 65535 if hour == 5 else 1


def test_a_load_that_shows_more_than_the_house_had_is_named_and_not_planned(run):
    def evenings(kw):
        return lambda _, local: kw * (local.hour == 20)

    result = run(table(price=cheap_at_three, import_kw=evenings(7), car_kw=evenings(70)))
    assert (result["saving"], result["loads"]) == (0, {})
    notes_by_key = {note["key"]: note["names"] for note in result["assumptions"]}
    assert notes_by_key["misread"] == ["car_kw"]


def test_a_car_and_an_appliance_wait_for_the_night_but_not_past_the_morning(run):
    def evenings(kw):
        return lambda hour, local: kw * (local.hour == 20 and hour < 48)

    def price(hour, local):
        return 0 if local.hour == 12 else cheap_at_three(hour, local)

    loads = {"car_kw": evenings(7), "appliance_kwh": evenings(1)}
    result = run(table(price=price, house_kw=lambda *_: 0, **loads))
    assert (result["bill"], result["planned_bill"]) == (4.8, 1.6)
    assert result["months"][0]["hours"] == 73


def test_a_spreadsheets_export_gives_the_same_bill(run):
    plain = table(price=cheap_at_three, import_kwh=lambda hour, _: 0.5 + hour % 2)
    saved = plain.replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    saved = "My meter\r\n" + saved.replace("start", "Von").replace("import_kwh", "Bezug (kWh)")
    names = "--column", "start=Von", "--column", "import_kwh=Bezug (kWh)"
    assert run(saved.encode("utf-16"), *names) == run(plain)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,price\n", "no column is called start"),
        ("start,price,house_kw\n01/02/2026 10:00,1,1", "line 2: start is '01/02/2026 10:00'"),
        ("start,price,house_kw\n2026-01-02 10:00,1,1 kW", "line 2: house_kw is '1 kW'"),
        ("start,price,house_kw\n2026-01-02,1,1\n2026-01-03,1,1", "1440 minutes apart"),
        (table(house_kw=lambda *_: 1), "no column price"),
        (table(price=cheap_at_three), "no column import_kw or house_kw"),
        (table(price=cheap_at_three, import_kwh=lambda hour, _: hour), "not meter readings"),
        (table(price=cheap_at_three, house_kw=lambda *_: 450), "is it in W"),
        (table(price=cheap_at_three, house_kw=spike), "100 kW at 2026-10-24 05:00"),
        (table(price=cheap_at_three, house_kw=lambda *_: 1, pv_kw=lambda *_: -1), "pv_kw is neg"),
        (table(20, price=cheap_at_three, house_kw=lambda *_: 1), "no 24 hours"),
    ],
    ids=range(11),
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(run, text, message):
    with pytest.raises(SystemExit, match=message):
        run(text)


def test_no_plan_knows_the_future(run, monkeypatch):
    """Change everything from the fourth midnight on. Only its prices are known, from 13:00."""
    solve = living.solve

    def problems(price_factor, factor):
        def wave(length, times):
            return lambda hour, _: (1 + math.sin(hour / length)) * (times if hour >= 73 else 1)

        seen = []

        def watched(problem, stop):
            seen.append(problem.to_json())
            return solve(problem, stop=stop)

        monkeypatch.setattr(living, "solve", watched)
        columns = {"house_kw": wave(2, factor), "pv_kw": wave(4, factor)}
        columns["tank_kw"] = lambda hour, _: (hour % 12 == 7) * (1 if hour < 73 else 1 / factor)
        columns["car_kw"] = lambda hour, _: 5 * (hour == 75) * (factor > 1) + 9 * (hour == 0)
        run(table(94, price=wave(3, price_factor), **columns), "--battery-kwh", "5")
        return seen

    def first_difference(other):
        """Return the hour of the first plan that differs; its horizon ends with the file."""
        plan = next(two for one, two in zip(usual, other, strict=False) if one != two)
        return 94 - len(plan["import_price"])

    usual = problems(1, 1)
    assert first_difference(problems(2, 1)) == 73 - 11
    assert first_difference(problems(1, 2)) > 73


def test_every_error_and_note_has_a_text():
    texts = json.loads(TEXTS.read_text("utf-8"))
    source = "".join(path.read_text() for path in TEXTS.parents[1].glob("replay/*.py"))
    errors = set(re.findall(r'"(replay_\w+)"', source))
    assert errors == {key for key in texts["exceptions"] if key.startswith("replay_")}
    left_out = {*re.findall(r'_left_out\["(\w+)"\]', source), *notes.FAIR, *notes.ROUGH}
    assert {f"card_replay_{key}" for key in left_out} <= texts["common"].keys()
