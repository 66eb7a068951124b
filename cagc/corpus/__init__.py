"""Sentences: their readers and writers, tag refinement, filters and splits."""
