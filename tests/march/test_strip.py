"""Tubes marched side by side. Every cell must obey its law, whichever way it was solved."""

import numpy as np
import pytest
from jobs import job
from pytest import approx

from hxdesign.march import records, strip
from hxdesign.solve.unknowns import rating_of
from hxdesign.support.arrays import column, read


@pytest.mark.parametrize("exponent", [0.5, 0.826, 1.0])
def test_the_series_is_the_power(exponent):
    ratios = np.geomspace(0.5, 2, 41)
    assert strip._power_near_one(ratios, exponent) == approx(ratios**exponent, rel=1e-8)


@pytest.mark.parametrize(("width", "plugged"), [(1, 0), (9, 0), (22, 5), (records.STRIP_LANES + 3, 0)])
def test_each_cell_obeys_the_linear_row_law(width, plugged):
    count = 6 * width
    bundle = {"tube": "3d-43", "count": count, "rows": 6, "plugged_tubes": plugged}
    model = rating_of(job(duty=None, water={"flow": f"{count} m3/h"}, bundle=bundle), "rate").exchanger.model
    cells, law = model.cells[model.sheet.role == records.WORKING], read(model.tube_constants)
    flux, difference, top = (column(cells, name) for name in ("flux", "wall_difference", "film_top"))
    level = flux / (difference**law.exponent * (1 + law.row_parameter * top))
    assert top.max() > 100
    assert level == approx(level[0, 0], rel=1e-6)
    assert 0.95 < level[0, 0] / 23572.3 < 1.05  # the tube's own constant, 3 K from where it was measured
