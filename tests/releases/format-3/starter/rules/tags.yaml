# The 17 universal tags, and the finer tags that the rules of this folder use:
#   PREP, POSTP    an adposition before, and after, its noun
#   SUB, SUBEND    a subordinator that opens, and closes, its clause
#   REL            a word that opens a relative clause
#   POSTDET        a determiner after its noun
#   ENCLITIC       a particle that leans on the word before it
tags: >
  ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN SCONJ SYM VERB X
  PREP POSTP SUB SUBEND REL POSTDET ENCLITIC
punctuation: PUNCT
aliases: {CONJ: CCONJ}
unknown: X
upos: true

# The first rule that fits a token gives its tag. A rule may also test `lemmas`, `endings` and
# `feats`, as in {tag: PRON, to: DET, feats: Poss=Yes}.
refine:
  - {tag: PUNCT, to: PAUSE, words: ", ، 、 ， ፣ ၊ ՝"}
  - {tag: PUNCT, to: STOP, words: ". ? ! 。 ？ ！ ． ؟ ۔ । ॥ ። ։ ။"}
  - {tag: PUNCT, to: BREAK, words: ": ; ： ； ؛ -- – — ... …"}
  - {tag: PUNCT, to: HYPHEN, words: "- ־ ・ ·"}
  - {tag: PUNCT, to: OPEN, words: "( [ { （ -LRB- -LSB- -LCB-"}
  - {tag: PUNCT, to: CLOSE, words: ") ] } ） -RRB- -RSB- -RCB-"}
  - {tag: PUNCT, to: QUOTE, words: "\" ' `` '' ` “ ” ‘ ’ „ « » 「 」 『 』 《 》"}

  # Guessed from your text: check these lists first.
  - {tag: ADP, to: PREP}
  - {tag: SCONJ, to: SUB}
