# Sections 4.1 and 5 of de Marcken (1995). docs/config.md has the keys, docs/papers.md the results.
title: "de Marcken (1995): three words, and the structure that training settles on"

corpus: {name: abc, train_size: 1000, test_size: 200}

grammar: {kind: lexicalised}
heads: {fold: false, pair_backoff: 0.001, word_backoff: 0.001}   # with next to no backoff
brackets: none
repeats: 20

# The paper starts from "a small random perturbation" of unstated size, and the size decides the
# counts. So both models run at three sizes; the main one is that which comes nearest to his counts.
training: {iterations: 200, tolerance: 1e-8, jitter: 0.5}

variants:
  phrases: {}
  phrases-quiet: {training: {jitter: 0.1}}
  phrases-noisy: {training: {jitter: 1}}
  dependencies: {heads: {model: dependencies}}
  dependencies-quiet: {heads: {model: dependencies}, training: {jitter: 0.1}}
  dependencies-noisy: {heads: {model: dependencies}, training: {jitter: 1}}
  dependencies-viterbi: {heads: {model: dependencies, counts: viterbi}}
  greedy:
    heads: {model: dependencies, start: greedy}
    training: {iterations: 0, jitter: 0}
    repeats: 1          # nothing in it is random

report: {structures: true, dynamics: true, baselines: [], count_parses: false, trees: 0}

published:
  source: de Marcken (1995), on his own draw of 1,000 sentences
  tables:
    structures.phrases:
      (CP (AP A (BP B)) C): {runs: 12, bits: "2.648"}
      (CP (BP (AP A) B) C): {runs: 2, bits: "2.570"}
      (AP A (BP B (CP C))): {runs: 6, bits: "2.570"}
    optimum:
      phrases: {runs: 20, optimal: 8, bits: "2.617"}
