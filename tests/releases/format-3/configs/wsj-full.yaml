# Ordinary text: every sentence, punctuation kept, flat labelled trees, and no gold tree in training.
# docs/config.md explains every key, and docs/results.md what each lever adds.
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
  iterations: 2         # more would teach the implicit rules AUTO's mistakes
  prune: 1e-5
  label_weight: 10      # AUTO's labels steer training, as well as its brackets
  backoff: 100          # the variants of one written rule share what they learn

parsing:
  trees: treebank
  decode: consensus
  threshold: 0.48       # higher gives fewer and surer brackets
  auto_vote: 0.46       # AUTO's share of the consensus; 0 leaves it to the grammar alone
  learn_vote: true      # corrected trees (corpus.gold), once there are some, replace those two
  beam: 1e-5            # drop analyses with less than this share, for speed; 0 parses exactly
  fallbacks: [unpruned, smoothed, fragments]

report:
  profiles: [unlabelled, evalb, geig]
