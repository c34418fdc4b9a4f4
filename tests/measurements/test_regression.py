import numpy as np
from pytest import approx

from hxdesign.measurements.regression import regress


def test_the_interval_of_a_mean_is_students_at_95_percent():
    data = np.array([1.0, 2.0, 3.0, 4.0, 5.0])
    fit = regress(lambda values: values[0] - data, [0.0], ([-10.0], [10.0]))
    assert fit.values[0] == approx(3)
    # Tables give t = 2.776 for four degrees of freedom. The sample's variance is 2.5.
    assert fit.half_width(np.ones(1)) == approx(2.776 * (2.5 / 5) ** 0.5, rel=1e-3)
