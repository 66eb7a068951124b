"""Inside-outside by matrix products.

It is the fastest of the three inside algorithms where at least one in 16 of the possible binary
rules is live, as in a grammar that starts with every rule, with or without brackets. It gives only
counts and sentence probabilities, and takes no guides and no long rules. The recurrences are at the
top of `inside` and `outside`.
"""
