import pytest

from hxdesign.report.plots import canvas

pytestmark = pytest.mark.slow
NO_FONT_HAS = "\U0002a6d6"  # This is a rare Chinese character, which few fonts have.
ONLY_IN_STIX = "\u2a52"  # matplotlib's STIX fonts have it, and its usual font does not.


@pytest.fixture
def notes(monkeypatch):
    said = []
    monkeypatch.setattr(canvas, "note", said.append)
    return said


def test_a_character_that_no_font_has_is_noted_except_in_svg(tmp_path, notes, monkeypatch):
    from matplotlib.font_manager import fontManager

    monkeypatch.setattr(fontManager, "ttflist", [font for font in fontManager.ttflist if "mpl-data" in font.fname])
    for name in ("a.svg", "a.png"):
        with canvas.figure_saved_to(tmp_path / name, 3, 1, f"Kälte {NO_FONT_HAS}"):
            pass
    (said,) = notes
    assert f"characters {NO_FONT_HAS}, so a.png shows boxes" in said


def test_another_font_draws_what_the_usual_one_lacks(tmp_path, notes):
    with canvas.figure_saved_to(tmp_path / "a.png", 3, 1, f"Name {ONLY_IN_STIX}") as figure:
        pass
    assert len(figure.texts[0].get_fontfamily()) == 2
    assert not notes
