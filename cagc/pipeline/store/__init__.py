"""Stores what a run makes: the run folder, its metrics and the stage cache."""
