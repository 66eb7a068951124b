"""Errors, limits, files, locks and YAML: what every other part builds on."""
