# Section 4.2 of Pereira & Schabes (1992), "Inside-Outside Reestimation from Partially Bracketed
# Corpora". Their ATIS sentences had 10.1 words on average; short WSJ ones stand in for them.
title: "Pereira & Schabes (1992): raw against bracketed training"

corpus:
  name: treebank
  fallback: demo
  longest: 16
  train_size: 700
  test_size: 70

grammar: {kind: random, nonterminals: 15}
training: {iterations: 75, tolerance: 0}
track:
  figures: [raw, bracketed, accuracy]

variants:
  bracketed: {brackets: given}
  raw: {brackets: none}

report:
  profiles: [compatible]
  baselines: [right-linear]
  count_parses: false

published:
  source: Pereira & Schabes (1992), on ATIS
  tables:
    corpus:
      train: {sentences: 700, tokens: "6,911", mean: 9.9}
      test: {sentences: 70, tokens: 901, mean: 12.9}
    grammar:
      bracketed: {rules: "4,095", nonterminals: 15, terminals: 48}
    iterations.bracketed:
      75: {raw: 2.97, bracketing_accuracy: 90.36}
    iterations.raw:
      75: {raw: 2.95, bracketing_accuracy: 37.35}
    scores.compatible:
      bracketed: {bracketing_accuracy: 90.36}
      raw: {bracketing_accuracy: 37.35}
