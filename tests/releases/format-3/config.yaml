# Made `run/` with `cagc run config.yaml --out run`. The other folders are from `cagc init`.
extends: configs/demo.yaml
corpus: {train_size: 80, test_size: 20, gold: gold.mrg}
tagger: true
report: {count_parses: false}

variants:
  learned:
    grammar: {without_features: [first, last, pform, htype, dtype, mod, sub, ntype]}
  fixed:
    grammar: {without_features: [first, last, pform, htype, dtype, mod, sub, ntype]}
    parsing: {learn_vote: false}
