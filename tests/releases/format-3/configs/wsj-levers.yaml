# What each lever of wsj-full.yaml adds. docs/results.md has the resulting table.
extends: wsj-full.yaml
title: What each lever adds
tagger: false

variants:
  full: {}

  # The grammar alone, from plain bracketed training, with one more lever on each line.
  plain:
    grammar: {without_features: [sub, pform, ntype, htype, dtype, first, last, mod]}
    training: {backoff: 0, label_weight: 1}
    parsing: {decode: viterbi, auto_vote: 0}
  classes: {training: {backoff: 0, label_weight: 1}, parsing: {decode: viterbi, auto_vote: 0}}
  backoff: {training: {label_weight: 1}, parsing: {decode: viterbi, auto_vote: 0}}
  labelled: {parsing: {decode: viterbi, auto_vote: 0}}
  consensus: {parsing: {auto_vote: 0}}

  # The threshold trades recall for precision.
  threshold-0.2: {parsing: {threshold: 0.2}}
  threshold-0.7: {parsing: {threshold: 0.7}}

  # For comparison, a supervised PCFG: the rules of the gold training trees, by their frequency.
  supervised:
    grammar: {kind: treebank}
    brackets: given
    training: {iterations: 0, prune: 0, backoff: 0, label_weight: 1}
    parsing: {trees: derivation, decode: viterbi, auto_vote: 0, beam: 0}  # the beam would harm it

report:
  profiles: [unlabelled, evalb]
  count_parses: false
  trees: 0
