"""Holds all that changes probabilities: EM, label evidence, backoff, pruning and reduction."""
