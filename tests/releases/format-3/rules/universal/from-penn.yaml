# Penn Treebank tags mapped to Universal POS tags, for `corpus.map_tags`. It follows the English
# conventions of Universal Dependencies as far as a word and its neighbours can tell: it reads no
# tree. A tag that is already universal passes through unchanged.

tags: >
  CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP TO UH
  VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB $ HASH ADD AFX GW XX
  COMMA COLON . -LRB- -RRB- LQUOTE RQUOTE HYPH NFP

aliases: {(: -LRB-, ): -RRB-}

# The first rule that fits a token gives its tag. `previous` and `next` see the Penn tags.
refine:
  # AUX: modals, "be" unless it is existential, and "have", "do" and "get" before another verb.
  - {tag: MD, to: AUX}
  - {tag: &verb VB VBD VBG VBN VBP VBZ, to: VERB, previous: EX, skipping: MD RB}
  - {tag: *verb, to: AUX, words: "be am is are was were been being 's 're 'm ai"}
  - {tag: *verb, to: AUX, words: "have has had having 've 'd", next: VBN VBD, skipping: RB PRP}
  - {tag: *verb, to: AUX, words: do does did, next: VB VBP, skipping: RB PRP}
  - {tag: *verb, to: AUX, words: do does did have has had, next_words: "not n't"}
  - {tag: *verb, to: AUX, words: get gets got gotten getting, next: VBN}
  - {tag: *verb, to: VERB}

  # PART: the possessive ending, negation, and the "to" of an infinitive.
  - {tag: POS, to: PART}
  - {tag: RB, to: PART, words: "not n't"}
  - {tag: TO, to: PART, next: VB VBP, skipping: RB RBR LQUOTE}

  # SCONJ introduces a clause, even a gerund's. "After", "as" and the like count as ADP unless the
  # next word shows that a clause follows. Verb particles are ADP.
  - {tag: IN, to: ADP, words: because, next_words: of}
  - tag: IN
    to: SCONJ
    words: although because if lest once so that though unless whereas whether while whilst
  - {tag: IN TO, to: SCONJ, next: VBG}
  - {tag: IN, to: SCONJ, next_words: i we he she they}
  - {tag: IN, to: SCONJ, words: after as before since until, next: PRP EX VBN}
  - {tag: IN TO RP, to: ADP}

  # PRON: possessives and relatives too, and a demonstrative with no noun after it.
  - {tag: DT, to: DET, next: &nominal NN NNS NNP NNPS JJ JJR JJS CD $, skipping: RB VBN VBG LQUOTE}
  - {tag: DT, to: PRON, words: this that these those}
  - {tag: WDT, to: DET, words: what whatever whichever, next: *nominal}
  - {tag: DT PDT, to: DET}
  - {tag: PRP PRP$ WDT WP WP$ EX, to: PRON}
  - tag: NN
    to: PRON
    words: >
      anybody anyone anything everybody everyone everything nobody none nothing somebody someone
      something

  - {tag: NN JJ, to: SYM, words: "%"}
  - {tag: $ HASH, to: SYM}
  - {tag: NN NNS, to: NOUN}
  - {tag: NNP NNPS, to: PROPN}
  - {tag: JJ JJR JJS AFX, to: ADJ}
  - {tag: RB RBR RBS WRB, to: ADV}
  - {tag: CD, to: NUM}
  - {tag: CC, to: CCONJ}
  - {tag: UH, to: INTJ}
  - {tag: FW LS ADD GW XX, to: X}
  - {tag: COMMA COLON . -LRB- -RRB- LQUOTE RQUOTE HYPH NFP, to: PUNCT}
