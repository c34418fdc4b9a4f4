"""Logs as plants really export them. The samples are made up, and the expected values are read from their text."""

import shlex
import sys
from pathlib import Path

import numpy as np
import pytest
import typer

from hxdesign.cli.console import command_context
from hxdesign.measurements.plant.log_file import read_columns, read_log
from hxdesign.measurements.runs import DUTY, INLET, SATURATION, VOLUME_FLOW
from hxdesign.physics.process import Process
from hxdesign.report.outputs import Outputs
from hxdesign.support.errors import InputError

LOGS = Path(__file__).parents[2] / "samples" / "logs"
HEADER = "Time,Cond EWT (°C),Cond LWT (°C),Cond Sat Temp (°C)"


def sample(name, **keywords):
    return read_log(LOGS / name, Process.CONDENSING, **keywords)


@pytest.fixture
def read(tmp_path):
    def read(text, process=Process.CONDENSING, encoding="utf-8", **keywords):
        (tmp_path / "log.csv").write_bytes(text.encode(encoding))
        return read_log(tmp_path / "log.csv", process, **keywords)

    return read


def at_times(*stamps):
    return "\n".join([HEADER, *(f"{stamp},29,34,36" for stamp in stamps)])


def refusal(reader, *arguments, **keywords):
    with pytest.raises(InputError) as caught:
        reader(*arguments, **keywords)
    return caught.value


def span(log):
    return str(log.times[0]), str(log.times[-1])


def test_dates_that_a_spreadsheet_half_swapped_are_swapped_back():
    log = sample("swapped-dates.xlsx")
    assert span(log) == ("2026-02-01T00:00:00", "2026-03-31T18:00:00")
    assert (np.diff(log.times) > np.timedelta64(0)).all()
    assert "swapped back" in " ".join(log.notes)


def test_dates_in_two_forms_that_are_already_in_order_are_left_alone(read):
    log = read(at_times("2026-03-11 08:00", "2026-03-12 08:00", "13/03/2026 08:00"))
    assert span(log) == ("2026-03-11T08:00:00", "2026-03-13T08:00:00")
    assert not log.notes


def test_a_short_year_that_seems_to_come_first_is_asked_about():
    error = refusal(sample, "year-first.csv")
    assert "2026-03-01 to 2026-03-20" in str(error)
    assert "dates='ymd'" in str(error)
    assert span(sample("year-first.csv", dates="ymd")) == ("2026-03-01T00:00:00", "2026-03-20T20:00:00")


def test_a_short_year_that_comes_last_needs_no_option(read):
    assert span(read(at_times("30/12/25 08:00", "02/01/26 08:00"))) == ("2025-12-30T08:00:00", "2026-01-02T08:00:00")
    assert "does not start with its year" in str(refusal(read, at_times("30/12/2025 08:00"), dates="ymd"))


def test_chinese_dates_are_read(read):
    assert span(sample("chinese-dates.csv")) == ("2026-03-01T00:00:00", "2026-03-10T20:00:00")
    log = read(at_times("2026/3/1 上午 12:30:00", "26年3月1日 下午2:00"))
    assert span(log) == ("2026-03-01T00:30:00", "2026-03-01T14:00:00")


def test_an_ambiguous_zone_is_left_off_unless_its_summer_time_settles_it(read):
    log = read(at_times("2026-03-01 08:00 CST"))
    assert (log.zone, str(log.times[0])) == ("", "2026-03-01T08:00:00")
    assert "CST is the name of several time zones" in log.notes[0]
    log = read(at_times("2026-03-08 01:00 CST", "2026-03-08 03:00 CDT"))
    assert (log.zone, str(log.times[1])) == ("-06:00", "2026-03-08T02:00:00")


def test_one_option_gives_every_column_its_unit():
    error = refusal(sample, "no-units.csv")
    assert [str(option) for fault in error.faults for option in fault.options] == ["--log-units si"]
    assert "degF" not in str(error)
    log = sample("no-units.csv", log_units="si")
    assert log.values[INLET][0] == pytest.approx(26.27 + 273.15)
    assert log.values[VOLUME_FLOW][0] == pytest.approx(297.9 / 3600)
    assert "look more like --log-units si" in " ".join(sample("no-units.csv", log_units="ip").notes)


