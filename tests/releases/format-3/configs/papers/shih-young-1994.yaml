# Sections 5.3 to 5.9 of Shih & Young (1994), "A System for Computer Assisted Grammar Construction".
extends: ../wsj.yaml
title: "Shih & Young (1994): what brackets and implicit rules each add"

# The report has no backoff. Without it, 946 sentences are too few for all of our features.
training: {iterations: 10, backoff: 0, label_weight: 1}
grammar:
  priors: {explicit: 0.9, implicit: 0.1}
  without_features: [first, last, pform, htype, dtype, mod, sub, plu, ntype]

variants:
  hybrid-auto: {brackets: auto}
  hybrid-treebank: {brackets: given}
  hybrid-raw: {brackets: none}
  explicit-raw: {brackets: none, grammar: {implicit: false}}
  # With a core of the report's size, to see what the implicit rules add.
  small-hybrid-auto:
    grammar: {file: ../../grammars/english-small.yaml, without_features: []}
  small-explicit-auto:
    grammar: {file: ../../grammars/english-small.yaml, without_features: [], implicit: false}

report:
  compare: [[hybrid-auto, hybrid-treebank]]
  common:
    table-5: [explicit-raw, hybrid-raw, hybrid-auto]
    table-7: [hybrid-auto, hybrid-treebank]
    small-core: [small-explicit-auto, small-hybrid-auto]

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
      hybrid-auto: {written: "114 : 234", expanded: "5,949 : 8,787", rules: "14,736"}
      explicit-raw: {written: "114 : 0", expanded: "5,949 : 0", rules: "5,949"}
    trained:    # the times are CPU time on an HP 735
      hybrid-auto: {rules: "2,733", share: 18.5, ratio: "1,316 : 1,417", seconds: "1,042"}
      hybrid-treebank: {rules: "3,137", share: 21.3, ratio: "1,482 : 1,655"}
      hybrid-raw: {rules: "6,029", share: 40.9, ratio: "3,290 : 2,739", seconds: "30,440"}
      explicit-raw: {rules: "2,022", share: 34.0, ratio: "2,022 : 0"}
    scores.geig:
      AUTO: {recall: 85.65, precision: 78.33, crossings: 1.05}
      hybrid-auto: {coverage: 97.20, recall: 84.66, precision: 62.50, crossings: 2.14}
      hybrid-treebank: {coverage: 97.80, recall: 84.65, precision: 64.06, crossings: 1.92}
      hybrid-raw: {coverage: 98.60, recall: 70.76, precision: 54.55, crossings: 3.49}
      explicit-raw: {coverage: 89.80, recall: 76.02, precision: 58.56, crossings: 2.86}
    common.table-5:
      explicit-raw: {sentences: 446, recall: 76.11, precision: 58.59, crossings: 2.87}
      hybrid-raw: {sentences: 446, recall: 71.35, precision: 55.23, crossings: 3.35}
      hybrid-auto: {sentences: 446, recall: 85.58, precision: 63.43, crossings: 2.00}
    common.table-7:
      hybrid-auto: {sentences: 481, recall: 84.76, precision: 62.67, crossings: 2.13}
      hybrid-treebank: {sentences: 481, recall: 84.76, precision: 63.98, crossings: 1.93}
    unique.hybrid-auto.hybrid-treebank:
      hybrid-auto:
        {unique: 552, share: 20.2, ratio: "179 : 373", sentences: 99, recall: 73.63, precision: 52.22, crossings: 3.97}
      hybrid-treebank:
        {unique: 956, share: 30.5, ratio: "345 : 611", sentences: 221, recall: 78.78, precision: 58.23, crossings: 2.86}
    groups.hybrid-auto.hybrid-treebank:
      A hybrid-auto: {sentences: 57, recall: 72.52, precision: 50.51, crossings: 4.54}
      A hybrid-treebank: {sentences: 57, recall: 75.94, precision: 54.26, crossings: 3.65}
      B hybrid-auto: {sentences: 156, recall: 81.98, precision: 57.17, crossings: 2.65}
      B hybrid-treebank: {sentences: 156, recall: 79.85, precision: 59.16, crossings: 2.64}
      C hybrid-auto: {sentences: 37, recall: 75.15, precision: 55.69, crossings: 3.16}
      C hybrid-treebank: {sentences: 37, recall: 75.67, precision: 55.37, crossings: 2.78}
      D hybrid-auto: {sentences: 231, recall: 91.20, precision: 70.51, crossings: 1.01}
      D hybrid-treebank: {sentences: 231, recall: 91.71, precision: 71.02, crossings: 0.89}
      all hybrid-auto: {sentences: 481, recall: 84.76, precision: 62.67, crossings: 2.13}
      all hybrid-treebank: {sentences: 481, recall: 84.76, precision: 63.98, crossings: 1.93}
