# Your own tagged text. It needs no trees: without them the report gives coverage,
# cross-entropy and agreement with AUTO. Every fourth sentence is held out for those.
extends: wsj-full.yaml
title: My corpus

corpus:
  # YOUR CORPUS GOES HERE. Remove the # from the next line, and name a file or a folder,
  # relative to this config: word/TAG lines, CoNLL, CoNLL-U or Penn trees.
  # path: ../corpus.txt
  name: demo            # used while there is no path
