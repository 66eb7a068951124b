"""Rank rules by the wrong and missing brackets that start with them (`cagc blame`).

Each sentence is bracketed with a log of every step, and compared with a reference tree (see
`partial_scoring`). Then:

1. `first_errors` keeps the errors that follow from no earlier one. A wrong bracket is not counted
   against its rule if a daughter at its edge was already wrong, or if an earlier error had ruled
   out the right bracket. A missing bracket goes to the first step that crossed it or took it into a
   larger phrase. If that step was right, and no rule had joined the parts, the bracket is a *gap*,
   and is listed as a phrase that no rule made.
2. `attribution` looks for causes that make no bracket: a blocking rule, a mark, a distituent or a
   word class. Each is tested by bracketing the sentence again without that one use of it, and the
   error goes to the use without which the tree is best. An error that needs two such uses to be
   undone stays with the rule that made the bracket.
3. `ranking` gives a tie to the rule that is least often right, and totals the errors by rule. A
   rule's `made` counts its brackets, or its decisions if it makes no brackets.

`derivations` blames a grammar's rules in the same way, without step 2. The steps are then those of
its best derivations, on up to 50,000 tokens, and the reference is the gold trees or else AUTO's.

With no gold trees, the reference for AUTO is the brackets that the trained grammar finds more
likely than not, with no vote from AUTO. The grammar learned from AUTO, so this misses AUTO's most
regular errors. `benchmarks/disbelief.py` measures how far the two rankings agree.
"""
