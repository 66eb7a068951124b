# Stage 5: mend subjects, and finish the sentence.

# The report's procedure: a subject is its last noun phrase and what follows. Anything before
# that moves up a level, and is bracketed as `moved` if it is more than one constituent.
report:
  noun_phrase: NP
  moved: NP

# The improved rules have already told objects from subjects. What is left is to give a subject
# to any predicate without one, and to join the pieces under one root.
passes:
  pieces:
    sweep: leftward
    rules:
      bracketed-sentence: START (S &PRN .?) END
      late-subject: (S NP MIDDLE COMMA? FINITE_VP)
      late-fronted: START CC? (S <<FRONTED / NP> COMMA?>+ ^&S[~reports])
      fronted-imperative: START (S <FRONTED COMMA?>+ ^VP[VB])
      fronted-question: START (SQ <FRONTED COMMA?>+ ^&SQ)
      linked-questions: START (SQ SQ COMMA? CC SQ)
      tag-question: START (SQ S COMMA SQ)
      imperative: BOUNDARY|COMMA (S ^VP[VB])
  root:
    sweep: rightward
    rules:
      quotation: START (S CC? S|SQ|SBARQ COMMA|.? ^&S[reports] .*) END
      inversion-and-clause: START (S (SINV CC|CC2 &SINV) COMMA? CC S .?) END
      linked-quotation: START (S (S S <COMMA? CC|COLON S>+) COMMA ^&S[reports] .*) END
      linked-quotation-inverted: START (SINV (S S <COMMA? CC|COLON S>+) COMMA &SINV ANY*) END
      quotation-inverted: START (SINV ANY+ &SINV ANY*) END
      speaker-first: START (SINV &SINV ANY*) END
      fronted-inversion: START (SINV CC? <FRONTED COMMA?>+ &SINV .?) END
      quotation-in-pieces: START (S (S ANY ANY+) COMMA ^&S[reports] .*) END
      one-phrase:
        for: [S, SQ, SBARQ, NP]
        rule: START (%1 CC? &%1 .|COLON|NFP*) END
      label-and-clause: START (FRAG NP COLON S .?) END
      predicate-without-subject: START (S ~S|FINITE_VP* &S ~S* ) END
      clauses: START (S ANY* S|VP ANY*) END
      noun-phrase-in-pieces: START (NP NP ANY*) END
