"""The benchmark of measured buildings."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from dev.simulation.host import SHARED
from dev.simulation.rooms import LIGHT_FLAT
from dev.tools.bench_rooms import main, score
from dev.tools.measured_building import read_building
from tests.learning.made_up import MadeUp

HEAD = "start,indoor_c,outdoor_c,heat_kw\n"
ROWS = "2023-01-01T00:00Z,20,5,1\n2023-01-01T01:00Z,20,5,1\n"


@pytest.fixture
def made_up_file(tmp_path):
    samples = MadeUp(LIGHT_FLAT, 3.5).history(10)
    rows = np.column_stack([samples.temperature_c, samples.outdoor_c, samples.input_kw[:, 0]])
    lines = [
        ",".join(map(str, [datetime(2023, 1, 1, tzinfo=UTC) + timedelta(hours=hour), *row]))
        for hour, row in enumerate(rows.reshape(-1, 4, 3).mean(axis=1))
    ]
    path = tmp_path / "flat.csv"
    path.write_text(HEAD + "\n".join(lines))
    return path


def test_prints_a_row_for_a_file(made_up_file, capsys):
    main([str(made_up_file), "--refit-hours", "48"])
    name, ours_c, _, unchanged_c, _, learned = (
        capsys.readouterr().out.splitlines()[-1].strip("| ").split(" | ")
    )
    assert (name, learned) == ("`flat`", "100%")
    assert float(ours_c) < float(unchanged_c) / 3


# The Dutch homes take too long for the suite.
@pytest.mark.parametrize(("name", "refit_h"), [("darkgreybox", 96), ("quebec_house", 24)])
def test_is_near_the_better_of_arx_and_no_change(name, refit_h, made_up_file):
    path = SHARED / "data" / "rooms" / f"{name}.csv"
    found = score(read_building(path if path.exists() else made_up_file), refit_h)
    assert found.product_c <= 1.1 * min(found.arx_c, found.unchanged_c)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "No such file"),
        (b"\xff\xfe\x00", "not a CSV file"),
        ("start;indoor_c\n", "lacks the columns start, indoor_c, outdoor_c, heat_kw"),
        (HEAD, "fewer than two rows"),
        (HEAD + ROWS, "less than the 8 days"),
        (HEAD + ROWS + "noon,20,5,1", "line 4: start is 'noon'"),
        (HEAD + ROWS + "2023-01-01T03:00Z,20,5,1", "line 4: 120 minutes after"),
        (HEAD + ROWS + "2023-01-01T02:00Z,68,5,1", "line 4: indoor_c is '68'"),
        (HEAD + ROWS + "2023-01-01T02:00Z,20,5", "line 4: heat_kw is ''"),
        (HEAD + ROWS.replace("01:00", "00:05"), "5 minutes apart"),
    ],
)
def test_says_what_is_wrong_with_a_file(tmp_path, content, message):
    path = tmp_path / "home.csv"
    if content is not None:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    with pytest.raises(SystemExit, match=message):
        main([str(path)])
