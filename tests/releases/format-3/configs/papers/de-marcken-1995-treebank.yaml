# Sections 4.3 and 5 of de Marcken (1995). docs/config.md has the keys, docs/papers.md the results.
title: "de Marcken (1995): head features on the Penn Treebank"

corpus:
  name: treebank
  fallback: demo
  longest: 24           # sentences of 25 words or more are skipped

rules: ../../rules      # heads.yaml there has the 25 categories and the word folding
grammar: {kind: lexicalised}
training: {iterations: 40, tolerance: 1e-5, jitter: 0.1}
reduction: {top: 500}
parsing: {fallbacks: [unpruned]}    # for the few sentences that the 500 rules miss

variants:
  # Section 4.3. "Bracketed" means the treebank's brackets, as in the paper.
  bracketed-features: {brackets: given}
  bracketed: {brackets: given, heads: {features: false}}
  raw-features: {brackets: none}
  raw: {brackets: none, heads: {features: false}}
  # Section 5, with no gold tree.
  dependencies-auto: {brackets: auto, heads: {model: dependencies}}
  dependencies-raw: {brackets: none, heads: {model: dependencies}}
  viterbi-auto: {brackets: auto, heads: {model: dependencies, counts: viterbi}}
  viterbi-raw: {brackets: none, heads: {model: dependencies, counts: viterbi}}
  greedy:
    brackets: none
    heads: {model: dependencies, start: greedy}
    training: {iterations: 0, jitter: 0}

report:
  profiles: [compatible, unlabelled]
  baselines: [right-linear]   # right-branching but for final punctuation, as his raw runs ended
  count_parses: false
  trees: 1

published:
  source: de Marcken (1995), on the ATIS section, whose vocabulary is far smaller
  tables:
    corpus:
      train: {sentences: "1,060", tokens: "5,895"}
      test: {sentences: 98, tokens: 911}
    grammar:
      bracketed-features: {rules: "2,550", terminals: 25}
    perplexity:
      bracketed-features:
        {train_perplexity: 19.95, test_perplexity: 68.88, train_accuracy: "92.0", test_accuracy: 90.7}
      bracketed:
        {train_perplexity: 55.68, test_perplexity: 95.15, train_accuracy: 90.1, test_accuracy: 88.5}
      raw-features:
        {train_perplexity: 19.31, test_perplexity: 72.12, train_accuracy: 73.3, test_accuracy: 74.8}
      raw:
        {train_perplexity: 56.34, test_perplexity: 92.91, train_accuracy: 72.4, test_accuracy: 72.7}
