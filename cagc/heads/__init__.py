"""Head-driven models, after de Marcken (1995)."""
