# Stage 1: cut the sentence into basic constituents.
# ENGLISH ORDER throughout: determiners, numbers, adjectives and possessors precede their noun.

before:
  words:
    sweep: rightward
    rules:
      hyphened-modifier: (ADJ <WORD HYPHEN>+ WORD) MODIFIER    # well - known
      two-word-preposition: (ADP WORD[pair-start] WORD[pair-end])
      verb-as-preposition: VERB[prepositional]=ADP

      # about 40; more than $ 2 million
      approximate-number: (QP <WORD[approximator] / WORD[bound-start] WORD[bound-end]> CURRENCY? NUM NUM[scale]*)
      long-number: (QP CURRENCY? NUM NUM+)

      # a (very old) ferry; with (newly painted) sails
      graded-after-determiner: SPECIFIER (ADJP ADV+ ^ADJ|VERB) MODIFIER
      graded-after-preposition: PREP (ADJP ADV ^ADJ|VERB) MODIFIER
      graded-elsewhere: (ADJP ADV[degree] ^ADJ) MODIFIER

      # A participle is tagged VERB even where it describes a noun: the broken gate.
      verb-after-determiner: SPECIFIER ADJ|NUM* VERB=ADJ MODIFIER
      verb-after-adjective: ADJ VERB[gerund|participle]=ADJ NOUN
      verb-after-preposition: PREP|START|VERB VERB[participle]=ADJ NOUN|ADJ

      # What does not end a noun phrase: cold , wet days; cats and dogs.
      hyphen: WORD HYPHEN=JOIN MODIFIER
      linked-adjectives: ADJ PAUSE|CCONJ=JOIN ADJ MODIFIER
      linked-nouns: ~N|PAUSE NOUN CCONJ=JOIN NOUN
      linked-names: PROPN CCONJ["&"]=JOIN

# A constituent is any number of optional elements and then a key element, after its `first`
# element if it has one. The longest is taken.
constituents:
  noun-phrase: {phrase: NP, optional: DET|POSS|MODIFIER, key: N|NUM|QP}
  without-noun: {phrase: NP, first: DET|POSS, optional: ADV, key: ADJ}
  pronoun: {phrase: NP, key: PRON|DET|POSS}
  wh-pronoun: {phrase: WHNP, key: WH}
  wh-adverb: {phrase: WHADVP, key: WHEN}

after:
  small-phrases:
    sweep: rightward
    rules:
      # For adjectives that follow their noun, add:
      # adjective-after-noun: (NP &NP ADJ+)
      possessor: (NP (NP &NP GEN) ^&NP)                  # (Nora 's) goat
      possessor-alone: (NP &NP GEN)
      whose: (WHNP &WHNP[whose] &NP)
      focused-noun: (NP ADV[focus] ^&NP)                 # only two owls
      amount: NP[NUM|CURRENCY|PERCENT|unit]=+amount
      time-ago: (ADVP NP[time] ^WORD[ago])
      adjective-as-noun: (NP ADJ[degree]) OF             # most of
      adjective: (ADJP ADV[degree|manner]* ^ADJ <CCONJ ADJ>?)
      adverb: (ADVP ADV[degree]* ^ADV)
      particle: VERB (PRT ADP[particle]) ~OF
      stranded-particle: VERB (PRT ADP) PREP|EDGE|PAUSE
