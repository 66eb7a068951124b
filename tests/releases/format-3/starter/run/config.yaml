name: my-corpus
title: My corpus
corpus:
  path:
  - ../corpus/granja.conllu
  test: []
  extra: []
  gold: []
  upos: false
  map_tags: ../rules/maps/map.yaml
  protocol: full
  seed: 0
tagger: true
report:
  profiles:
  - unlabelled
  - evalb
  baselines:
  - right-branching
  bands: []
  compare: []
  common: {}
  count_parses: false
  structures: false
  dynamics: false
  likeliest_rules: 0
  trees: 2
rules: ../rules
classic: false
grammar:
  implicit: true
  without_features: []
  priors:
    explicit: 0.9
    implicit: 0.1
  kind: file
  file: ../grammars/core.yaml
  nonterminals: 15
heads:
  model: phrases
  features: true
  fold: true
  pair_backoff: 300.0
  word_backoff: 1.0
  counts: expected
  start: uniform
brackets: auto
binarise: false
use_extra: true
subset: {}
training:
  iterations: 3
  tolerance: 1.0e-05
  prune: 1.0e-05
  floor: 0.0
  pseudocount: 0.0
  variational_bayes: false
  jitter: 0.0
  seed: 0
  restarts: 1
  anneal_start: 1.0
  anneal_stop: 1.0
  anneal_iterations: 0
  label_weight: 20.0
  backoff: 10.0
relabel: false
parsing:
  trees: treebank
  decode: consensus
  threshold: 0.35
  fallbacks:
  - unpruned
  - smoothed
  - fragments
  auto_vote: 0.25
  learn_vote: true
  beam: 1.0e-06
track:
  figures: []
  every: 1
repeats: 1
