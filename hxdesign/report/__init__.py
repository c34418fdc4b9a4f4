"""Results as terminal text, JSON, CSV, pictures and a data sheet.

A report is first built as a series of blocks (``content``), which say nothing about layout or units. ``terminal``
prints the blocks, and ``pages`` lays them out as HTML. Most other modules build the blocks of one kind of result, and
write whichever files the user asked for (``outputs``). ``write_outputs`` is the simplest example.

matplotlib, jinja2 and ezdxf are slow to import, so the modules that use them are imported only when a file is wanted.
"""
