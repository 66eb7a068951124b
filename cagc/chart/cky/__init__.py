"""The CKY algorithm, for any grammar, with or without brackets."""