def test_fahrenheit_is_advised_where_it_fits_and_a_heading_keeps_its_own_unit(read):
    text = "Cond EWT,Cond LWT,Cond Sat Temp (C)\n86,95,36\n"
    assert "log_units='ip'" in str(refusal(read, text))
    values = read(text, log_units="ip").values
    assert (values[INLET][0], values[SATURATION][0]) == pytest.approx((303.15, 309.15))


def test_an_approach_stands_in_for_the_saturation_temperature(read):
    assert sample("approach-column.csv").values[SATURATION][0] == pytest.approx(29.39 + 0.53 + 273.15)
    log = read("Evap EWT (F),Evap LWT (F),Evap Approach (F)\n54,44.6,3.6", Process.BOILING)
    assert log.values[SATURATION] == pytest.approx([278.15])


def test_an_approach_gives_way_to_a_saturation_temperature_unless_it_is_named(read):
    text = f"{HEADER},Cond Approach (K)\n2026-03-01,29,34,36,1"
    assert read(text).values[SATURATION] == pytest.approx([309.15])
    assert read(text, columns={"approach": "Cond Approach"}).values[SATURATION] == pytest.approx([308.15])


def test_the_compressors_power_gives_the_condensers_duty_and_shows_when_it_runs(read):
    text = f"{HEADER},Cooling (kW),Motor (kW)\n2026-03-01,29,34,36,1000,180\n2026-03-02,29,29,29,0,1"
    values = read(text, columns={"power": "Motor"}).values
    assert values[DUTY][0] == pytest.approx(1180e3)
    assert values["running"].tolist() == [1, 0]


def test_a_log_with_no_refrigerant_reading_is_told_what_to_export():
    message = str(refusal(sample, "no-refrigerant.csv"))
    assert "no reading of the refrigerant" in message
    assert "saturation temperature, its refrigerant pressure or its approach" in message
    assert "--column" not in message


@pytest.mark.parametrize(("encoding", "unit"), [("big5", "℃"), ("big5", "°C"), ("cp850", "°C"), ("mac_roman", "°C")])
def test_a_degree_sign_in_an_old_code_page_is_read(read, encoding, unit):
    log = read(at_times("2026-03-01").replace("°C", unit), encoding=encoding)
    assert log.values[INLET] == pytest.approx([302.15])


def test_a_control_character_is_shown_as_text(read):
    log = read(at_times("\x1b[2J").replace("Cond Sat", "\x1b]0;\x07\x9b Cond Sat"))
    assert log.headings[SATURATION] == r"\x1b]0;\x07\x9b Cond Sat Temp (°C)"
    assert " ".join(log.notes).isprintable()


def commands_offered(monkeypatch, capsys, typed, error):
    monkeypatch.setattr(sys, "argv", shlex.split(typed))
    with pytest.raises(typer.Exit), command_context(Outputs()):
        raise error
    lines = capsys.readouterr().err.splitlines()
    return [shlex.split(line) for line in lines if line.startswith("  hxdesign")]


def test_the_whole_command_is_printed_for_each_choice(read, monkeypatch, capsys):
    error = refusal(read, at_times("03/04/2026"))
    commands = commands_offered(monkeypatch, capsys, "/bin/hxdesign track --dates ymd 'my log.csv'", error)
    assert commands == [["hxdesign", "track", "my log.csv", "--dates", order] for order in ("dmy", "mdy")]


def test_a_printed_command_cures_the_fault(read, monkeypatch, capsys):
    text = "Cond EWT (C),Cond LWT (C),Cond Sat Temp\n29,34,36\n"
    (command,) = commands_offered(monkeypatch, capsys, "hxdesign track --column time=", refusal(read, text))
    assert command[2:5] == ["--column", "time=", "--column"]
    assert read(text, columns=read_columns(command[3::2])).values[SATURATION] == pytest.approx([309.15])
