"""The CKY algorithm, for any grammar, with or without brackets and guides.

It is the fastest of the three inside algorithms for a sparse grammar on bracketed text, since it
visits only the valid spans and the symbols that are live in them. It also does all that `dense` and
`earley` cannot, such as the k best parses and sums in logarithms. The recurrences are at the top of
`inside`, `unary` and `outside`.
"""
