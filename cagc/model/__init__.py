"""This package defines what a model is, stores it in a file, and opens any grammar as one."""
