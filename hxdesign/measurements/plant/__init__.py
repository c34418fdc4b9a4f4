"""Compares a running machine's log, or its test runs, with the model.

A log passes through the modules in this order:

1. ``log_file`` reads it into arrays, using ``log_header``, ``log_columns`` and ``log_values``.
2. ``readings`` turns the arrays into operating points, and ``screening`` sets aside those that cannot be judged.
3. ``machine`` rates the exchanger at each point, and ``fouling`` finds the fouling that each point implies.
4. ``tracking`` follows that fouling through time, or ``calibration`` fits one set of values to all the points.
"""
