"""The pattern language of AUTO's rules: its notation and its matching."""
