# Stage 5: give a subject to any predicate that lacks one, and join the pieces under one root.

report:
  noun_phrase: NP
  moved: NP

passes:
  pieces:
    sweep: leftward
    rules:
      late-subject: (S NP MIDDLE PAUSE? VP[finite])      # ENGLISH ORDER
  root:
    sweep: rightward
    rules:
      quotation: START (S CCONJ? S PAUSE &S[reports] ANY*) END
      quotation-then-verb: START (SINV ANY* &SINV ANY*) END
      one-phrase: {for: [NP, SQ, SBARQ], rule: "START (%1 &%1 STOP|BREAK?) END"}
      one-clause: START (S ~S* &S ~S*) END
      clauses: START (S ANY* S|VP ANY*) END
