# Section 4.2 of de Marcken (1995). docs/config.md has the keys, docs/papers.md the results.
# A predicts B, C and D. Only a grammar that expands AP in two ways can use all three relations,
# and that choice costs two bits a sentence to gain one.
title: "de Marcken (1995): four words, and a head that should take two dependents on one side"

corpus: {name: abcd, train_size: 1000, test_size: 200}

grammar: {kind: lexicalised}
heads: {fold: false, pair_backoff: 0.001, word_backoff: 0.001}   # all but unsmoothed
brackets: none
repeats: 20
training: {iterations: 200, tolerance: 1e-8, jitter: 0.1}

variants:
  phrases: {}
  phrases-noisy: {training: {jitter: 1}}
  dependencies: {heads: {model: dependencies}}

report: {structures: true, baselines: [], count_parses: false, trees: 0}

published:
  source: de Marcken (1995), who gives no counts; the cross-entropies follow from his argument
  tables:
    structures.phrases: &structures
      (DP (CP (AP A (BP B)) C) D): {links: A-B A-C C-D, runs: preferred, bits: "2.500"}
      (DP (AP (AP A (BP B)) (CP C)) D): {links: A-B A-C A-D, runs: never, bits: "2.750"}
    structures.phrases-noisy: *structures
