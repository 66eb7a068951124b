"""AUTO, the bracketer that turns tagged sentences into labelled trees by editable rules."""
