"""The data files that feed the demo."""

from datetime import UTC, date, datetime

import pytest

from dev.simulation.days import DAY, QUARTER, DataError, Quarter, read_csv, replay

HEADER = "start,spot_eur_mwh,outdoor_c,irradiance_w_m2,house_kw"
FIRST = datetime(2023, 1, 1, tzinfo=UTC)
TWO_DAYS = "\n".join(
    [HEADER, *(f"{FIRST + n * QUARTER:%Y-%m-%dT%H:%MZ},{n}.5,-2,0,1" for n in range(192))]
)


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "days.csv").write_text(text, encoding)
    return read_csv(tmp_path / "days.csv")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TWO_DAYS, "utf-8-sig"),
        (TWO_DAYS.replace(",", "\t"), "utf-16"),
        (
            "Preise für 2023\n\n" + TWO_DAYS.replace(",", ";").replace(".", ",") + "\n;;;;\n",
            "cp1252",
        ),
    ],
    ids=["bom", "utf16", "german"],
)
def test_reads_what_spreadsheets_save(tmp_path, text, encoding):
    rows = read(tmp_path, text, encoding)
    assert (len(rows), rows[FIRST + QUARTER]) == (192, Quarter(1.5, -2, 0, 1))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",house_kw", "", "the column house_kw"),
        ("Z,1.5", "Z,n/a", "line 3: spot_eur_mwh is 'n/a'"),
        ("2023-01-01T00:15Z", "01/01/2023 00:15", "line 3: start is"),
        ("T00:15Z", "T00:00Z", "twice"),
    ],
)
def test_names_what_is_wrong(tmp_path, old, new, message):
    with pytest.raises(DataError, match=message):
        read(tmp_path, TWO_DAYS.replace(old, new, 1))


def test_a_day_is_played_as_today_and_the_file_goes_round(tmp_path):
    now = datetime(2026, 6, 1, 0, 20, tzinfo=UTC)
    days = replay(read(tmp_path, TWO_DAYS), now, date(2023, 1, 2))
    assert [days(now + n * DAY).spot_eur_mwh for n in range(3)] == [97.5, 1.5, 97.5]
