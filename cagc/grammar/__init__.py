"""Feature rules, implicit rules, expansion, the PCFG and its file formats."""
