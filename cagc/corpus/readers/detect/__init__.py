"""Detection, which makes every guess about a file, from its first lines, before it is read.

For each format there is an `is_...` function, which recognises it, and a `describe_...` function,
which returns the file's layout. Neither guesses what the user has stated.
"""
