"""Real integrations' shapes, with made-up numbers, through `scripts/read-source`."""

from datetime import UTC, datetime
import json
from pathlib import Path

from homeassistant.util import dt as dt_util
import pytest

from dev.tools.read_source import main

EXAMPLES = sorted((Path(__file__).parent / "examples").glob("*.json"))


@pytest.fixture(autouse=True)
def restore_time_zone():
    yield
    dt_util.set_default_time_zone(UTC)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_example(path, tmp_path, capsys):
    example = json.loads(path.read_text())
    expected = example.pop("expected")
    (tmp_path / "example.json").write_text(json.dumps(example))
    main([str(tmp_path / "example.json")])
    read = json.loads(capsys.readouterr().out)

    def spans(rows):
        return [[datetime.fromisoformat(row[key]) for key in ("start", "end")] for row in rows]

    assert spans(read) == spans(expected)
    assert [row["value"] for row in read] == pytest.approx(
        [row["value"] for row in expected], abs=1e-6
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[", "not an example"),
        ('{"time_zone": "Mars/Olympus"}', "Mars"),
        (
            '{"time_zone": "UTC", "integration": "x", "now": "2026-01-01", "role": "price"}',
            "no_series",
        ),
    ],
)
def test_a_bad_file_is_named(content, message, tmp_path):
    (tmp_path / "example.json").write_text(content)
    with pytest.raises(SystemExit, match=message):
        main([str(tmp_path / "example.json")])
