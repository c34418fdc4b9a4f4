"""Pictures. Importing any module here imports matplotlib, which is slow.

A function named ``draw_...`` draws on a figure or on axes that it is given. One named ``plot_...`` writes a file.
Figure sizes are in inches.
"""
