"""The stages of a run, one in each module."""
