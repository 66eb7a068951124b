# ENGLISH WORDS, all of this file. Universal tags show neither a verb's form nor a word's meaning,
# so these classes stand in for them. Replace the words and keep the names. A class may be empty: []
# The only other words of this folder are the function words in tags.yaml.

classes:
  # ---- By spelling: a regular expression that matches from the start of the word ----
  gerund: {tags: VERB AUX, spelling: '(?i).*[aeiouy].*ing$'}
  participle:                       # most are past tenses too
    tags: VERB
    spelling: '(?i)(.*[^e]ed|.*(en|wn|ught)|made|held|paid|sold|set|led|built|left|found|done)$'
  manner: {tags: ADV, spelling: '.*ly$'}
  dash: {tags: PUNCT, spelling: '(--|–|—)$'}

  # ---- Verbs ----
  nonfinite: be been being
  copula: "be am is are was were been being 's 're 'm"
  # These take a clause with no "that", and can follow a quotation.
  says: >
    say says said saying add adds added think thinks thought believe believes believed note notes
    noted know knows knew argue argues argued mean means meant suggest suggests suggested
  # The object of these is the subject of an infinitive.
  raising: >
    allow allows allowed expect expects expected want wants wanted require requires required
    cause causes caused enable enables enabled help helps helped
  prepositional: including according compared

  # ---- Prepositions ----
  nominal: for in on with about between among against like per than such   # mostly modify a noun
  clausal: after as before since until                                     # can open a clause
  particle: up down out off
  agentive: by
  pair-start: such because rather instead       # "such as", "because of"
  pair-end: as of than

  # ---- Nouns and pronouns ----
  nominative: i we he she they
  whose: whose
  title: mr. mrs. ms. dr.
  # These take an infinitive.
  controlling: ability attempt chance decision effort efforts plan plans power right way
  time: >
    today yesterday tomorrow monday tuesday wednesday thursday friday saturday sunday
    year years month months week weeks day days quarter night morning
    january february march april may june july august september october november december
  # These start a new phrase of time, even straight after a noun.
  time-start: >
    last next today yesterday tomorrow monday tuesday wednesday thursday friday saturday sunday

  # ---- Adverbs and quantities ----
  degree: very so too more most less least as much quite relatively
  focus: even only just nearly almost
  ago: ago earlier later
  approximator: about around nearly almost roughly approximately only
  bound-start: more less fewer at               # "more than", "at least"
  bound-end: than least
  scale: hundred thousand million billion trillion
  unit: cent cents pence percent
