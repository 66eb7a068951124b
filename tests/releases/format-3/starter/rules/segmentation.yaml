# Stage 1: the basic phrases.

before:
  words:
    sweep: rightward
    rules:
      hyphened: {for: [NOUN, PROPN, ADJ, NUM], rule: "(%1 <N|ADJ|NUM HYPHEN>+ ^%1)"}
      compound-preposition: (PREP PREP PREP+)
      participle-as-adjective: DET (ADJP ADV? ^VERB) NOUN
      adjective: (ADJP ADV? ^ADJ)
  adjectives:
    sweep: leftward
    rules:
      linked: (ADJP &ADJP CCONJ ADJP)
  sides:
    sweep: rightward
    rules:
      after-noun: N POSTDET? ADJP=POSTADJ+

# Any number of optional elements and then a key element. The longest is taken.
constituents:
  noun-phrase: {phrase: NP, optional: DET|NUM|ADJP|N, key: N|NUM}
  without-noun: {phrase: NP, first: DET, key: ADJP}
  pronoun: {phrase: NP, key: PRON|DET}

after:
  modifiers:
    sweep: rightward
    rules:
      after-noun: (NP &NP POSTADJ|POSTDET+)
      adverb: (ADVP ADV)
      verb: (S VERB)
  markers:
    sweep: rightward
    rules:
      genitive-marker: (PP+modifier &NP|ADJP|S ENCLITIC|POSTP* POSTP[adnominal]) ~POSTP
      postposition: (PP &NP ENCLITIC* POSTP+ ENCLITIC*)
      enclitic: (NP &NP ENCLITIC+)
