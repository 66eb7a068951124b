# Finer classes of words for grammars/english.yaml, on top of the tags of tags.yaml.
# The first rule that fits a token gives its tag; a token that fits none keeps the tag it had.

extends: tags.yaml

refine:
  # Punctuation
  - {tag: COLON, to: DASH, words: "-- - – —"}
  - {tag: COLON, to: SEMICOLON, words: ";"}
  - {tag: ., to: QUERY, words: "?"}

  # Conjunctions and complementisers
  - {tag: CC, to: CC-BUT, words: but yet}
  - {tag: CC, to: CC-AMP, words: "&"}
  - {tag: CS, to: CS-THAT, words: that}

  # Prepositions, by what they tend to attach to
  - {tag: IN RB, to: ABOUT, words: about around, next: CD $ HASH}
  - {tag: IN RB, to: AT-LEAST, words: at, next_words: least most}
  - {tag: IN RB, to: AGO, words: ago}
  - {tag: INA, to: IN-THAN, words: than}
  - {tag: IN, to: IN-TO, words: to into from}
  - {tag: IN, to: IN-BY, words: by}
  - {tag: IN, to: IN-AT, words: in on at}
  - {tag: IN, to: IN-FOR, words: for with about between among against like per toward towards}

  # Determiners and pronouns
  - {tag: DT, to: THE, words: the}
  - {tag: DT, to: DT-THIS, words: this that these those}
  - {tag: PRP, to: PRP-SUBJ, words: i we they you}

  # Numbers and measures
  - {tag: CD, to: CD-SCALE, words: hundred thousand million billion trillion}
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
      ability argument assumption attempt attempts belief chance concern decision desire effort
      efforts evidence fact failure hypothesis idea indication intention need notion opportunity
      order permission plan plans possibility proof proposal right sign signs speculation
      willingness
    next: TO CS

  # Parts of names
  - {tag: NNP, to: TITLE, words: mr. mrs. ms. dr. prof. sen. rep. gov. messrs.}
  - {tag: NNP, to: SUFFIX, words: inc. inc corp. corp co. co ltd. ltd plc jr. sr.}

  # Adjectives and adverbs
  - {tag: JJ, to: JJ-LAST, words: last next}
  - {tag: JJ, to: JJ-SUCH, words: such}
  - {tag: JJ, to: JJ-MANY, words: many much few several}
  - {tag: RB RBR JJR, to: AGO, words: earlier later, previous: NN NNS}
  - tag: RB
    to: RB-VERY
    words: as extremely fairly far highly much pretty quite relatively so somewhat too very
  - tag: RB
    to: RB-ONLY
    words: about almost approximately even just merely nearly only roughly virtually
  - tag: RB
    to: RB-ALSO
    words: >
      already also always currently however instead meanwhile moreover never nevertheless now often
      perhaps previously probably still then therefore thus usually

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
      write writes wrote written writing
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
      prefer prefers prefered prefering promise promises promised promising refuse refuses refused
      refusing seek seeks sought seeking start starts started starting stop stops stopped stopping
      tend tends tended tending threaten threatens threatened threatening try tries tried trying
      wish wishes wished wishing
  - {tag: VBP, to: VBP-TRY, words: *try}
  - {tag: VBZ, to: VBZ-TRY, words: *try}
  - {tag: VBD, to: VBD-TRY, words: *try}
  - {tag: VBG, to: VBG-TRY, words: *try}
  - {tag: VBN, to: VBN-TRY, words: *try}

  # Verbs whose object is the subject of a following predicate.
  - tag: VB
    to: VB-LET
    words: &let >
      allow allows allowed allowing ask asks asked asking cause causes caused causing consider
      considers considered considering enable enables enabled enabling encourage encourages
      encouraged encouraging expect expects expected expecting force forces forced forcing help
      helps helped helping keep keeps kept keeping let lets letting make makes made making need
      needs needed needing permit permits permitted permitting persuade persuades persuaded
      persuading prompt prompts prompted prompting require requires required requiring urge urges
      urged urging want wants wanted wanting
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
      accord accords accorded according account accounts accounted accounting apply applies applied
      applying arise arises arose arisen arising arrive arrives arrived arriving belong belongs
      belonged belonging come comes came coming compare compares compared comparing compete competes
      competed competing consist consists consisted consisting contribute contributes contributed
      contributing deal deals dealt dealing depend depends depended depending die dies died diing
      differ differs differed differing emerge emerges emerged emerging focus focuses focused
      focusing go goes went gone going lead leads led leading lie lies lay lain lied lying live
      lives lived living move moves moved moving occur occurs occurred occurring participate
      participates participated participating refer refers referred referring rely relies relied
      relying respond responds responded responding result results resulted resulting return returns
      returned returning serve serves served serving sit sits sat sitting speak speaks spoke spoken
      speaking stand stands stood standing stem stems stemed steming talk talks talked talking turn
      turns turned turning vary varies varied varying wait waits waited waiting work works worked
      working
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
      offering pay pays paid paying place places placed placing put puts putting send sends sent
      sending spend spends spent spending tell tells told telling
  - {tag: VBP, to: VBP-GIVE, words: *give}
  - {tag: VBZ, to: VBZ-GIVE, words: *give}
  - {tag: VBD, to: VBD-GIVE, words: *give}
  - {tag: VBG, to: VBG-GIVE, words: *give}
  - {tag: VBN, to: VBN-GIVE, words: *give}
