"""`report.html`: one file, with its plots, data, style and script inside it."""
