"""The learned vote: corrected trees teach it how to weigh AUTO, the grammar and the words.

It is three logistic regressions over hashed features of a span of words. Each adds its score to
the fixed vote's log odds, so with no trees it gives about what the fixed vote gives.

1. The *filter* has few features and sees every span. It drops those that are surely no phrase.
2. The *phrase* model says how likely each remaining span is to be a phrase.
3. The *label* model says which labels a phrase has, and which punctuation at its edges it takes in.

The tree is then the consensus of those probabilities. Spans count words only, so that doubt about
a comma does not split the vote for a phrase.
"""
