"""Checking a grammar, and explaining why it rejects a sentence."""
