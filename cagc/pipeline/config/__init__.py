"""Defines a run's config: its keys, its loading, and the files that it names."""
