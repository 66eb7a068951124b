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
      bracketed-sentence: START (S &PRN .?) END  # "(It was May.)"
      late-fronted: START CC? (S <<FRONTED / NP> COMMA?>+ ^&S[~reports])  # "The rest, we sold."
      linked-questions: START (SQ SQ COMMA? CC SQ)  # "Is it hot or is it cold?"
      tag-question: BOUNDARY (SQ S COMMA SQ)  # "It is late, isn't it?"
  root:
    sweep: rightward
    rules:
      quotation: START (S CC? S|SQ|SBARQ COMMA|.? ^&S[reports] .*) END  # "'It is late,' she said."
      # "Not only did it rain, but it froze."
      inversion-and-clause: START (S (SINV CC|CC2 &SINV) COMMA? CC S .?) END
      quotation-inverted: START (SINV ANY+ &SINV ANY*) END  # "'It is late,' said Ada."
      speaker-first: START (SINV &SINV ANY*) END  # "Says Ada: 'No.'"
      # "In the yard stands a tree."
      fronted-inversion: START (SINV CC? <VP[VBN] / FRONTED COMMA?>+ &SINV .?) END
      quotation-in-pieces: START (S (S ANY ANY+) COMMA ^&S[reports] .*) END  # "'Oh, no,' she said."
      question-left-open: START (SQ SPEAKER? &SQ VP .*) END
      one-phrase:  # "Lovely!"
        for: [S, SQ, SBARQ, NP, INTJ, ADJP, ADVP, PP, SBAR]
        rule: START (%1 SPEAKER|LST|NFP? CC? &%1 .|COLON|NFP|COMMA*) END
      question-and-asides:  # "Did it work, Ada?"
        for: [SQ, SBARQ]
        rule: START (%1 ~S|SQ|SBARQ|VP* &%1 ~S|SQ|SBARQ|VP*) END
      wh-word-as-question: START (SBARQ SPEAKER? CC? WHX QUERY) END  # "Why?"
      interjections: START (INTJ INTJ <COMMA INTJ>+ .*) END  # "Oh, no."
      label-and-clause: START (FRAG NP COLON[":"] S .?) END
      predicate-without-subject: START (S ~S|FINITE_VP* &S ~S* ) END  # "It works, by the way."
      clauses: START (S ANY* S|VP ANY*) END  # "It rained; we left."
