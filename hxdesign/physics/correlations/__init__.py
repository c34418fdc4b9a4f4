"""One pure function per published equation, in SI. docs/method.md lists the references in full.

Heat fluxes and coefficients are on the envelope area (pi x outside diameter x length) unless stated otherwise.
"[2nd]" marks constants from a second-hand copy, "[unseen]" ones whose source could not be opened.
A citation such as "Gstoehl 2.1" names an equation in that reference. The bare numbers inside a function are those of
the equation in its docstring.
"""
