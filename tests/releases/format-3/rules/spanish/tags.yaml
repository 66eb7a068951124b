# Spanish, from the 17 universal tags with lemmas and FEATS. The rules use these finer tags:
#   FIN, INF, GER, PPLE   a finite verb, an infinitive, a gerund and a participle
#   CLITIC                se, le, lo, me
#   PREP, SUB             a preposition and a subordinator
#   AGO                   hace before a length of time
#   REL, WH               a relative word, and an interrogative one
tags: >
  ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN SCONJ SYM VERB X
  FIN INF GER PPLE CLITIC REL WH NEG AGO PREP SUB
punctuation: PUNCT
aliases: {CONJ: CCONJ}
unknown: X
upos: true

# The first rule that fits a token gives its tag.
refine:
  - {tag: PUNCT, to: COMMA, words: ","}
  - {tag: PUNCT, to: STOP, words: ". ? ! ... …"}
  - {tag: PUNCT, to: BREAK, words: ": ;"}
  - {tag: PUNCT, to: DASH, words: "- -- – —"}
  - {tag: PUNCT, to: OPEN, words: "( [ -LRB- -LSB- -Fpa-"}
  - {tag: PUNCT, to: CLOSE, words: ") ] -RRB- -RSB- -Fpt-"}
  - {tag: PUNCT, to: QUOTE}       # with ¿ and ¡, which AUTO sets aside too
  - {tag: VERB AUX, to: INF, feats: VerbForm=Inf}
  - {tag: VERB AUX, to: GER, feats: VerbForm=Ger}
  - {tag: VERB AUX ADJ, to: PPLE, feats: VerbForm=Part}
  - {tag: VERB AUX, to: FIN}
  - {tag: PRON, to: CLITIC, words: me te se nos os le les lo la los las}
  - {tag: PRON DET ADV, to: WH, words: qué quién quiénes cuál cuáles cómo dónde cuándo cuánto cuánta cuántos cuántas}
  - {tag: PRON DET ADV, to: REL, feats: PronType=Rel}
  - {tag: PRON DET ADV SCONJ, to: REL, words: donde cuyo cuya cuyos cuyas}
  - {tag: ADV PART, to: NEG, words: "no"}
  - {tag: SCONJ, to: PREP, words: a al de en para por sin tras hasta desde}
  - {tag: ADP, to: PREP}
  - {tag: SCONJ CCONJ, to: SUB, words: que como cuando mientras}
  - {tag: SCONJ, to: SUB}
  - {tag: ADV, to: SUB, words: cuando}
  - {tag: SYM X, to: NOUN}
  - {tag: PART INTJ, to: ADV}
