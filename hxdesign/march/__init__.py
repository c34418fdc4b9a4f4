"""The marcher: the compiled code that solves one bundle, segment by segment and tube by tube.

A *cell* is one segment of one tube. A *march* solves every cell once, for given water temperatures in the headers.
The *iteration* repeats the march until those temperatures, and the one unknown of the request, stop changing.

Read the modules in this order:

``records``     The inputs, the working state and the results, each field with its unit.
``cell``        One cell: the water film, the wall and the shell-side film in series.
``surface``     The shell-side heat flux that a cell asks for, with the effect of the liquid from above.
``tube_curve``  The law of one tube alone. A new tube law goes here.
``rows``        One march through the bundle. ``strip`` is its fast path for condensers.
``iteration``   The loop round the march. ``state`` has the quantities that it iterates on.
``entry``       The function that Python calls.

The other modules each model one part: ``water`` and ``water_film`` the tube side, ``drainage`` the falling liquid,
``pool`` a flooded bundle's mixture, and ``subcooler`` the tubes under a condenser's liquid. ``first_guess`` starts the
iteration, ``anderson`` accelerates it, and ``totals`` sums up the result.

numba compiles all of it, under the rules in ``support.jit``. Set NUMBA_DISABLE_JIT=1 to step through it in a debugger.
"""
