# Schabes, Roth & Osborne (1993), "Parsing the Wall Street Journal with the Inside-Outside Algorithm".
title: "Schabes, Roth & Osborne (1993): a random grammar trained on treebank brackets"

corpus:
  name: treebank
  fallback: demo

grammar: {kind: random, nonterminals: 15}
brackets: given
binarise: true                  # flat parts right-branching, and final punctuation high
subset: {longest: 15}
training: {iterations: 80, tolerance: 0, floor: 1e-9}
parsing:
  fallbacks: [smoothed, any-start, unpruned]
track:
  figures: [heldout, accuracy]
  longest: 15

variants:
  inferred: {}
  # Section 4: the same grammar, cut down.
  top-20-10:
    reduction: {top_phrasal: 20, top_lexical: 10}
  threshold:
    reduction: {threshold: 1e-3}
  # Section 6: the same grammar, with labels put on its trees.
  labelled:
    relabel: true
    parsing: {trees: treebank}
  # Table 3: the size of the training set.
  size-350:
    subset: {size: 350}
    track: {figures: []}
  all-lengths:
    subset: {longest: 250}
    track: {figures: []}
  per-tag:
    grammar: {kind: per-tag}
    track: {every: 10}
  # Table 2's baseline, with the treebank's own flat rules.
  treebank:
    grammar: {kind: treebank}
    binarise: false
    training: {iterations: 0}
    track: {figures: []}
  # Not in the paper: more nonterminals and the likeliest of several restarts,
  extra-restarts:
    grammar: {nonterminals: 24}
    training: {restarts: 5}
    track: {figures: []}
  # and still more, with longer sentences to train them.
  extra-larger:
    grammar: {nonterminals: 32}
    subset: {longest: 30}
    training: {iterations: 50, restarts: 3}
    track: {figures: []}

report:
  profiles: [compatible, evalb]
  baselines: [right-linear]
  bands: [0-10, 0-15, 10-19, 20-30]
  count_parses: false

published:
  source: Schabes, Roth & Osborne (1993), on Treebank I, with 1,042 training sentences
  tables:
    grammar:
      inferred: {rules: "4,095", nonterminals: 15, terminals: 48}
      per-tag: {rules: "110,640", nonterminals: 48, terminals: 48}
    trained:
      inferred: {sentences: "1,042"}
      top-20-10: {rules: 450}
    length.bracketing_accuracy:
      right-linear: {0-10: 76, 0-15: 70, 10-19: 63, 20-30: 50}
      inferred: {0-10: 94.4, 0-15: 90.2, 10-19: 82.5, 20-30: 71.5}
      size-350: {0-15: 89.4}
      all-lengths: {0-15: 84}
      treebank: {0-10: 46, 0-15: 31, 10-19: 25}
    length.sentence_accuracy:
      inferred: {0-10: 82, 0-15: 57.1, 10-19: 30, 20-30: 6.8}
      size-350: {0-15: 52.4}
      all-lengths: {0-15: 40}
