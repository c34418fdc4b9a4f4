import pytest

from hxdesign.support import progress
from hxdesign.support.files import read_text


@pytest.fixture
def notes(monkeypatch):
    said = []
    monkeypatch.setattr(progress.FrontEnd, "note", lambda self, text: said.append(text))
    return said


@pytest.mark.parametrize(
    ("encoding", "called", "names"),
    [
        ("gbk", "GBK", "冷凝器|一号冷水机组|冷却水进口温度 [℃]|蒸发器 2"),
        ("cp932", "Shift-JIS", "凝縮器|ターボ冷凍機|冷却水入口温度 [℃]|チラー"),
        ("cp949", "CP949", "응축기|터보 냉동기 1호|냉각수 입구 온도 [℃]"),
        ("cp1251", "1251", "Конденсатор|Чиллер №2|температура воды на входе [°C]|ИСПАРИТЕЛЬ|цех"),
        ("cp1252", None, "32 °C|Kühler|Größe|März – 3 m³/h|condensação|été à Nîmes|Ø 19|h·ft²·°F|“Öl”"),
        ("utf-8", None, "冷凝器|Größe"),
    ],
)
def test_a_name_reads_as_it_was_written(tmp_path, notes, encoding, called, names):
    for index, name in enumerate(names.split("|")):
        text = f"name: {name}\ntype: condenser\nduty: 2100 kW\n"
        (path := tmp_path / f"{index}.yaml").write_bytes(text.encode(encoding))
        assert read_text(path) == text
        assert called in notes.pop() if called else not notes
