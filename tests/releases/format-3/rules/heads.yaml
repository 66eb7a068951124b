# How the head-driven models of de Marcken (1995) see tagged English.

tags: tags.yaml

# The refined tags, collapsed to 25 categories. A tag that is not listed is a category of its own.
categories:
  N: NN NNS TMP FW SYM LS UH ADD AFX GW XX
  NAME: NNP NNPS
  PRON: PRP PPI EX
  NUM: CD
  CUR: $ HASH
  DET: DT AT PDT PRP$
  POSS: POS
  A: JJ JJR JJS
  ADV: RB RBR RBS NT
  PRT: RP
  V: VBD VBP VBZ
  VINF: VB HV DO BE
  VING: VBG BEG
  VEN: VBN BEN
  AUX: BEP BEZ BED BEDZ HVZ HVD DOZ DOD
  MOD: MD
  TO: TO
  P: IN INO INA CSIN
  COMP: CS
  WH: WDT WP WP$ WRB
  CONJ: CC CC2
  PAUSE: COMMA COLON HYPH NFP
  OPEN: -LRB- LQUOTE
  CLOSE: -RRB- RQUOTE
  STOP: .

# A word is put in lower case, and then passes through each step that lists its unrefined tag.
# The result need not be a word: "make", "makes", "making" and "made" all become "mak".
folding:
  - {tags: CD, to: <number>}

  - tags: NNS
    forms:
      child: children
      foot: feet
      man: men
      mouse: mice
      tooth: teeth
      woman: women
    endings: {s: "", ss: ss, ies: y, sses: ss, shes: sh, ches: ch, xes: x}

  - tags: VBZ VBP
    forms:
      be: am are is ai 'm 're 's
      have: has 've
    endings: {ies: y}
  - tags: VBZ
    endings: {s: "", ss: ss}
  - tags: VBG
    endings: {ing: ""}
  - tags: VBD VBN
    forms:
      be: was were been
      become: became
      begin: began begun
      break: broke broken
      bring: brought
      build: built
      buy: bought
      choose: chose chosen
      come: came
      do: did done
      draw: drew drawn
      drive: drove driven
      fall: fell fallen
      feel: felt
      find: found
      get: got gotten
      give: gave given
      go: went gone
      grow: grew grown
      have: had 'd
      hear: heard
      hold: held
      keep: kept
      know: knew known
      lead: led
      leave: left
      lose: lost
      make: made
      mean: meant
      meet: met
      pay: paid
      rise: rose risen
      run: ran
      say: said
      see: saw seen
      seek: sought
      sell: sold
      send: sent
      show: shown
      speak: spoke spoken
      spend: spent
      stand: stood
      take: took taken
      tell: told
      think: thought
      win: won
      write: wrote written
    endings: {ed: "", ied: y}

  # What spelling adds to a verb's stem, or drops from it, before an ending.
  - tags: VB VBP VBZ VBG VBD VBN
    endings: {e: "", ee: "", bb: b, dd: d, gg: g, ll: l, mm: m, nn: n, pp: p, rr: r, tt: t}
