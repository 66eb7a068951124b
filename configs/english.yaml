# English of every genre: the grammar of the packaged model `english`. Unlike the `wsj` configs, it
# learns from gold trees: the training parts of two corpora.
#   MASC, the Manually Annotated Sub-Corpus, (C) the American National Corpus project (Ide and
#   others). Its terms allow education, research and development, commercial development included.
#   CRAFT, the Colorado Richly Annotated Full-Text corpus, annotated at the University of Colorado
#   (Verspoor, Cohen, Hunter and others). Its annotations are under CC BY 3.0.
# benchmarks/build_english.py runs this config, and then trains the tagger and the vote.
extends: wsj-full.yaml
title: English of every genre, from MASC and CRAFT

corpus:
  # THE TREES GO HERE; they are not shipped. Remove the # from the next two lines, and name folders
  # of Penn-style trees, relative to this config. With no `test`, every fourth sentence is held out.
  # path: ../masc/train
  # test: ../masc/test
  name: demo            # used while there is no path

brackets: given         # the corpus's own trees; `auto` needs only its tags

parsing:
  auto_vote: 0.42       # a little less than for newspapers; chosen on MASC's training trees
  beam: 1e-4            # narrower, for speed; it costs nothing on held-out training trees
  fallbacks: [smoothed, fragments]  # the unpruned grammar parsed none that the pruned one did not

report:
  profiles: [unlabelled, evalb]
  count_parses: false
