# The Penn Treebank's tags, refined as in Table 4 of Shih & Young (1994).
# YAML cannot take , : # `` '' bare, so they are written COMMA COLON HASH LQUOTE RQUOTE.

tags: >
  CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH
  VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB $ HASH ADD AFX GW XX

punctuation: COMMA COLON . -LRB- -RRB- LQUOTE RQUOTE HYPH NFP

# What closes a sentence. Binarised trees and the right-linear baseline attach it at the top.
final: . RQUOTE

# Other spellings of the same tags. The first four are those of the first Penn Treebank.
aliases:
  PP: PRP
  PP$: PRP$
  NP: NNP
  NPS: NNPS
  (: -LRB-
  ): -RRB-
  -LCB-: -LRB-
  -RCB-: -RRB-
  -LSB-: -LRB-
  -RSB-: -RRB-
  '"': RQUOTE
  # TreeTagger's.
  SENT: .
  IN/that: IN
  PPZ: PRP$
  VV: VB
  VVD: VBD
  VVG: VBG
  VVN: VBN
  VVP: VBP
  VVZ: VBZ
  VH: VB
  VHD: VBD
  VHG: VBG
  VHN: VBN
  VHP: VBP
  VHZ: VBZ

# What a token whose tag is none of the above is read as.
unknown: NN

# The first rule that fits a token gives its refined tag. A token that fits none keeps its tag.
refine:
  - {tag: CC, to: CC2, words: both either neither}
  - {tag: DT, to: AT, words: a an}

  # Subordinators; words that take a clause or a noun phrase; comparison; "of".
  - tag: IN
    to: CS
    words: although though albeit if unless whether whereas while whilst that lest so once cos
  - {tag: IN, to: CSIN, words: "until till 'til since before after because"}
  - {tag: IN, to: INA, words: than as}
  - {tag: IN, to: INO, words: of}

  - tag: NN NNP
    to: TMP
    words: >
      today tonight yesterday tomorrow
      monday tuesday wednesday thursday friday saturday sunday

  - {tag: PRP, to: PPI, words: she he it}
  - {tag: RB, to: NT, words: "not n't nt n?t"}

  # "to" marks an infinitive before a verb ("to boldly go") or when stranded ("if you want to").
  - {tag: TO, to: TO, next: VB VBP, skipping: RB RBR CC LQUOTE}
  - {tag: TO, to: TO, next: COMMA COLON . RQUOTE, previous: VB VBD VBG VBN VBP VBZ RB JJ}
  - {tag: TO, to: IN}

  - {tag: VB, to: HV, words: "have 've"}
  - {tag: VB, to: DO, words: do}
  - {tag: VB, to: BE, words: be}
  - {tag: VBP, to: BEP, words: "are am 're 'm ai"}
  - {tag: VBZ, to: HVZ, words: has}
  - {tag: VBZ, to: HVZ, words: "'s", next_words: been got had, skipping: RB}
  - {tag: VBZ, to: DOZ, words: does}
  - {tag: VBZ, to: BEZ, words: "is 's ai"}
  - {tag: VBD, to: HVD, words: "had 'd"}
  - {tag: VBD, to: DOD, words: did}
  - {tag: VBD, to: BED, words: were}
  - {tag: VBD, to: BEDZ, words: was}
  - {tag: VBG, to: BEG, words: being}
  - {tag: VBN, to: BEN, words: been}
