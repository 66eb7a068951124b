"""Search for edits to AUTO's rules that raise its F1 on corrected trees (`cagc tune`).

The modules named `core_` then propose edits to the core grammar, so that it can follow AUTO. The
rest of this page is about AUTO.

Terms. AUTO holds a sentence as a *row* of *items*, each a word or a phrase, and runs *stages* over
it; a stage made of rules is a *pass*. A *site* is a place in a row where a stage's rules were
tried. An *action* is something done differently at a site, such as applying a new rule or
withholding an old one. A *trial* takes the action at one site, finishes the sentence, and measures
the gain in *points* (`fast_scoring`). Trees are scored as in blame (`partial_scoring`).

`tuning` holds some trees out. On the others, `label_edits` renames any label that they have
replaced, and `search` then runs up to five rounds:

1. Bracket every sentence with the current rules (`rule_draft`), keep each row, find the first
   errors as blame does (`sentence_trace`), and index the rows by stage (`site_table`).
2. Try actions at single sites near those errors. `list_edits` adds or removes a class's words and
   distituents. `rule_revisions` narrows, widens, moves or removes a pass's rules, or has one keep a
   bracket that it dissolves. `new_rules` fills in `rule_skeletons`, which join items, relabel or
   unbracket one, pass a modifier up, or make the root. Groups, `constituents` and tags are never
   changed.
3. Learn up to two conditions under which an action gains (`conditions`). Each is a test on a nearby
   item (`predicates`). The action and its conditions make a proposed edit (`edits`).
4. Try each proposal on whole sentences, best first, and keep it if it gains by 1.5 standard errors,
   and more for each condition. That takes at least three sentences. Two suffice to add a word to a
   list of under five.

Edits that later ones made redundant are then dropped. `edit_reports` describes the rest, and
`patch` writes them into the rule files, with any new label that they need. New rules that run just
before or after the basic constituents go in passes named `corrections`.

The gain is estimated on the held-out trees, by a paired bootstrap. These are a fifth of the trees,
up to about 100, taken in runs of neighbours, and also any beyond 1,500 or over 120 tokens. The
estimate holds for text like those trees, and other documents will gain less. With under 20
different trees, nothing is proposed.

Work is limited by a count of tokens and not by time, so the same seed gives the same edits.
"""
