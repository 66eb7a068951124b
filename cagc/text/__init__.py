"""This package turns prose into tagged sentences: it splits, tokenises and tags."""
