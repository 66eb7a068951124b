# The tags that the core grammar sees: those of the rules, divided by whichever words, lemmas,
# features or endings said most about attachment in your text. The first line that fits applies.
# A new tag needs a line in the lexicon of core.yaml, and there a value of its category's feature.
extends: ../rules/tags.yaml

refine:
