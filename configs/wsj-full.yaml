# Ordinary text: every sentence, punctuation kept, flat labelled trees, and no gold tree in training.
# docs/config.md explains every key, and docs/accuracy.md what each lever adds.
title: Every sentence of the Wall Street Journal, with no treebank

corpus:
  name: treebank        # NLTK's sample of the Penn Treebank, downloaded on first use
  fallback: demo        # if it cannot be had, run on the packaged demo corpus and say so
  # path: /data/ptb/parsed/mrg/wsj    # a full Penn Treebank, or any other corpus, instead

rules: ../rules
brackets: auto
tagger: true            # keep a tagger in the model, for `cagc parse --format text`

grammar:
  file: ../grammars/english.yaml

training:
  iterations: 10
  prune: 1e-6

learning:
  label_weight: 20
  backoff: 5

parsing:
  trees: treebank
  decode: consensus
  fallbacks: [unpruned, smoothed, fragments]
  auto_weight: 4

report:
  profiles: [unlabelled, evalb, geig]
