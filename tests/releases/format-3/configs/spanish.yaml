# Spanish, with no gold tree in training. docs/results.md tells how its rules and grammar were made.
# For a tagger's CoNLL-U instead: --set corpus.path=FILE --set corpus.upos=true --set corpus.map_tags=
title: Spanish, with no treebank

corpus:
  name: cess_esp        # NLTK's Spanish treebank, downloaded on first use; nothing stands in for it
  map_tags: ../rules/maps/cess.yaml
  map_labels: ../rules/maps/cess-labels.yaml

rules: ../rules/spanish
brackets: auto

grammar:
  file: ../grammars/spanish.yaml

training:
  iterations: 2
  prune: 1e-5
  label_weight: 5       # AUTO's labels steer training, as well as its brackets
  backoff: 30           # the variants of one written rule share what they learn

parsing:
  trees: treebank
  decode: consensus
  threshold: 0.45       # higher gives fewer and surer brackets
  auto_vote: 0.4        # AUTO's share of the consensus; 0 leaves it to the grammar alone
  beam: 1e-6            # drop analyses with less than this share, for speed; 0 parses exactly
  fallbacks: [unpruned, smoothed, fragments]

report:
  profiles: [unlabelled]
  count_parses: false
