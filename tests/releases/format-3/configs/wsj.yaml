# Shih & Young's system on the Wall Street Journal. docs/config.md explains every key.
title: The CAGC system of Shih & Young (1994)

corpus:
  name: treebank        # NLTK's sample of the Penn Treebank, downloaded on first use
  fallback: demo        # if it cannot be had, run on the packaged demo corpus and say so
  # path: /data/ptb/parsed/mrg/wsj    # a full Penn Treebank, or any other corpus, instead
  protocol: report      # as in the report: only sentences with no inner punctuation

rules: ../rules         # AUTO's heuristics
brackets: auto          # no gold tree is used in training

grammar:
  file: ../grammars/english.yaml
  implicit: true        # add the X-bar rules that the core grammar lacks
  without_features: []  # features to leave out of the expansion
  priors: {explicit: 0.99, implicit: 0.01}  # the report has 0.9 and 0.1, for a far smaller core

training:
  iterations: 2         # more would teach the implicit rules AUTO's mistakes
  tolerance: 1e-5       # stop when the log probability changes by less than this share
  prune: 1e-6           # after each iteration, drop the rules below this probability
  backoff: 100          # not in the report: after pruning, restore the likely variants of written
                        # rules. Without this, many test sentences have no parse.
  label_weight: 2       # not in the report: prefer AUTO's own phrases to those that merely fit them

parsing:
  trees: derivation
  decode: viterbi

report:
  profiles: [geig]

published:
  source: Shih & Young (1994), on Treebank I
  tables:
    corpus:
      train: {sentences: "1,521", mean: 16}
      test: {sentences: 500, mean: 16}
    auto:
      train: {recall: 84.51, precision: 77.55, crossings: 1.12}
      test: {recall: 85.65, precision: 78.33, crossings: 1.05}
    grammar:
      grammar:
        {written: "114 : 234", expanded: "5,949 : 8,787", rules: "14,736", nonterminals: 408, terminals: 62}
    trained:
      grammar: {rules: "2,733", share: 18.5, ratio: "1,316 : 1,417"}
    scores.geig:
      AUTO: {recall: 85.65, precision: 78.33, crossings: 1.05}
      grammar: {coverage: 97.20, recall: 84.66, precision: 62.50, crossings: 2.14}
