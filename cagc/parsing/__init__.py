"""This package makes trees: decoders, fallbacks, labelling and baselines."""
