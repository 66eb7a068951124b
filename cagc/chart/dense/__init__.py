"""Inside-outside by matrix products, for grammars with most of their possible rules."""
