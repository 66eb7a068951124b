# The 17 Universal POS tags, and the finer tags that the rules and grammars/universal.yaml use.
# docs/languages.md says how to adapt this folder to another language or tagset.

tags: ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN SCONJ SYM VERB X

punctuation: PUNCT

upos: true                  # of CoNLL-U's two columns of tags, read UPOS

aliases: {CONJ: CCONJ}      # its name in version 1 of Universal Dependencies

unknown: X

# The first rule that fits a token gives its refined tag. A token that fits none keeps its tag.
refine:
  # Punctuation and symbols. Add those of your script.
  - {tag: PUNCT, to: PAUSE, words: ", ، 、 ，"}
  - {tag: PUNCT, to: STOP, words: ". ? ! 。 ？ ！ ؟ ।"}
  - {tag: PUNCT, to: BREAK, words: ": ; -- – — ... …"}
  - {tag: PUNCT, to: HYPHEN, words: "-"}
  - {tag: PUNCT, to: OPEN, words: "( [ { -LRB- -LSB- -LCB-"}
  - {tag: PUNCT, to: CLOSE, words: ") ] } -RRB- -RSB- -RCB-"}
  - {tag: PUNCT, to: QUOTE, words: "\" ' `` '' ` “ ” ‘ „ « »"}
  - {tag: SYM, to: CURRENCY, words: "$ US$ C$ A$ # £ € ¥"}
  - {tag: SYM, to: PERCENT, words: "%"}

  # ENGLISH WORDS: function words whose universal tag hides their syntax. Replace them with your
  # language's. If it has no such word, keep the line, since the rules name its tag.
  - {tag: PART, to: TO, words: to}                    # marks an infinitive
  - {tag: PART, to: GEN, words: "'s '"}               # follows a possessor
  - {tag: ADP SCONJ, to: OF, words: of}                     # nearly always modifies a noun
  - {tag: SCONJ, to: THAT, words: that whether}       # opens a complement clause
  - {tag: PRON, to: POSS, words: my your his its our their}
  - {tag: PRON, to: POSS, words: her, next: NOUN ADJ NUM}
  - {tag: PRON, to: WH, words: who whom whose which what}
  - {tag: PRON, to: WH, words: that, previous: NOUN PROPN NUM PRON ADJ}
  - {tag: ADV SCONJ, to: WHEN, words: when where why how}
