"""The tube sheet, the shell round it, the vapour's nozzle, the supports and the charge."""
