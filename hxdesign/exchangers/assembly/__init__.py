"""Turn a case into the records that the marcher works on, and read its results back as plain numbers.

``setup`` holds what the type of exchanger decides, and ``conditions`` adds the fluids and the operating point.
``exchanger`` adds a tube count and a length, and calls the marcher. ``readout`` collects the solved state.
"""
