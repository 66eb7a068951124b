# The word order from which `cagc init` wrote this project. To overrule a choice, change it here
# and run `cagc init` on this folder again. That never replaces a file that you have edited.
#
# `order` and `embedded` are sov, svo, vso, vos, ovs or osv: the subject, object and verb of a main
# clause, and of one with a subordinator or auxiliary. The rest are before or after their head.

order: svo            # a verb precedes all nouns in 0% of 12 sentences, and follows all in 0%
embedded: svo         # as in main clauses
adposition: before    # 100% of 12 ADP with a possible head on one side only
adjective: after      # usual with svo
determiner: before    # 100% of 24 DET with a possible head on one side only
numeral: before       # usual with svo
genitive: after       # usual with this order of adpositions
relative: after       # usual where the genitive follows
auxiliary: before     # usual with svo
subordinator: before  # usual with svo
