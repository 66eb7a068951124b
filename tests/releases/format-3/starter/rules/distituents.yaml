# Pairs that are never neighbours inside a basic noun phrase.
# `cagc grammar suggest --distituents` proposes more from your text.

distituents:
  - N|ADJP|NUM DET
  - N NUM|ADJP
  - NOUN PROPN
  - NOUN|PROPN NOUN
