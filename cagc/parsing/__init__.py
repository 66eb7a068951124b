"""Decoders, fallbacks, tree shaping, labelling and baselines."""
