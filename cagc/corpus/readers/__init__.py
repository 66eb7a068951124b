"""The readers of corpus files.

`formats` is the table of formats. `detect/` looks at a file's first lines and returns a layout,
which describes the whole file. Each format's module has its layout and a reader that follows it.
"""
