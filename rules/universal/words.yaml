# ENGLISH WORDS, all of this file. Universal tags show neither a verb's form nor a word's meaning,
# so these classes stand in for them. Replace the words and keep the names. A class may be empty.

classes:
  # By spelling: a regular expression that matches from the start of the word.
  gerund: {tags: VERB AUX, spelling: '(?i).*[aeiouy].*ing$'}
  participle:                                 # most are past tenses too
    tags: VERB
    spelling: '(?i)(.*[^e]ed|.*(en|wn|ught)|made|held|paid|sold|set|led|built|left|found|done)$'
  capital: {tags: PROPN, spelling: '.'}

  nonfinite: be been being
  copula: "be am is are was were been being 's 're 'm"
  nominative: i we he she they

  # Verbs that take a clause with no "that", and can follow a quotation.
  says: >
    say says said saying add adds added think thinks thought believe believes believed note notes
    noted know knows knew argue argues argued mean means meant suggest suggests suggested

  # Verbs whose object is the subject of an infinitive.
  raising: >
    allow allows allowed expect expects expected want wants wanted require requires required
    cause causes caused enable enables enabled help helps helped

  # Prepositions that modify a noun more often than a verb, and those that can open a clause.
  nominal: for in on with about between among against like per than such
  clausal: after as before since until
  particle: up down out off

  # Nouns that take a clause or an infinitive.
  clause-noun: >
    ability attempt chance decision effort efforts evidence fact plan plans power right way

  time: >
    today yesterday tomorrow monday tuesday wednesday thursday friday saturday sunday
    year years month months week weeks day days quarter night morning
    january february march april may june july august september october november december
  deictic: last next
  day: today yesterday tomorrow monday tuesday wednesday thursday friday saturday sunday
  ago: ago earlier later
  approximator: about around nearly almost roughly approximately only
  degree: very so too more most less least as much quite relatively
  than: than
  indefinite: a an
  scale: hundred thousand million billion trillion
