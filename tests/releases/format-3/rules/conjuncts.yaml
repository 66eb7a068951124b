# Stage 2: link conjuncts.

# The report's two patterns.
report:
  conjunction: CC
  # X cj X
  alike: NP|VG|ADJP|PARTICIPLE|GERUND|INFINITIVE
  # Y... cj Y... cj Y...: what Y may be, and the phrase that each conjunct makes.
  sequences:
    NP: NP
    PREP: PP
    VG: VP

# Most conjuncts are whole phrases or clauses, which nomination.yaml links as it builds them.
# Here single words are linked, and verbs that share a subject are noted.
passes:
  conjuncts:
    sweep: rightward
    rules:
      verbs-with-one-object:  # "wash and dry the cups"
        for: [VB, VBD, VBZ, VBP, VBG]
        rule: (%1 %1 <COMMA %1>* COMMA? CC ^%1) NP
      verbs-alone:  # "they sang and danced"
        for: [VB, VBN, VBD, VBZ, VBP, VBG]
        rule: (%1 %1 CC ^%1) PAUSE|CC
      participles: VERB[be|have] (VBN VBN CC ^VBN) PREP  # "was cut and dried in May"
      adverbs: (ADVP &ADVP CC &ADVP) ~VERB|NP  # "here and there"
      # "slowly and surely"
      adverbs-of-manner: (ADVP &ADVP[ly] <COMMA &ADVP[ly]>* COMMA? CC &ADVP[ly])
      prepositions: (IN PREP CC PREP) NP  # "to and from school"
