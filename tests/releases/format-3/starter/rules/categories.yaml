# The names that the rules of this folder use. Phrases are flat, as in Universal Dependencies: a
# content word with all that depends on it, adpositions and auxiliaries included.

# Each kind of phrase, and its label in trees.
phrases:
  NP: NP
  PP: PP
  ADJP: ADJP
  POSTADJ: ADJP     # one that follows its noun
  ADVP: ADVP
  S: S
  SBAR: SBAR        # a clause with a subordinator
  RELC: SBAR        # a relative clause
  FRAG: FRAG

hidden: ASIDE       # parentheses, with what they hold
unfinished: FRAG
quotes: {opening: QUOTE}

marks:
  finite: a clause with an auxiliary
  modifier: a phrase that modifies the noun after it
  trailing: one that modifies the noun before it
  full: a noun phrase that has taken another as its modifier

groups:
  N: NOUN|PROPN|X|SYM
  # Patterns can test any of CoNLL-U's FEATS. Without them, every verb may be finite.
  NONFINITE: S[VerbForm=Inf|VerbForm=Part|VerbForm=Conv|VerbForm=Ger|VerbForm=Vnoun|VerbForm=Sup, ~finite]
  FINITE: S[finite]|S[~VerbForm=Inf|VerbForm=Part|VerbForm=Conv|VerbForm=Ger|VerbForm=Vnoun|VerbForm=Sup]
  # What can depend on a verb, short of a clause.
  PHRASE: NP|PP|ADJP|POSTADJ|ADVP|PART|ENCLITIC|POSTDET|INTJ|ASIDE|HYPHEN|PUNCT
  GENITIVE: NP[Case=Gen]
  # What modifies the noun after it.
  LEADING: PP[modifier]
  LINK: <PAUSE? CCONJ>
