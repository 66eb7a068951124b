"""Reading and writing grammars in other file formats."""
