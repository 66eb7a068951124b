# Trains on three quarters of your text, and reports on the rest.
title: My corpus

% include "corpus-section.jinja"

rules: ../rules
% if trains_on_heads
brackets: dependencies  # each word's subtree; `auto` trains on the rules' brackets instead
% else
brackets: auto          # the brackets of the rules; with heads in the text, `dependencies`
% endif
% if not is_prose
tagger: true            # keep a tagger in the model, for `cagc parse --format text`
% endif

grammar:
  file: ../grammars/core.yaml

training:
  iterations: 3
  prune: 1e-5
  label_weight: 20      # a phrase of the grammar should be one of the brackets
  backoff: 10           # the variants of one written rule share what they learn

parsing:
  trees: treebank
  decode: consensus
  threshold: {{ 0.25 if head_share >= 0.5 else 0.35 }}       # higher gives fewer and surer brackets
  auto_vote: {{ 0.15 if head_share >= 0.5 else 0.25 }}       # the rules' share of the consensus; 0 leaves it to the grammar alone
  learn_vote: true      # {{ "the heads and any corrected trees" if trains_on_heads else "corrected trees, once there are some," }} replace those two
  beam: 1e-6            # drop analyses with less than this share, for speed; 0 parses exactly
  fallbacks: [unpruned, smoothed, fragments]

report:
% if tests_on_heads
  profiles: [subtrees]
% else
  profiles: [unlabelled, evalb]   # evalb also scores the labels of your corrected trees
% endif
  count_parses: false
