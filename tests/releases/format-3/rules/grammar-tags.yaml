# Finer classes of words for grammars/english.yaml, on top of the tags of tags.yaml.
# The first rule that fits a token gives its tag; a token that fits none keeps the tag it had.

extends: tags.yaml

refine:
  # Punctuation
  - {tag: COLON COMMA, to: DASH, words: "-- - – — ---"}
  - {tag: COLON COMMA, to: SEMICOLON, words: ";"}
  - {tag: ., to: QUERY, words: "? ?? ??? ?! !?"}
  - {tag: COMMA, to: QUERY, words: "?", next: RQUOTE}

  # The first part of a word that was split at its hyphen
  - tag: >
      AFX AT CC CD CS CSIN DT FW IN INA INO JJ JJR JJS LS NN NNP NNPS NNS NT RB RBR RBS RP SYM TMP
      TO VB VBD VBG VBN VBP VBZ
    to: PREFIX
    next: HYPH

  # What makes a parenthesis a citation: (Lind, 1998), [3, 7], (Figure 2)
  - {tag: CD, to: CITED, previous: -LRB- COMMA HYPH SYM NNP FW, next: -RRB-}
  - {tag: NN NNS NNP, to: FIGURE, words: fig. figs. figure figures table tables, previous: -LRB-}

  # Formulas and Latin
  - {tag: SYM JJ JJR NN CC, to: OPERATOR, words: "= < > ≤ ≥ ≈ ≠ ± + × ∈ →"}
  - {tag: FW RB, to: RB-ALSO, words: e.g. e.g i.e. i.e cf. viz.}
  - {tag: FW, to: FW-PREP, words: a ad de ex in per, next: FW}
  - {tag: IN NN JJ, to: FW-PREP, words: de ex in, next_words: novo silico situ vitro vivo}
  - {tag: NN JJ RB, to: FW, words: novo silico situ vitro vivo}

  # Conjunctions and complementisers
  - {tag: CC, to: CC-BUT, words: but yet}
  - {tag: CC, to: CC-AMP, words: "&"}
  - {tag: CS, to: CS-THAT, words: that}

  # Prepositions, by what they tend to attach to
  - {tag: IN RB RP, to: ABOUT, words: about around, next: CD $ HASH}
  - {tag: IN RB, to: AT-LEAST, words: at, next_words: least most}
  - {tag: IN RB, to: AGO, words: ago}
  - {tag: INA, to: IN-THAN, words: than}
  - {tag: IN, to: IN-TO, words: to into onto}
  - {tag: IN, to: IN-FROM, words: from}
  - {tag: IN, to: IN-BY, words: by}
  - {tag: IN, to: IN-IN, words: in}
  - {tag: IN, to: IN-AT, words: on at}
  - {tag: IN, to: IN-FOR, words: for}
  - {tag: IN, to: IN-WITH, words: with}
  - {tag: IN, to: IN-BETWEEN, words: between}
  - {tag: IN, to: IN-ABOUT, words: about among against like per toward towards versus vs.}
  - {tag: IN RB, to: UP, words: up down off}
  - {tag: VBG, to: VBG-PREP, words: including excluding regarding concerning}
  - {tag: VBG, to: VBG-PREP, words: following, next: DT AT PRP$ CD NNP}
  - {tag: JJ RB, to: VB-BEFORE-PREP, words: prior pursuant due, next_words: to}
  - {tag: VBG VBN, to: VB-BEFORE-PREP, words: according compared depending, next: IN}

  # Determiners and pronouns
  - {tag: WP, to: WHOM, words: whom}
  - {tag: WP, to: WDT, words: which}
  - {tag: DT, to: THE, words: the}
  - {tag: DT, to: DT-THIS, words: this that these those}
  - {tag: DT, to: DT-EACH, words: each every}
  - {tag: PRP, to: PRP-SUBJ, words: we they}
  - {tag: PPI, to: PPI-SUBJ, words: he she}
  - {tag: PRP, to: PRP-I, words: i}
  - {tag: PRP, to: PRP-OBJ, words: "me him her us them 's 'em"}
  - tag: NN
    to: NN-SOME
    words: >
      something anything nothing everything someone anyone everyone somebody anybody everybody
      nobody
  - {tag: RB, to: ELSE, words: else}
  - tag: RB DT
    to: FLOATING
    words: all both each
    previous: PRP MD BEP BED BE BEN HV VBP
    next: MD BEP BED VB VBP VBD VBG VBN
  - {tag: PRP, to: PRP-SELF, words: myself yourself himself herself itself ourselves themselves}

  # Numbers and measures
  - {tag: CD, to: CD-SCALE, words: hundred thousand million billion trillion}
  - tag: CD NN
    to: YEAR
    words: >
      1940 1941 1942 1943 1944 1945 1946 1947 1948 1949 1950 1951 1952 1953 1954 1955 1956 1957 1958
      1959 1960 1961 1962 1963 1964 1965 1966 1967 1968 1969 1970 1971 1972 1973 1974 1975 1976 1977
      1978 1979 1980 1981 1982 1983 1984 1985 1986 1987 1988 1989 1990 1991 1992 1993 1994 1995 1996
      1997 1998 1999 2000 2001 2002 2003 2004 2005 2006 2007 2008 2009 2010 2011 2012 2013 2014 2015
      2016 2017 2018 2019 2020 2021 2022 2023 2024 2025 2026 2027 2028 2029 2030 2031 2032 2033 2034
      2035 2036 2037 2038 2039
  - {tag: NN NNS JJ, to: UNIT, words: "% percent cent cents yen francs marks pence euros"}

  # Nouns of time, which can stand as adverbials
  - tag: NN
    to: NN-TIME
    words: >
      afternoon autumn century day decade evening hour minute month morning night quarter season
      spring summer week weekend winter year
  - {tag: NNS, to: NNS-TIME, words: centuries days decades hours minutes months weeks years}
  - tag: NNP
    to: MONTH
    words: >
      january february march april may june july august september october november december
      jan. feb. aug. sept. oct. nov. dec.

  # Nouns that take a clause or an infinitive
  - tag: NN NNS
    to: NN-CLAUSE
    words: >
      ability agreement allegations argument assumption attempt attempts authority belief bid
      capacity chance charges claim claims concern concerns conclusion confidence decision desire
      effort efforts evidence expectations fact failure fear fears finding findings hope hopes
      hypothesis idea inability incentive indication indications intention likelihood need news
      notion obligation observation offer opportunity option order permission plan plans possibility
      power pressure probability promise proof proposal refusal reports right rumors sign signs
      speculation suggestion tendency view willingness
    next: TO CS

  # Parts of names
  - {tag: NNP, to: TITLE, words: mr. mrs. ms. dr. prof. sen. rep. gov. messrs.}
  - {tag: NNP, to: SUFFIX, words: inc. inc corp. corp co. co ltd. ltd plc jr. sr.}

  # Adjectives and adverbs
  - {tag: JJ IN, to: JJ-LAST, words: last next}
  - {tag: RB, to: RB-BOUND, words: of course sort kind}
  - {tag: RB, to: RB-BACK, words: back away}
  - {tag: JJ, to: JJ-SUCH, words: such}
  - {tag: JJ, to: JJ-MANY, words: many much few several}
  - {tag: RB, to: RB-HERE, words: here there abroad home elsewhere}
  - {tag: RB RBR JJR JJ, to: AGO, words: earlier later, previous: NN NNS}
  - tag: RB
    to: RB-VERY
    words: >
      absolutely as completely entirely extremely fairly far highly much pretty quite rather real
      relatively slightly so somewhat that too totally very
  - tag: RB
    to: RB-MAINLY
    words: chiefly especially largely mainly mostly notably particularly partly primarily shortly
  - tag: RB
    to: RB-ONLY
    words: about almost approximately even just merely nearly only roughly virtually
  - tag: RB
    to: RB-ALSO
    words: >
      already also always currently however instead meanwhile moreover never nevertheless now often
      perhaps previously probably still then therefore thus usually actually again certainly
      definitely ever finally maybe sometimes suddenly yet

  # Finite "have" and "do", which Table 4 of the report leaves among the main verbs
  - {tag: VBP, to: HVP, words: "have 've"}
  - {tag: VBP, to: DOP, words: do}

  # Verbs of saying and thinking take a clause.
  - tag: VB
    to: VB-SAY
    words: &say >
      acknowledge acknowledges acknowledged acknowledging add adds added adding admit admits
      admitted admitting allege alleges alleged alleging argue argues argued arguing assert asserts
      asserted asserting assume assumes assumed assuming believe believes believed believing claim
      claims claimed claiming complain complains complained complaining concede concedes conceded
      conceding conclude concludes concluded concluding confirm confirms confirmed confirming
      contend contends contended contending declare declares declared declaring demonstrate
      demonstrates demonstrated demonstrating ensure ensures ensured ensuring estimate estimates
      estimated estimating explain explains explained explaining fear fears feared fearing feel
      feels felt feeling figure figures figured figuring imply implies implied implying indicate
      indicates indicated indicating insist insists insisted insisting know knows knew known knowing
      mean means meant meaning note notes noted noting predict predicts predicted predicting realize
      realizes realized realizing recall recalls recalled recalling reply replies replied replying
      report reports reported reporting reveal reveals revealed revealing say says said saying show
      shows showed shown showing speculate speculates speculated speculating suggest suggests
      suggested suggesting suppose supposes supposed supposing suspect suspects suspected suspecting
      think thinks thought thinking warn warns warned warning wonder wonders wondered wondering
      write writes wrote written writing announce announces announced announcing deny denies denied
      denying determine determines determined determining discover discovers discovered doubt doubts
      doubted find finds found finding learn learns learned observe observes observed observing
      propose proposes proposed proposing recommend recommends recommended rule rules ruled state
      states stated stating understand understands understood worry worries worried
      guess guesses guessed bet bets remember remembers remembered forget forgets forgot imagine
      imagines imagined notice notices noticed swear swears swore
  - {tag: VBP, to: VBP-SAY, words: *say}
  - {tag: VBZ, to: VBZ-SAY, words: *say}
  - {tag: VBD, to: VBD-SAY, words: *say}
  - {tag: VBG, to: VBG-SAY, words: *say}
  - {tag: VBN, to: VBN-SAY, words: *say}

  # Verbs whose subject is also that of a following infinitive or gerund.
  - tag: VB
    to: VB-TRY
    words: &try >
      agree agrees agreed agreeing aim aims aimed aiming attempt attempts attempted attempting begin
      begins began begun beginning choose chooses chose chosen choosing continue continues continued
      continuing decide decides decided deciding fail fails failed failing hope hopes hoped hoping
      intend intends intended intending manage manages managed managing plan plans planned planning
      prefer prefers preferred preferring promise promises promised promising refuse refuses refused
      refusing seek seeks sought seeking start starts started starting stop stops stopped stopping
      tend tends tended tending threaten threatens threatened threatening try tries tried trying
      wish wishes wished wishing
      like likes liked love loves loved hate hates hated enjoy enjoys enjoyed
  - {tag: VBP, to: VBP-TRY, words: *try}
  - {tag: VBZ, to: VBZ-TRY, words: *try}
  - {tag: VBD, to: VBD-TRY, words: *try}
  - {tag: VBG, to: VBG-TRY, words: *try}
  - {tag: VBN, to: VBN-TRY, words: *try}

  # Verbs whose object is the subject of a following predicate.
  - tag: VB
    to: VB-LET
    words: &let >
      deem deems deemed render renders rendered
      allow allows allowed allowing ask asks asked asking cause causes caused causing consider
      considers considered considering enable enables enabled enabling encourage encourages
      encouraged encouraging expect expects expected expecting force forces forced forcing help
      helps helped helping keep keeps kept keeping let lets letting make makes made making need
      needs needed needing permit permits permitted permitting persuade persuades persuaded
      persuading prompt prompts prompted prompting require requires required requiring urge urges
      urged urging want wants wanted wanting
      see sees saw seen seeing hear hears heard hearing watch watches watched watching
  - {tag: VBP, to: VBP-LET, words: *let}
  - {tag: VBZ, to: VBZ-LET, words: *let}
  - {tag: VBD, to: VBD-LET, words: *let}
  - {tag: VBG, to: VBG-LET, words: *let}
  - {tag: VBN, to: VBN-LET, words: *let}

  # Linking verbs take an adjective.
  - tag: VB
    to: VB-SEEM
    words: &seem >
      appear appears appeared appearing become becomes became becoming get gets got gotten getting
      look looks looked looking prove proves proved proven proving remain remains remained remaining
      seem seems seemed seeming sound sounds sounded sounding stay stays stayed staying
  - {tag: VBP, to: VBP-SEEM, words: *seem}
  - {tag: VBZ, to: VBZ-SEEM, words: *seem}
  - {tag: VBD, to: VBD-SEEM, words: *seem}
  - {tag: VBG, to: VBG-SEEM, words: *seem}
  - {tag: VBN, to: VBN-SEEM, words: *seem}

  # Verbs of change take an amount and then its end points.
  - tag: VB
    to: VB-RISE
    words: &rise >
      advance advances advanced advancing climb climbs climbed climbing decline declines declined
      declining decrease decreases decreased decreasing dip dips dipped dipping drop drops dropped
      dropping ease eases eased easing fall falls fell fallen falling gain gains gained gaining grow
      grows grew grown growing increase increases increased increasing jump jumps jumped jumping
      plunge plunges plunged plunging rise rises rose risen rising slide slides slid sliding slip
      slips slipped slipping soar soars soared soaring surge surges surged surging tumble tumbles
      tumbled tumbling
  - {tag: VBP, to: VBP-RISE, words: *rise}
  - {tag: VBZ, to: VBZ-RISE, words: *rise}
  - {tag: VBD, to: VBD-RISE, words: *rise}
  - {tag: VBG, to: VBG-RISE, words: *rise}
  - {tag: VBN, to: VBN-RISE, words: *rise}

  # Verbs that are usually followed by a preposition, with no object.
  - tag: VB
    to: VB-GO
    words: &go >
      account accounts accounted accounting apply applies applied
      applying arise arises arose arisen arising arrive arrives arrived arriving belong belongs
      belonged belonging come comes came coming compare compares compared comparing compete competes
      competed competing consist consists consisted consisting contribute contributes contributed
      contributing deal deals dealt dealing depend depends depended depending die dies died dying
      differ differs differed differing emerge emerges emerged emerging focus focuses focused
      focusing go goes went gone going lead leads led leading lie lies lay lain lied lying live
      lives lived living move moves moved moving occur occurs occurred occurring participate
      participates participated participating refer refers referred referring rely relies relied
      relying respond responds responded responding result results resulted resulting return returns
      returned returning serve serves served serving sit sits sat sitting speak speaks spoke spoken
      speaking stand stands stood standing stem stems stemmed stemming talk talks talked talking
      turn turns turned turning vary varies varied varying wait waits waited waiting work works
      worked working walk walks walked walking run runs ran running listen listens listened
      listening stare stares stared staring happen happens happened happening
  - {tag: VBP, to: VBP-GO, words: *go}
  - {tag: VBZ, to: VBZ-GO, words: *go}
  - {tag: VBD, to: VBD-GO, words: *go}
  - {tag: VBG, to: VBG-GO, words: *go}
  - {tag: VBN, to: VBN-GO, words: *go}

  # Verbs that take a second complement after their object.
  - tag: VB
    to: VB-GIVE
    words: &give >
      bring brings brought bringing call calls called calling charge charges charged charging cost
      costs costing give gives gave given giving name names named naming offer offers offered
      offering pay pays paid paying send sends sent sending tell tells told telling elect elects
      elected electing appoint appoints appointed appointing grant grants granted granting award
      hand hands handed handing teach teaches taught teaching lend lends lent lending
      awards awarded awarding owe owes owed owing assure assures assured assuring
  - {tag: VBP, to: VBP-GIVE, words: *give}
  - {tag: VBZ, to: VBZ-GIVE, words: *give}
  - {tag: VBD, to: VBD-GIVE, words: *give}
  - {tag: VBG, to: VBG-GIVE, words: *give}
  - {tag: VBN, to: VBN-GIVE, words: *give}

  # Verbs that often take a prepositional phrase after their object.
  - tag: VB
    to: VB-PUT
    words: &put >
      accuse accuses accused accusing attribute attributes attributed attributing bar bars barred
      barring base bases based basing blame blames blamed blaming boost boosts boosted boosting buy
      buys bought buying combine combines combined combining convert converts converted converting
      cut cuts cutting derive derives derived deriving devote devotes devoted devoting divide
      divides divided dividing draw draws drew drawn drawing expose exposes exposed exposing extend
      extends extended extending impose imposes imposed imposing insert inserts inserted inserting
      invest invests invested investing leave leaves left leaving limit limits limited limiting link
      links linked linking lower lowers lowered lowering obtain obtains obtained obtaining place
      places placed placing prevent prevents prevented preventing protect protects protected
      protecting provide provides provided providing put puts putting raise raises raised raising
      receive receives received receiving reduce reduces reduced reducing remove removes removed
      removing replace replaces replaced replacing sell sells sold selling separate separates
      separated separating set sets setting spend spends spent spending submit submits submitted
      submitting supply supplies supplied supplying take takes took taken taking throw throws threw
      thrown throwing transfer transfers transferred transferring treat treats treated treating use
      uses used using
  - {tag: VBP, to: VBP-PUT, words: *put}
  - {tag: VBZ, to: VBZ-PUT, words: *put}
  - {tag: VBD, to: VBD-PUT, words: *put}
  - {tag: VBG, to: VBG-PUT, words: *put}
  - {tag: VBN, to: VBN-PUT, words: *put}
