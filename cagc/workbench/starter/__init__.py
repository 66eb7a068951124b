"""Write a project to start from (`cagc init`): the shipped files, or new ones for a language.

For a new language, the user's tagged text is read (`linked_text`) to infer its `word_order`, to
classify its `function_words` and to choose finer tags (`tag_splits`). `rendering` then fills in the
templates, and `project` writes the files.
"""
