import pytest

from hxdesign.case.overrides import read_list


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1..4", ["1", "2", "3", "4"]),
        ("30..31 degC:3", ["30 degC", "30.5 degC", "31 degC"]),
        ("0.3 m..0.1 m step 0.1 m", ["0.3 m", "0.2 m", "0.1 m"]),
        ("1,5; 2,5 m", ["1,5 m", "2,5 m"]),
        ("80,100,120", ["80", "100", "120"]),
        ("5, 100 kW", ["5 kW", "100 kW"]),
        ("1-1/8 in", ["1-1/8 in"]),
        ("3 m,12 ft", ["3 m", "12 ft"]),
        ("../a.yaml,../b.yaml", ["../a.yaml", "../b.yaml"]),
    ],
)
def test_lists_and_ranges(text, values):
    assert read_list(text, "key", "--vary") == values
