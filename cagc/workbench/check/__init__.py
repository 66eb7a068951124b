"""Check a grammar for faults, and explain why it rejects a sentence (`cagc grammar check`)."""
