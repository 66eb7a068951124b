"""Reads the trees that a user has corrected, checks them, and matches them to the corpus."""
