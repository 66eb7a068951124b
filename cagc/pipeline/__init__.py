"""Runs a config from end to end: its settings, its stages and the run folder."""
