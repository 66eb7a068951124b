# Section 4.1 of Pereira & Schabes (1992), from ten random initial grammars.
title: "Pereira & Schabes (1992): inferring the palindrome language"

corpus:
  generate: ../../grammars/palindromes.pcfg
  train_size: 100
  test_size: 100

grammar: {kind: random, nonterminals: 5}
training: {iterations: 100, tolerance: 0}
repeats: 10
track:
  figures: [raw, bracketed, accuracy]
  every: 5

variants:
  bracketed: {brackets: given}
  raw: {brackets: none}

report:
  profiles: [compatible]
  baselines: []
  count_parses: false
  likeliest_rules: 16
  trees: 1

published:
  source: Pereira & Schabes (1992), on their own draw of 100 palindromes
  tables:
    grammar:
      bracketed: {rules: 135, nonterminals: 5, terminals: 2}
    iterations.bracketed:
      0: {raw: 1.57, bracketed: 2.85}
      100: {raw: 0.88, bracketed: 0.89}    # theirs after 21 iterations
    iterations.raw:
      0: {raw: 1.57}
      100: {raw: 1.44}                     # theirs after 40
    spread.bracketed:
      Bracketing accuracy: {least: over 90, most: 100}
    spread.raw:
      Bracketing accuracy: {least: 15, most: 69}
