# Stage 1: cut the sentence into basic constituents.
# ENGLISH ORDER throughout: determiners, numbers and adjectives stand before their noun.

before:
  inside-noun-phrases:
    sweep: rightward
    rules:
      two-word-preposition: (ADP WORD["such because rather instead"] WORD["as of than"])
      verb-as-preposition: VERB["including according compared"]=ADP
      hyphen: WORD HYPHEN=JOIN MODIFIER
      approximate-number: (QP <WORD[approximator] / WORD[degree] WORD[than] / WORD["at"] WORD["least"] / WORD["up"] WORD["to"] / WORD["as"] WORD["much many"] WORD["as"]> CURRENCY? NUM NUM[scale]*)
      long-number: (QP CURRENCY? NUM NUM+)
      percentage-before-noun: SPECIFIER (ADJP NUM PERCENT) MODIFIER
      graded-adjective: SPECIFIER (ADJP ADV+ ^ADJ|VERB) MODIFIER
      degree-adjective: (ADJP ADV[degree] ^ADJ) MODIFIER
      # Participles are tagged VERB even where they describe a noun.
      verb-after-determiner: SPECIFIER ADJ|NUM* VERB=ADJ MODIFIER
      verb-after-adjective: ADJ VERB[gerund|participle]=ADJ NOUN
      verb-after-preposition: PREP|START|VERB VERB[participle]=ADJ NOUN|ADJ
      linked-adjectives: ADJ PAUSE|CCONJ=JOIN ADJ MODIFIER
      linked-nouns: ~N|PAUSE NOUN CCONJ=JOIN NOUN
      linked-names: PROPN CCONJ["&"]=JOIN
      date: PROPN[time] NUM PAUSE=JOIN NUM

# A constituent is any number of optional elements and then a key element, after its `first`
# element if it has one. The longest is taken.
constituents:
  noun-phrase: {phrase: NP, optional: DET|POSS|MODIFIER, key: N|NUM|QP}
  without-noun: {phrase: NP, first: DET|POSS, optional: ADV, key: ADJ}
  pronoun: {phrase: NP, key: PRON|DET|POSS}
  wh-pronoun: {phrase: WHNP, key: WH}
  wh-adverb: {phrase: WHADVP, key: WHEN}

# Pairs that are never neighbours inside a basic constituent.
# `cagc grammar suggest` proposes more from tagged text.
distituents:
  - MODIFIER DET|POSS              # gave the dog | a bone
  - NOUN|PERCENT NUM|QP|CURRENCY   # cut the price | 5 %
  - N|NUM|QP WORD[day|deictic]     # left town | last week
  - N[time] PROPN                  # last year | Smith resigned

after:
  small-phrases:
    sweep: rightward
    rules:
      possessor: (NP (NP &NP GEN) ^&NP)
      whose: (WHNP &WHNP["whose"] &NP)
      focused-noun: (NP ADV["even only just nearly almost"] ^&NP)
      per-unit: NP[NUM|"cents"]=+amount
      time-ago: (ADVP NP[time] ^WORD[ago])
      adjective-as-noun: (NP ADJ[degree]) OF
      adjective: (ADJP ADV[degree]* ^ADJ <CCONJ ADJ>?)
      adverb: (ADVP ADV[degree]* ^ADV)
      particle: VERB (PRT ADP[particle]) ~OF
      stranded-particle: VERB (PRT ADP) PREP|EDGE|PAUSE
