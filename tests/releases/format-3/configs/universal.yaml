# Text with the 17 Universal POS tags, such as a CoNLL-U file. It needs no trees: without them the
# report gives coverage, cross-entropy and agreement with AUTO. docs/languages.md is the guide.
title: Universal POS tags

corpus:
  # YOUR CORPUS GOES HERE. Remove the # from the next line, and name a file or a folder,
  # relative to this config.
  # path: ../corpus.conllu
  upos: true            # read the UPOS column of CoNLL-U, not XPOS
  name: treebank        # used while there is no path: NLTK's sample of the Penn Treebank
  fallback: demo
  # Makes Penn tags universal, and leaves universal tags alone. Remove it for any other tagset.
  map_tags: ../rules/universal/from-penn.yaml

rules: ../rules/universal
brackets: auto

grammar:
  file: ../grammars/universal.yaml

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
  profiles: [unlabelled, evalb]
