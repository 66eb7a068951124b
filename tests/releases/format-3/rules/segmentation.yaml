# Stage 1: cut the sentence into basic constituents.

before:
  tokens:
    sweep: rightward
    rules:
      # The newer guidelines tag a semicolon or dash inside a sentence as a comma.
      strong-comma: COMMA[dash|";"]=COLON
      broken-word: XX=FLOAT  # "I wa- wanted"
      double-hyphen: (COLON HYPH HYPH+)  # "wait - - no"
      year: NN[year]=CD

  fixed-expressions:
    sweep: rightward
    rules:
      # Compounds that the tokeniser has split at the hyphen act as one word.
      multiple: (RB <CD HYPH? IN["to"]>? CD HYPH? ^WORD["fold"]) JJR|RBR  # "ten - fold higher"
      numbered-range: NOUN[numbered] (NN (QP CD HYPH|SYM CD))  # "pages 12-16"
      hyphened-range: (QP+amount CD HYPH|SYM["- --"] ^CD)
      prefixed-modifier: (JJ AFX HYPH ^WORD) PRENOMINAL  # "anti - viral drugs"
      # "a sun - baked wall"
      hyphened-modifier: (ADJP HYPHENED ^ADJ|VBN|VBG) <CC ADJ>? PRENOMINAL|HYPH* NOUN
      # "a long - term plan"
      hyphened-noun-modifier: (NML HYPHENED ^WORD) <CC ADJ>? PRENOMINAL|HYPH* NOUN
      hyphened-noun: (NN HYPHENED ^NN|VBG|RP|IN|CD) ~HYPH  # "a sit - in"
      hyphened-plural: (NNS HYPHENED ^NNS)  # "side - effects"
      hyphened-name: (NNP HYPHENED ^NAME)  # "Baden - Powell"
      prefixed-verb:  # "co - wrote"
        for: [VB, VBD, VBN, VBP, VBZ]
        rule: (%1 AFX HYPH? ^%1)
      hyphened-adjective: (JJ HYPHENED ^~PAUSE)  # "is well - off"

      # Words whose part of speech depends on their place.
      opening-so: START CS["so"]=RB  # "So we left."
      opening-that: START WDT["that"]=DT  # "That works."
      # "neither hot nor cold"
      neither-nor: DT["neither either"]=CC2 ~PAUSE|FINITE|INO+ CC["nor or"]
      before-quotation: COMMA|COLON=+quoting ANY[opens-quote]  # "said, 'No'"

      # Several words that act as one.
      and-or: (CC CC SYM|HYPH CC)  # "and / or"
      that-is: WORD["e.g. i.e. e.g i.e viz. cf."]=RB  # "fruit, e.g. plums"
      latin-adverb: >  # "grown in vitro"
        (ADVP <FW["in ex de"] FW / WORD["in ex de inter per mutatis"] WORD["vitro vivo situ silico
        novo facto alia se mutandis"]>) ~NOMINAL
      latin-modifier: >  # "an in vivo test"
        (ADJP <FW["in ex de"] FW / WORD["in ex de"] WORD["vitro vivo situ silico novo facto"]>)
      as-well-as: (CC (CONJP WORD["as"] WORD["well"] WORD["as"]))  # "tea as well as cake"
      rather-than: >  # "walk rather than ride"
        <~BEGIN|COMMA (CC (CONJP WORD["rather"] WORD["than"])) / (IN WORD["rather"] WORD["than"])>
      # "not only fast but cheap"
      not-only: (CC2 (CONJP NT WORD["only just merely"])) ~STOP* CC["but"]
      such-as: (IN WORD["such"] WORD["as"])  # "pets such as cats"
      because-of: (IN WORD["because instead regardless"] WORD["of"])  # "because of rain"
      relative-to: NOUN|CD (IN WORD["relative compared"] IN["to with"])  # "growth relative to size"
      due-to: ~VERB[be] (IN WORD["due prior"] IN["to"])  # "shut due to snow"
      so-that: (CS WORD["so now provided except given"] CS["that"])  # "so that it dries"
      as-if: (CS WORD["as"] CS["if though"])  # "as if it knew"
      in-order: (CS WORD["in"] WORD["order"]) TO  # "in order to win"
      verbal-preposition: >  # "all, including Ada"
        ~DET|ADJ|VERB[be|gerund-verb]|PREP VBG["including excluding regarding concerning following
        barring"]=IN ~PREP|PAUSE
      # "according to Ada"
      according-to: ~VERB[be] WORD["according depending owing pursuant"]=IN PREP
      compared-with: COMMA|START VBN["compared based"]=IN PREP[~"in"]  # "ten, compared with six"
      a-bit: >  # "is a bit slow"
        VERB[be|linking] ADV|NT* (RB+grading (NP AT WORD["little bit"] NN["bit"]?)) JJ|RB ~NOMINAL
      a-lot: (RB+grading (NP AT WORD["little bit lot"])) JJR|RBR  # "a lot warmer"
      next-time: WORD["next last"]=JJ NN[time]  # "next week"
      how-many: (WHADJP WRB["how"] JJ["many much"]) NOMINAL  # "how many eggs"
      at-all: (ADVP WORD["at"] ^WORD["all"]) ~NOMINAL|DET|INO  # "not at all"
      no-longer: (ADVP WORD["no"] ^WORD["longer"])  # "no longer here"
      two-word-adverb:  # "of course"
        for: [of course, once again, once more, sort of, kind of, all right, after all, long ago,
              never once]
        rule: (ADVP RB["%1"] ^RB["%2"])
      kind-of-adverb: VERB|PRP|PPI|ADV|NT (ADVP NN["sort kind"] INO) VERB|ADJ  # "it sort of works"
      place-adverb: >  # "over there"
        (ADVP RB[direction]|RP["over out up down"]|IN["over out up down"] ^RB["here there"])
      something-else:  # "nobody else"
        for: [NN, WP, WRB, RB]
        rule: (%1 %1[somebody|WP|WRB|"anywhere somewhere everywhere nowhere"] RB["else"])
      all-this: (DT PDT ^DT["this that these those"]) ~NOMINAL|VBN  # "all that is over"
      in-case: (CS WORD["in"] WORD["case"]) PRP|PPI|EX|DET  # "in case it rains"
      all-before-number: RB["all"]=DT CD  # "all three"
      quantifier-before-noun: RBS["most"]|RBR["more less"]=JJR COMMON  # "most cats"
      any-more: (ADVP WORD["any"] ^WORD["more longer"]) PAUSE  # "not any more"
      early-on: (ADVP WORD["early later"] WORD["on"]) PAUSE  # "we ate later on"
      # "met each other"
      each-other: (PRP <DT["each"] WORD["other"] / WORD["one"] DT["another"]>) ~NOUN
      whether-or-not: (CS CS["whether"] CC["or"] NT)  # "whether or not it fits"
      but-also: (CC (CONJP CC["but"] RB["also"]))  # "but also cheap"
      floating-quantifier: >  # "we all agree"
        PRP|AUX|DT["this that these those"]|PPI|NNS WORD["all both each"]=FLOAT ADV|NT* VERB|MD
      all-as-quantifier: PRP|VERB RB["all both"]=FLOAT PAUSE|DET|NT|VERB  # "ate them all"
      so-far: (ADVP WORD["so thus"] ^WORD["far"])  # "fine so far"
      as-well: (ADVP WORD["as"] ^WORD["well"]) PAUSE  # "she came as well"
      et-al: (NNP WORD["et"] WORD["al al."])  # "Ito et al."

      # Quantities.
      between: >  # "between 5 and 9 days"
        <(QP+amount WORD["between"] NUMBER WORD[percent]? CC NUMBER WORD[percent]) / (QP+amount
        WORD["between"] NUMBER CC NUMBER) ~PAUSE>
      sum-range: SUM_RANGE AT  # "$5 to $9 a day"
      sum-range-after-of: INO SUM_RANGE  # "a fee of $5 to $9"
      # "5 to 9 days"
      range: ~WORD["from"]|CD|CURRENCY (QP+amount APPROXIMATOR? NUMBER IN["to"] NUMBER) NOUN|ADJ
      percentage-range: >  # "about 5% to 9%"
        ~WORD["from"]|CD|VERB[change-verb] (QP+amount NUMBER WORD[percent] IN["to"] NUMBER
        WORD[percent])
      over-after-noun: NOUN WORD["over under"]! CD  # "growth over 5 years"
      approximate: (QP+amount APPROXIMATOR NUMBER)  # "about 40"
      approximately-one: >  # "nearly a year"
        (QP+amount <WORD["more less"] INA["than"] / WORD["at"] WORD["least"] / WORD["about nearly
        almost"]> AT) NN[time|unit|part]|CD|JJ["third"]
      more-than-doubled: (ADVP WORD["more"] WORD["than"]) VERB  # "more than doubled"
      approximate-half: (QP+amount APPROXIMATOR WORD["half twice double"])  # "nearly half"
      # "two million"
      large-number: (QP+amount <CURRENCY? CD CD[scale]+ / CURRENCY CD CD[fraction]>)
      one-in-five: (QP+amount CD[~year] IN["in"] CD[~year])  # "one in five"
      at-least: >  # "it is dry, at least"
        <(ADVP WORD["at"] ^WORD["least most best first"]) / (PP IN["at"] (ADJP WORD["last"]))>
        ~NOMINAL
      number-or-more: (QP+amount NUMBER CC["or"] WORD["so more less fewer"])  # "ten or more"
      or-so: CD|NOUN (QP CC["or"] WORD["so more less"]) PAUSE|PREP

      # Formulas.
      # "if x > 1"
      equation-as-clause: (SBAR CS[~"that"] (S NOUN|SYM SYM["= < > ≤ ≥ ≠"] NOUN|SYM|CD)) PAUSE
      formula: SYM["= < > ≤ ≥"] CD=+formula  # "n = 12"
      variable: SYM[variable]=NN  # "let β vary"

      # Numbers and names that belong to one noun phrase.
      # "shall (a) pay, and (b) leave"
      item-number: PAUSE|CC|MD|TO -LRB- WORD[enumerator]=LS -RRB- VERB[VB]|DET
      numbered: NOUN[numbered] CD[~year]|QP=NN ~NOUN|ADJ  # "chapter 7"
      bare-numbered: BEGIN|PREP|COMMA|-LRB- NN[~time] CD[~year]=NN PAUSE|FINITE  # "at gate 9"
      time-of-day: TMP=NNP NN["morning afternoon evening night"]
      date: WORD[month] CD=+when <COMMA=JOIN CD[year]=+when>?  # "May 4, 1990"
      company-suffix: NAME COMMA=JOIN NAME[company-suffix]  # "Acme, Inc."
      firm: NAME <COMMA=JOIN NAME>* CC["&"]=JOIN  # "Hale, Ito & Roe"

      # Tags that the neighbours correct.
      perfect: VERB[have, ~"'s"] ADV|NT* VBD=VBN+verbal  # "has walked"
      passive: VERB[be] ADV|NT* VBD=VBN+verbal  # "was painted"
      relative-that: NOUN CS["that"]=WDT ADV? FINITE  # "the key that fits"
      # "the hope that Ada wins"
      complementiser-after-noun: NOUN DT["that"]=CS NOUN|DET|ADJ|PRP|PPI ~PAUSE* FINITE
      participle-after-have: >  # "has come"
        VERB[have, ~"'s"] ADV|NT* VB["come become run put set cut let read"]|VBP["come become run
        put set cut let read"]=VBN+verbal
      after-modal: MD|TO ADV|NT* VBP|VBD|VBN=VB  # "will put"
      complementiser: >  # "said that the bus left"
        VERB[clause-verb] DT["that"]|WDT["that"]=CS <DET|PRP|PPI|EX|NAME|NNS / COMMA PREP|CS>
      verb-after-article: DT["the"]|AT|PRP$ ADJ* VB|VBP=NN  # "a long walk"

  modifiers:
    sweep: rightward
    rules:
      # Phrases before a noun.
      percentage-modifier: DET|POS ADJ* (ADJP CD|QP ^NN[percent]) PRENOMINAL  # "a 5% rise"
      price-modifier: (ADJP CURRENCY ^JJ) PRENOMINAL  # "a $5-a-day job"
      sum-modifier: DET|POS ADJ|VBN* (ADJP <QP[$|HASH] / CURRENCY CD>) ADJ* NOUN  # "a $5 ticket"
      # "rent due June 5"
      due-date: NOUN (ADJP+full JJ["due"] (NP <WORD[month] CD? <JOIN CD>? / CD>))
      # "a very old map"
      graded-in-phrase: DET|POS|JOIN (ADJP ADV+ ^ADJ|VBN|VBG) <COMMA|CC? PRENOMINAL / PAUSE|PREP>
      so-many: (ADJP RB["so as that"] ^JJ["many much few little"]) PRENOMINAL  # "so many birds"
      graded: (ADJP ADV[degree, ~"so as even no"] ^JJ) PRENOMINAL
      graded-comparative: (ADJP ADV[degree, ~"so as no"] ^JJR) PRENOMINAL  # "much older maps"
      # "two newly built huts"
      adverb-and-participle: CC|CD|COMMA (ADJP RB[ly, ~sentence-adverb|focus] ^VBN|JJ) ADJ* COMMON
      graded-participle: >  # "in newly built huts"
        PREP|BEGIN|WRB|CS|ADJ|VERB[~be|have] (ADJP RB[ly|degree|"otherwise often once",
        ~sentence-adverb|focus]|RB["recently"] ^VBN|JJ) ADJ* NOUN
      # "a Lima, Ohio, baker"
      place-before-noun: DET|POS|ADJP ADJ* (NAC NAME+ COMMA NAME COMMA) ADJ|COMMON|VBG* COMMON
      place-based: (ADJP NAME+ COMMA JJ[based]) PRENOMINAL  # "a Lima, Ohio-based firm"
      # "the then king"
      adverb-in-phrase: DET[~"all both this that these those some"]|POS ADV=JJ PRENOMINAL

      # A participle modifies the next noun only where no verb could stand.
      gerund-in-compound: >  # "a wool processing shed"
        DET|POS ADJ* NOUN+ VBG[modifier-ing|"holding producing making processing"]=NN COMMON
      participle-in-phrase: >  # "the broken cup"
        DET[~"all both this that these those some"]|POS|JOIN|ADJP <ADJ|CD|NAME>* VBN|VBG=JJ
        <COMMA|CC ADJ|VBN|VBG>? PRENOMINAL
      participle-after-adjective: ADJ VBN|VBG=JJ ADJ* NOUN  # "old broken cups"
      # "the singing"
      participle-as-noun: DET[~"all both this that these those some"]|POS ADJ* VBG=NN
      gerund-after-adjective: PREP|NOUN ADJ+ VBG=NN PAUSE|PREP  # "with loud singing"
      participle-after-number: CD VBN=JJ ADJ* NNS  # "two broken cups"
      # "with broken cups"
      participle-after-preposition: PREP|START|CS|VERB[~be|have|linking] VBN=JJ ADJ* COMMON
      gerund-as-modifier: >  # "pay rising costs"
        WORD[~"by without before after for in of from while on to about"] VBG[modifier-ing]=JJ ADJ*
        COMMON
      modifier-after-preposition: VBG[modifier-ing]=JJ COMMON  # "of rising costs"
      # "the sun dried fruit"
      participle-in-compound: PREP|DET ADJ* NOUN+ VBN[~complex-verb]=JJ ADJ* COMMON[~time]
      participle-after-determiner: >  # "some dried figs"
        DT["some these those this both all"] VBN|VBG=JJ ADJ* COMMON[~time]
      participle-after-quantity: QP|NML|ADJP VBN|VBG=JJ ADJ* COMMON  # "two million stolen cars"
      # "and dried figs"
      participle-after-subordinator: CC|COMMA VBN[~complex-verb]=JJ ADJ* COMMON[~time]
      gerund-after-with: IN["with between among under"] VBG=JJ ADJ* NNS  # "with shaking hands"
      gerund-between-adjectives: ADJ|VBN COMMA|CC VBG=JJ ADJ* NOUN  # "a cold, biting wind"
      participle: VBN|VBG=+verbal

      # Coordination and commas inside a noun phrase.
      # JOIN lets a conjunction or comma stand in one. This first rule keeps a clause out.
      conjunction-before-clause: >  # "we fed the cat and dogs barked"
        FINITE[~clause-verb] ~STOP|CS|COMMA|FINITE|WDT|WP|WRB|CSIN|INA|VERB[clause-verb]* NOUN
        CC["and but"]! NOMINAL+ FINITE
      adjectives: >  # "red and white flags"
        (ADJP CC2? ADV[degree, ~"so as even no just all"]* ^ADJ|ADJP <COMMA ADJ|ADJP>* COMMA? CC
        ADJ|ADJP|VBN) PRENOMINAL* NOUN
      # "a cold, wet day"
      adjective-series: ADJ|ADJP COMMA=JOIN ADJ|ADJP|VBN <COMMA|CC? PRENOMINAL>* NOUN
      adjective-and-noun: DET|PREP ADJ CC=JOIN NN NOUN  # "the civil and court records"
      numbers: CD[~year|when] CC=JOIN CD[~year] NOUN  # "5 or 6 days"
      noun-modifiers: ~NOUN NN <COMMA=JOIN NN>* CC=JOIN NN|JJ NN* NNS  # "oil and gas prices"
      shared-determiner: DET|POS ADJ* NN+ CC=JOIN NN+ ~NOUN|FINITE  # "the cup and saucer"

      # Conjuncts of one word are not bracketed.
      # "Ada, Ben and Cy"
      series-of-names: ~NOUN|COMMA|DET NAME <COMMA=JOIN NAME>+ COMMA=JOIN? CC=JOIN NAME ~NAME
      # "salt, oil and rice"
      series-of-nouns: ~NOUN|COMMA|ADJ COMMON <COMMA=JOIN COMMON>+ COMMA=JOIN? CC=JOIN COMMON
      modifiers-after-article: >  # "a bread and butter knife"
        AT|DT["this each every"] ADJ* NOUN+ <COMMA=JOIN NOUN+>* CC=JOIN ADJ? NOUN+ NN
      # "the north and south doors"
      modifiers-after-the: DT["the"]|PRP$ ADJ* NOUN CC=JOIN ADJ|NOUN COMMON
      plurals-after-modifier: ADJ|NN NNS CC=JOIN NNS ~NOUN|INO  # "old cups and plates"
      nouns-after-adjective: ADJ NN CC=JOIN NN ~NOUN|INO  # "fresh bread and butter"
      linked-numbers: PREP|DET CD <COMMA=JOIN CD>* CC=JOIN CD ~NOMINAL  # "at 5 and 9"
      numbered-pair: >  # "tables 2 and 3"
        NOUN[numbered] CD|NN[numeral] <COMMA=JOIN CD|NN[numeral]>* CC=JOIN CD|NN[numeral] ~NOUN
      pronoun-pair: (NP+joined PRP|PPI|NNP CC PRP) ~FINITE  # "saw Ada and me"
      bare-plurals: ~NOUN|COMMA NNS CC=JOIN NNS ~NOUN  # "cats and dogs"
      bare-nouns: ~NOUN|COMMA|ADJ COMMON CC=JOIN COMMON ~NOUN  # "bread and jam"
      bare-names: ~NOUN|COMMA|DET NAME CC=JOIN NAME ~NAME|POS  # "Ada and Ben"
      # "the Lima, Quito and Cali offices"
      names-after-article: DET NAME+ <COMMA=JOIN NAME+>+ COMMA=JOIN? CC=JOIN NAME+ COMMON
      little-or-no: WORD["little"] CC=JOIN DT["no"]=JJ NOUN  # "little or no rain"
      adjective-and-name: ADJ CC=JOIN NAME COMMON  # "Nordic and Baltic ports"
      # "the old Rose and Crown Inn"
      long-name-after-adjective: DET|POS ADJ* NAME+ CC=JOIN NAME NAME+ ~COMMA
      two-surnames: NAME["messrs."] NAME CC=JOIN NAME  # "Messrs. Roe and Ito"
      long-name: DT NAME+ CC=JOIN NAME+ ~COMMA  # "the Rose and Crown"

# A constituent is any number of optional elements and then a key element, after its `first`
# element if it has one. The longest is taken; of two as long, the one listed first.
constituents:
  pronoun: {phrase: NP+single, key: PRP|PPI|EX}
  such-noun-phrase:
    only: improved
    phrase: NP+such
    first: JJ["such"]
    optional: PRENOMINAL
    key: NOUN
  definite-noun-phrase:
    only: improved
    phrase: NP+definite
    first: PDT|PRP$|DT["the this that these those all both"]
    optional: DET|PRENOMINAL
    key: NOUN|CD|QP
  indefinite-noun-phrase:
    only: improved
    phrase: NP+indefinite
    first: DET
    optional: PRENOMINAL
    key: NOUN|CD|QP
  noun-phrase:
    phrase: NP
    optional: PDT|DET|PRENOMINAL
    key: NOUN|CD|QP
  headless-noun-phrase:
    phrase: NP+definite
    first: DT["the"]|AT|PRP$
    optional: ADJ|ADV
    key: ADJ|ADJP|RBR|RBS
  determiner-alone: {phrase: NP+single, key: DT|PDT}
  wh-noun-phrase: {phrase: WHNP, key: WDT|WP}
  wh-adverb: {phrase: WHADVP, key: WRB}

  # The report groups verbs with their auxiliaries, where the treebank nests them.
  participle: {only: classic, phrase: PARTICIPLE, key: VBN}
  gerund: {only: classic, phrase: GERUND, key: VBG|BEG}
  infinitive: {only: classic, phrase: INFINITIVE, first: TO, optional: AUX|ADV, key: VERB}
  verb-group: {only: classic, phrase: VG, first: MD|VERB, optional: AUX|ADV|NT, key: MD|VERB}
  adjective-phrase: {only: classic, phrase: ADJP, optional: ADV, key: ADJ}

after:
  small-phrases:
    sweep: rightward
    rules:
      # Possessives and wh-phrases.
      possessor-of-possessor: (NP+definite (POSS (POSS &NP POS) &NP POS) ^&NP)  # "Ada's son's dog"
      possessor: (NP+definite~indefinite (POSS &NP POS) <ADJ|ADJP|ADV|VBN|VBG>* ^&NP)  # "Ada's dog"
      possessor-alone: (NP &NP POS)  # "it is Ada's"
      possessive-alone: (NP+single PRP$) PAUSE|PREP|CC|FINITE  # "a friend of his"
      whose: (WHNP WP$ &NP)
      which-noun: >  # "ask which road"
        VERB|BEGIN|CC|NP[somebody|"idea"] (WHNP &WHNP["which"] &NP[~definite|indefinite|single,
        NN|NNS])
      what-then-subject: VERB[be] WHNP["what"]! NP[NNS] FINITE  # "is what cats like"
      # "what time"
      what-noun: (WHNP &WHNP["what whatever"] &NP[~definite|indefinite|single, NN|NNS])
      exclamative: (WHNP &WHNP["what"] &NP[indefinite]) NP[PRP] FINITE  # "what a day it was"
      how-many-noun: (WHNP WHADJP &NP)
      how-much: (WHNP &WHADVP["how"] ADJ["many much"])  # "how much"
      how-adjective: (WHADJP &WHADVP["how however"] ADJ)  # "how old"
      how-adverb: (WHADVP &WHADVP["how however"] ADV)  # "how often"

      # Noun phrases of time and measure, and quantifiers with no noun.
      time-ago: (ADVP+when NP[time] ^WORD["ago earlier later"])  # "two days ago"
      distance: >  # "a mile away"
        (ADVP NP[time|unit] ^ADV["away ahead apart back before"]|JJR["higher lower"]|RBR) ~NP
      measure-adjective: >  # "six feet tall"
        (ADJP NP[time|unit] ^JJ["old long wide high tall deep thick identical similar complete
        pure"])
      early-in: (NP+when WORD["early late earlier later"] ^&NP[time])  # "late last year"
      about-a: VERB|PREP (NP RB["about approximately roughly"] ^&NP)  # "about a mile"
      focused-noun-phrase: >
        PREP|BOUNDARY|VERB|COMMA|CC|NT|NP (NP RB["only even just nearly almost virtually quite"]
        ^&NP) ~POS
      both-in-phrase: (NP CC2["both either"] ^&NP) VERB|MD|STOP  # "both cats ran"
      graded-before-article: (NP (ADJP RB["as so too"] ADJ) ^&NP[indefinite])  # "too wide a gate"
      multiple-of: (NP (QP &NP["times"]) ^&NP[definite])  # "six times her weight"
      such-a: (NP ADJ["such"] ^&NP[indefinite])  # "such a day"
      time: NP[time|month|year]=+when  # "last week"
      amount: NP[CD|unit, ~when]=+amount  # "five tons"
      quantifier-alone: >  # "many of us"
        (NP+single ADV[degree]? ^WORD["many much most more few several little less enough certain
        plenty"]) INO|FINITE
      quantifier-object: >  # "ate too much"
        PREP|VERB[~be|linking|change-verb] (NP+single ADV[degree]? ^ADJ["many much most more few
        several little less enough"]) ~ADJ|ADV

      # Adjectives and adverbs.
      # "is cold and wet"
      predicate-adjectives: (ADJP CC2? ADV[degree]* ^ADJ <COMMA ADJ>* COMMA? CC ADJ) ~PREP|TO
      adverb-after-change: >  # "prices closed higher"
        VERB[change-verb|"closed ended finished"] (ADVP ADV* ^JJR["higher lower"])
      so-adjective: (ADJP+graded RB["so as"] ADV* ^ADJ)  # "so cold"
      negated-adjective: NP|CC|COMMA (ADJP NT ADV[degree]* ^ADJ)  # "cheap but not good"
      # "more and more tired"
      more-and-more: (ADJP (ADVP WORD["more less"] CC WORD["more less"]) ^ADJ)
      comparative-as-adverb: >  # "came later"
        VERB[~be|linking|complex-verb] NP? (ADVP ADV[degree]* ^JJR["earlier later more longer
        further faster better"])
      adjective: >  # "very cold"
        (ADJP <ADV[degree]|RB[grading]|RB[ly, ~sentence-adverb]|JJR["more less"]>* ^ADJ
        RB["enough"]?)
      adverb-as-adjective: >  # "it is too early"
        VERB[be] NT? (ADJP ADV[degree]* ^RB["early late hard alone well better"]) TO|PAUSE
      # "was very tired"
      graded-predicate: VERB[be|linking] (ADJP ADV["very so too quite more less most"] ^VBN)
      particle: (PRT RP)  # "gave up"
      negated-adverb: ~AUX (ADVP NT ^ADV["only just long"])  # "not long after"
      not-really: BEGIN|COMMA|COLON|CC (ADVP NT ^ADV) PAUSE  # "not yet"
      # "so then we left"
      sentence-adverb-apart: (ADVP ADV["really so often"]) ADV[sentence-adverb|"only rather"]
      adverb: (ADVP <ADV[degree|sharpener|grading]|JJR["more less"]|INA["as"]>* ^ADV RB["enough"]?)
      interjection: (INTJ UH+)  # "oh well"
      list-marker: (LST -LRB-? LS .|-RRB-?)  # "(b)"

  parentheses:
    sweep: leftward
    rules:
      # "(p = 0.03)"
      statistic: (PRN+statistic -LRB- NP|COMMA|COLON|CC|SYM* NP[formula] ~-RRB-|-LRB-* -RRB-)
      citation: >  # "(Ito, 2004)"
        (PRN+citation -LRB- NP|COMMA|COLON|CC* NP[year|CD|numeral|numbered|"al al.", ~unit]
        NP|COMMA|COLON|CC|SYM* -RRB-)
      short-parenthesis: (PRN+short -LRB- <NP|ADJP|ADVP|SYM|COMMA|COLON|CC>+ -RRB-)  # "(a ruin)"
      parenthesis-in-compound: >  # "growth factor (GF) levels"
        (NP NP[~CD|when] PRN[~citation] ^&NP[~definite|indefinite|single|when, NN|NNS])
      wh-preposition: NP|COMMA|CC (WHPP PREP ^WHNP["which whom whose"])  # "the box in which"
      preposition-in-question: START (WHPP PREP ^WHNP) AUX  # "To whom did it go?"
      kind-of: (WHNP WHNP["which what how"] (PP INO NP))  # "which of them"
      wh-partitive: COMMA (WHNP NP ^WHPP)  # "ten men, two of whom"
