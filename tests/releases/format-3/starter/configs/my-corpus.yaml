# Trains on three quarters of your text, and reports on the rest.
title: My corpus

corpus:
  path: "../corpus/granja.conllu"
  map_tags: "../rules/maps/map.yaml"
  upos: false
  # Your corrected trees. `cagc review RUN --serve` saves them in the file named here, or else in
  # gold.mrg in the project's folder. Once there are some, remove the # below and run again.
  # gold: ../gold.mrg

rules: ../rules
brackets: auto          # the brackets of the rules; with heads in the text, `dependencies`
tagger: true            # keep a tagger in the model, for `cagc parse --format text`

grammar:
  file: ../grammars/core.yaml

training:
  iterations: 3
  prune: 1e-5
  label_weight: 20      # a phrase of the grammar should be one of the brackets
  backoff: 10           # the variants of one written rule share what they learn

parsing:
  trees: treebank
  decode: consensus
  threshold: 0.35       # higher gives fewer and surer brackets
  auto_vote: 0.25       # the rules' share of the consensus; 0 leaves it to the grammar alone
  learn_vote: true      # corrected trees, once there are some, replace those two
  beam: 1e-6            # drop analyses with less than this share, for speed; 0 parses exactly
  fallbacks: [unpruned, smoothed, fragments]

report:
  profiles: [unlabelled, evalb]   # evalb also scores the labels of your corrected trees
  count_parses: false
