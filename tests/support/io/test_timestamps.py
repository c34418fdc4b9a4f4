import pytest

from hxdesign.measurements.plant.log_file import read_log
from hxdesign.physics.process import Process
from hxdesign.support.errors import InputError


@pytest.fixture
def read(tmp_path):
    def read(*stamps, heading="Time", dates=None):
        rows = "".join(f"{stamp}|29|34|36\n" for stamp in stamps)
        (tmp_path / "log.csv").write_text(f"{heading}|ECWT [C]|LCWT [C]|SCT [C]\n{rows}", encoding="utf-8")
        log = read_log(tmp_path / "log.csv", Process.CONDENSING, dates=dates)
        return log.times if log.times is None else log.times.astype(str).tolist(), log.zone, " ".join(log.notes)

    return read


@pytest.mark.parametrize(
    ("stamp", "zone"),
    [
        ("2024-03-14 18:00", ""),
        ("2024-03-14T17:59:59.999", ""),
        ("2024/3/14 18:00:00", ""),
        ("20240314T180000Z", "+00:00"),
        ("20240314180000", ""),
        ("2024-03-14T18:00:00+05:30", "+05:30"),
        ("2024-03-14 18:00:00 -0400", "-04:00"),
        ("2024-03-14 18:00 UTC+1", "+01:00"),
        ("3/14/2024 6:00 PM", ""),
        ("3/14/24 6:00:00\u202fp.m. EDT", "-04:00"),
        ("3/14/2024, 6 pm", ""),
        ("3/14/2024 6:00p", ""),
        ("14/03/2024 18:00", ""),
        ("14.03.2024 18.00", ""),
        ("14-03-24 18:00 CET", "+01:00"),
        ("14-Mar-24 6:00:00 PM PDT", "-07:00"),
        ("14. März 2024 18:00", ""),
        ("Thursday, March 14th, 2024 at 6:00 PM", ""),
        ("Thu Mar 14 18:00:00 UTC 2024", "+00:00"),
        ("18:00 14/03/2024", ""),
        ("45365.75", ""),
        ("45365,7499999999", ""),
        ("1710439200", "+00:00"),
    ],
)
def test_forms(read, stamp, zone):
    assert read(stamp) == (["2024-03-14T18:00:00"], zone, "")


def test_noon_and_midnight(read):
    assert read("3/14/2024 12:05 AM", "3/14/2024 12:05 PM", "3/14/2024 24:00")[0] == [
        "2024-03-14T00:05:00",
        "2024-03-14T12:05:00",
        "2024-03-15T00:00:00",
    ]


@pytest.mark.parametrize(
    "stamp", ["14/03/2024|6:00 PM", "45365|0.75", "2024-03-14 00:00:00|18:00", "2024-03-14|1899-12-30 18:00"]
)
def test_a_date_and_a_time_column(read, stamp):
    assert read(stamp, heading="Date|Time")[0] == ["2024-03-14T18:00:00"]


def test_the_clocks_going_back_keep_the_first_offset(read):
    times = ["2024-11-03T01:30:00", "2024-11-03T02:30:00"]
    assert read("2024-11-03 01:30 EDT", "2024-11-03 01:30 EST")[:2] == (times, "-04:00")


@pytest.mark.parametrize(("heading", "zone"), [("Time (UTC)", "+00:00"), ("Date Time, GMT-05:00", "-05:00")])
def test_a_zone_in_the_heading(read, heading, zone):
    assert read("2024-03-14 18:00", heading=heading)[1] == zone


def test_any_row_settles_the_order(read):
    assert read("01/02/2024", "13/02/2024")[0][0] == "2024-02-01T00:00:00"
    assert read("01/02/2024", "01/13/2024")[0][0] == "2024-01-02T00:00:00"


def test_an_order_that_could_be_swapped_is_asked_for(read):
    with pytest.raises(InputError, match=r"line 3.*--dates dmy.*--dates mdy"):
        read("01/01/2024", "01/02/2024")
    assert read("01/02/2024", dates="dmy")[0] == ["2024-02-01T00:00:00"]
    assert read("01/02/2024", dates="mdy")[0] == ["2024-01-02T00:00:00"]


def test_points_put_the_day_first_and_say_so(read):
    times, _, notes = read("01.02.2024")
    assert times == ["2024-02-01T00:00:00"] and "--dates mdy" in notes


def test_orders_that_conflict(read):
    with pytest.raises(InputError, match="line 2 has the day first, and line 3 the month"):
        read("13/01/2024", "01/13/2024")
    with pytest.raises(InputError, match="cannot be read as mdy"):
        read("13/01/2024", dates="mdy")


@pytest.mark.parametrize("stamp", ["2023-02-29 10:00", "2024-03-14 25:00", "2024-13-01", "2024-03-00", "", "12:00"])
def test_an_impossible_time_is_named(read, stamp):
    times, _, notes = read("2024-03-14", stamp)
    assert times[1] == "NaT" and "line 3" in notes


def test_times_with_no_date_are_not_times(read):
    times, _, notes = read("10:00", "11:00")
    assert times is None and "No time was taken" in notes
    assert read("45365", heading="Time [s]")[0] is None
