"""The readers of corpus files, one for each format, and the detection of formats."""
