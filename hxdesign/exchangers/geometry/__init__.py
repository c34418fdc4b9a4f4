"""The geometry of an exchanger: its tube sheet, shell, vapour nozzle, support plates and refrigerant charge.

Start with ``layout.lay_out``, which places a number of tubes in a shell. Lengths are in metres, and a "bore" is an
inside diameter. docs/shell.md states the rules that this package follows.
"""
