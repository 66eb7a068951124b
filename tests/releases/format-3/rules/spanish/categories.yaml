# The names that the rules of this folder use. The phrases are those of the CESS treebank: a clause
# is flat, with its subordinator and no verb phrase, and a noun phrase is a specifier and a group.

# Each kind of phrase, and its label in trees.
phrases:
  SPEC: SPEC        # several determiners: todos estos, los tres
  NOM: NOM          # a noun with all but its determiners
  NP: NP
  PP: PP
  AP: ADJP
  ADVP: ADVP
  VFIN: VG          # a finite verb with its auxiliaries
  VINF: VG
  VGER: VG
  VPART: VG
  S: S
  THAT: SBAR        # a complement clause
  ADVC: SBAR        # an adverbial clause
  RELC: SBAR        # a relative clause
  RELP: WHNP        # el que, con la cual, cuya casa
  INFC: S           # the clause of an infinitive
  GERC: S           # of a gerund
  PARTC: S          # of a participle
  PRN: PRN
  FRAG: FRAG

unfinished: FRAG
quotes: {opening: QUOTE}

marks:
  bare: a noun phrase with no determiner, or the prepositional phrase of one
  full: a head that has taken a phrase or a clause
  closed: a noun that leaves what follows to a head further left
  compared: an adjective after más, menos or tan
  after-noun: an adjective that follows its noun
  joined: a coordination
  apposed: a noun with something after a comma
  when: a phrase of time
  named: the prepositional phrase of a name
  verbal: the prepositional phrase of an infinitive or a clause
  embedded: the verb of a subordinate clause
  clausal: a conjunction or comma with a new clause after it
  fronting: the comma that ends what is fronted in a clause
  reports: a verb of saying after its quotation

groups:
  N: NOUN|PROPN
  V: VFIN|VINF|VGER|VPART
  D: DET|SPEC
  OF: <PREP[of] D?>
  IN: <PREP D?>
  FREE: VFIN[~embedded]
  OPENER: SUB|REL|RELP|WH
  LIGHT: CLITIC|NEG|ADVP
  PAUSE: COMMA|DASH|BREAK|STOP|OPEN|CLOSE
  # What a verb takes on its right, and what may stand on its left.
  COMPLEMENT: NP|PP|AP|ADVP|INFC|GERC|PARTC|THAT|ADVC|PRN|RELC
  FRONTED: NP|PP|AP|ADVP|INFC|GERC|PARTC|THAT|ADVC|CLITIC|NEG|PRN|RELC|COMMA|DASH
  HOST: NOM[~closed]
  AND: CCONJ[~clausal]
  INNER: COMMA[~clausal|fronting]
