"""The part-of-speech tagger and its training."""
