"""This package holds the head-driven models of de Marcken (1995), with their own chart kernels."""
