"""This package holds the part-of-speech tagger and its training."""
