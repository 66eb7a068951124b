"""Earley's algorithm, for sparse grammars on text without brackets."""
