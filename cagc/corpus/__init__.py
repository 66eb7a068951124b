"""Sentences, with their readers and writers, tagsets, named corpora and the split."""
