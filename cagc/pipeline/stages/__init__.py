"""Holds the stages of a run, which `pipeline/run.py` calls in order."""
