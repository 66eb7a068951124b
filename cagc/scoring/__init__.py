"""Parseval profiles, breakdowns and significance."""
