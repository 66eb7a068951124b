"""Write a project to start from (`cagc init`): the shipped files, or new ones for a language.

For a new language, the user's tagged text is read (`linked_tokens`) to infer its `word_order`, to
classify its `function_words` and `endings`, and to choose finer tags (`tag_splits`). `evidence`
picks the sentences that count, and `typology` has what is assumed of all languages. `rendering`
then fills in the templates. `project` directs all this, with `tag_map` for other tags than the
universal ones, `choices_file` for the choices that the user overrules, and `project_folder` to
write the files.
"""
