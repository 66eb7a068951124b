# Word classes. Words are matched without case, and are listed in their base form.
# A class says nothing of the part of speech: the rule that uses it does.

# How a token's base form is found: an ending, and what may replace it ("-" is nothing).
inflection:
  - tags: NNS NNPS VBZ
    endings: {s: "-", es: "-", ies: y}
    irregular:
      analysis: analyses
      hypothesis: hypotheses
      criterion: criteria
      man: men
      woman: women
      child: children
  - tags: VBD VBN
    endings: {ed: "- e", ied: y, bbed: b, dded: d, gged: g, lled: l, mmed: m, nned: n, pped: p,
              rred: r, tted: t}
    irregular: {
      arise: arose arisen, bear: bore borne, become: became, begin: began begun, bind: bound,
      blow: blew blown, break: broke broken, bring: brought, build: built, buy: bought,
      catch: caught, choose: chose chosen, come: came, deal: dealt, draw: drew drawn,
      drive: drove driven, eat: ate eaten, fall: fell fallen, feed: fed, feel: felt,
      fight: fought, find: found, fly: flew flown, forbid: forbade forbidden,
      forget: forgot forgotten, get: got gotten, give: gave given, go: went gone,
      grow: grew grown, hang: hung, hear: heard, hide: hid hidden, hold: held, keep: kept,
      know: knew known, lay: laid, lead: led, learn: learnt, leave: left, lend: lent, lose: lost,
      make: made, mean: meant, meet: met, pay: paid, prove: proven, ride: rode ridden,
      rise: rose risen, run: ran, say: said, see: saw seen, seek: sought, sell: sold, send: sent,
      shake: shook shaken, shoot: shot, show: shown, shrink: shrank shrunk, sink: sank sunk,
      sit: sat, slide: slid, speak: spoke spoken, spend: spent, stand: stood, steal: stole stolen,
      stick: stuck, strike: struck, swear: swore sworn, take: took taken, teach: taught,
      tear: tore torn, tell: told, think: thought, throw: threw thrown, understand: understood,
      wake: woke woken, wear: wore worn, win: won, wind: wound, withdraw: withdrew withdrawn,
      write: wrote written}
  - tags: VBG
    endings: {ing: "- e", ying: ie, bbing: b, dding: d, gging: g, lling: l, mming: m, nning: n,
              pping: p, rring: r, tting: t}

classes:
  # ---- By spelling: a regular expression that matches from the start of the word ----
  dash: {spelling: '[-\u2013\u2014]+$'}
  query: {spelling: '[?!]*\?[?!]*$'}
  capitals: {spelling: '[A-Z][A-Z.]{2,}$'}
  year: {tags: CD NN NNS, spelling: "(mid-)?(1[5-9]|20)\\d\\d'?s?$|'\\d\\ds?$"}
  fraction: {tags: CD, spelling: '\d+\\?/\d+$'}
  variable: {tags: SYM, spelling: '[^\W\d]'}
  numeral: {spelling: '\d'}
  enumerator: {spelling: '([a-z]|[ivx]{1,4}|\d\d?)$'}
  based: {spelling: ".*\\.-based$"}
  ly: {tags: RB, spelling: '(?i).*ly$'}
  title: mr. mrs. ms. dr. messrs. mr mrs ms dr prof. sen. rep. gov. gen.
  action: {tags: NN NNS, spelling: '(?i).{3,}(tion|sion|ment|ance|ence|ing|ure|ysis)s?$'}
  agent: {tags: NN NNS, spelling: '(?i).{3,}(er|or|ist|ian|ant|ent|m[ae]n|ee)s?$'}

  # ---- Auxiliaries ----
  # On the web, the apostrophe of a short form is often missing or garbled.
  be: {spelling: '(?i)(be|am|is|are|was|were|been|being|ai|art|r|(\W|rsquo)?(s|re|m))$'}
  have: {spelling: '(?i)(have|has|had|having|hath|hast|(\W|rsquo)?(ve|d|s))$'}
  do: do does did doth dost

  # ---- Numbers and time ----
  scale: hundred thousand million billion trillion dozen
  # Is followed by its number: "table 2".
  numbered: >
    table figure fig. fig figs. section chapter page step phase stage type class group level day
    week line equation eq. example experiment appendix article part round grade version volume
    chromosome exon lane panel age measure p. pp. ch. no. nos. vol. room rule title paragraph para.
    subsection clause item act scene verse book episode season number size model question exhibit
    schedule protocol annex note suite box ext. route track § §§
  percent: "% percent pct"
  unit: >
    % percent cent penny pence dollar pound euro yen franc mark point share ton tonne ounce barrel
    gallon litre liter bushel acre mile kilometre kilometer metre meter foot feet inch yard gram
    kilogram degree percentage mm cm km nm kg mg ml kb mb gb hz fold °c µm μm µl μl µg μg ng kda
    bp rpm kcal ppm
  approximator: >
    about around approximately roughly nearly almost only just some over under perhaps exactly
    barely virtually
  time: >
    second minute hour day week month quarter year decade century morning afternoon evening night
    weekend today tonight yesterday tomorrow spring summer autumn fall winter season period time
    moment era semester monday tuesday wednesday thursday friday saturday sunday midnight noon a.m.
    p.m. a.m p.m year-end h hr min sec ms wk
  month: >
    january february march april may june july august september october november december
    jan. feb. mar. apr. aug. sep. sept. oct. nov. dec.
  part: >
    some many much most all none any each both few several one half part rest majority number lot
    couple kind sort type variety series set range group pair portion percentage proportion amount
    dozen hundred thousand million billion plenty handful bit piece

  # ---- Names ----
  company-suffix: inc. inc corp. corp co. co ltd. ltd plc l.p. s.a. n.v. jr. sr. jr sr llc
  person: >
    people person man woman child those anyone someone everyone nobody one official executive chief
    friend student patient author analyst family boy girl mother father wife husband head staff
  somebody: >
    something anything nothing everything someone anyone everyone somebody anybody everybody nobody
  reflexive: myself yourself himself herself itself ourselves yourselves themselves
  # Can be said to the hearer.
  address: >
    sir madam ma'am man dude guys folks dear darling honey baby buddy friend mate boy girl son
    sweetheart sweetie love mom mum dad daddy mother father doctor captain honor lord ladies
    gentlemen everyone everybody bro
  # Somewhere to be, or a part of the body.
  place: >
    room house home building office hall kitchen bedroom bathroom garden yard street road floor
    ground wall door window table desk bed chair seat car bus train boat ship air sky water sea
    river field wood forest park school classroom hospital store shop bar corner top bottom front
    back side middle centre center place spot zone area box bag pocket hand arm head face eye mouth
    neck shoulder foot feet leg knee chest mind heart ear lip finger hair

  # ---- Adverbs, adjectives and particles ----
  degree: >
    very so too as quite rather fairly pretty more most less least much far somewhat slightly
    extremely highly relatively really particularly especially increasingly significantly
    substantially considerably sharply completely entirely totally fully almost nearly equally
    reasonably sufficiently unusually surprisingly remarkably virtually largely widely well strongly
    closely potentially overly perfectly absolutely no even little marginally modestly moderately
    statistically exceptionally terribly awfully incredibly deeply fold that this real way super
    kinda sorta damn truly often merely any just all hardly
  focus: >
    only just even especially particularly mostly mainly largely partly primarily shortly
    immediately soon right well long simply solely chiefly notably far almost significantly possibly
    presumably perhaps back straight directly exactly precisely all way halfway partially entirely
    somewhere anywhere instead
  # Can open a clause that no conjunction links.
  linking-adverb: so yet then thus therefore otherwise hence
  loose: because if unless although though whereas until so since
  # Modifies another adverb, though not an adjective: "right now".
  sharpener: only just right ever shortly straight
  sentence-adverb: >
    also still now then however therefore thus already often never always sometimes usually
    generally probably certainly actually currently clearly apparently indeed perhaps again simply
    not n't yet ever once recently here there instead nevertheless meanwhile maybe obviously
    definitely finally eventually unfortunately basically suddenly normally typically merely though
    anyway later soon
  direction: up down out off back away ahead apart aside along forward over in around together
  # Words in -ing that usually modify the next noun rather than take it as an object.
  modifier-ing: >
    operating existing remaining growing rising falling declining leading continuing increasing
    outstanding underlying corresponding resulting surrounding emerging developing competing
    manufacturing marketing trading banking voting managing working living varying preceding
    controlling purchasing lagging closing pending advertising accounting training testing ruling
    lending consulting publishing engineering binding signaling signalling coding housekeeping
    imaging sequencing staining maturing deteriorating prevailing shrinking softening nonrecurring
    reporting restructuring financing driving mounting soaring surviving missing conflicting
    contributing visiting sprawling interesting ongoing upcoming loving caring shining burning
    flying sleeping smiling dying coming opening running moving changing lasting supporting
    overlapping circulating activating neighboring neighbouring opposing outgoing incoming
  raising-adjective: >
    able unable likely unlikely willing unwilling ready eager reluctant sure certain free apt bound
    due about happy glad afraid anxious keen quick slow prepared eligible sorry proud careful
  clause-adjective: >
    sure certain aware unaware confident afraid glad happy sorry convinced concerned worried
    optimistic hopeful surprised pleased disappointed proud

  # ---- Verbs, by what follows them ----
  # Reports speech, so may follow or interrupt the quotation.
  says: >
    say add note explain ask reply answer argue write recall warn insist declare observe complain
    conclude report predict suggest admit concede contend claim agree think believe continue
    acknowledge assert maintain comment remark state whisper shout cry mutter murmur exclaim respond
    counter quip sigh snap wonder tell caution estimate stress figure boast advise charge reckon
    muse lament gush laugh smile yell scream call interrupt begin repeat demand plead gasp growl
    hiss stammer inquire enquire announce protest
  causal-participle: help lead buoy boost aid hurt drive spur fuel prompt follow accompany bolster
  # Takes a clause, and readily drops "that".
  clause-verb: >
    say think believe know hope suggest add note argue claim contend insist report announce agree
    admit concede acknowledge indicate show find feel mean expect fear predict estimate assume
    suppose guess suspect realize realise conclude decide doubt wish warn worry allege assert
    maintain figure bet hear learn understand notice discover reveal confirm ensure prove imagine
    remember recall deny state explain complain demonstrate imply swear promise reckon forget
    testify speculate caution stress emphasize disclose declare recommend hypothesize hypothesise
    postulate propose establish verify determine observe infer posit presume recognize recognise
    appear seem pretend dream trust mention emphasise reiterate submit hold accept consider rule
    reason
  # Takes an object and then a clause.
  tell-verb: tell assure convince inform remind warn persuade notify advise promise teach ask show
  # Its object is the subject of an infinitive, and the two make one clause.
  raising-verb: >
    want expect allow enable cause require permit force believe consider like need get help find
    intend prefer wish assume declare prompt encourage compel authorize oblige lead
  # Takes an object and a bare verb.
  causative: make let help have see hear watch feel bid
  # Takes an object and what is said of it.
  complex-verb: >
    make keep find consider call leave deem declare render name elect appoint label term prove get
    hold dub
  linking: become remain seem appear look sound feel stay prove grow get turn
  # Takes a gerund as its object.
  gerund-verb: >
    begin start stop keep continue finish quit avoid consider enjoy include involve mean risk
    suggest recommend try like love hate deny admit resume delay favor favour propose require
    remember
  # Makes an idiom with a noun: "take place".
  light-verb: take keep give make
  perception: see hear watch imagine
  # Says that a quantity moves.
  change-verb: >
    rise fall climb drop increase decrease decline jump gain lose grow slip surge plunge soar
    advance ease raise lower cut reduce boost tumble slide dip shrink expand widen narrow edge
    double triple improve range vary
  # Says where its subject goes or stays.
  motion: >
    go come walk run move travel arrive return sit stand lie stay live wait sleep work look stare
    fall jump drive fly ride step climb head talk speak meet
  # Takes an object and then a price, or a phrase with this preposition.
  trade-verb: buy sell acquire pay charge ask offer purchase exchange
  verb-to: add bring give send pay offer sell attribute
  verb-for: use blame criticize criticise thank ask pay charge sue praise exchange reserve prepare
  verb-from: get receive buy take keep prevent protect remove borrow obtain
  verb-on: impose cast blame spend put place
  verb-with: discuss share provide replace compare combine charge file fill

  # ---- Nouns, by what follows them ----
  noun-to: >
    access approach answer solution response reaction attention damage threat alternative key
    contribution exposure resistance sensitivity right entry reference relation relationship
    similarity addition amendment change challenge objection opposition barrier obstacle visit trip
    letter tie link commitment exception adviser advisor assistant successor heir export shipment
    sale loan aid benefit cost return road way path door introduction transition blow boon limit
    aide consultant counterweight parallel remark conversion premium move closeness proximity
    payment gift tribute supplier invitation guide appeal connection equivalent adjustment insult
    injury contrast obligation ticket homology affinity susceptibility binding adaptation
    responsiveness correspondence proportion attachment adherence tolerance immunity vulnerability
    supplement sequel prelude witness journey route gateway entrance loyalty devotion dedication
    reply analogy deterrent impediment precursor respect regard editor distance
  noun-from: >
    income revenue profit proceeds earnings gain benefit import competition pressure support letter
    data result evidence sample departure distance protection relief order demand help message
    excerpt signal response contribution transition shift gift exemption rebound recovery transfer
    output input quotation extract release escape freedom deviation divergence distinction isolation
    separation independence withdrawal migration feedback emission extraction derivation cell tissue
    specimen quote call
  noun-in: >
    increase decrease rise fall drop decline change growth gain loss reduction cut improvement
    difference variation shift interest stake investment role participation involvement confidence
    belief faith experience expert specialist position share trading activity slowdown surge jump
    progress advance success delay error trend weakness strength factor step partner leader year
    month trouble flaw defect holding mutation alteration deficiency abnormality deficit fluctuation
    elevation disparity discrepancy gap bias variability diversity polymorphism skill degree career
    pride trust breakthrough innovation rate
  noun-with: >
    agreement contract deal relationship relation talk meeting interview contact problem trouble
    experience interaction association connection comparison conflict dispute negotiation discussion
    merger venture alliance trade patient people analyst link tie correlation compliance encounter
    conversation collaboration partnership cooperation consultation friendship affair marriage
    treatment infection incubation combination familiarity satisfaction difficulty overlap
    similarity mouse individual subject
  noun-at: >
    look analyst director president manager professor economist official partner trader head student
    researcher scientist chief executive employee worker strategist specialist chairman officer
    spokesman job
  noun-by: >
    effort attempt decision move bid offer proposal plan report study book article survey purchase
    action claim request suit statement investment acquisition takeover use increase review speech
    research opinion buying selling buy-out ruling work paper novel painting letter estimate finding
    attack comment remark vote inquiry failure intervention challenge showing projection forecast
    recognition approval investigation analysis
  noun-into: >
    investigation inquiry insight research entry expansion foray probe integration transformation
    conversion incorporation insertion translation differentiation
  noun-over: >
    control dispute concern debate battle fight advantage power authority controversy veto premium
    outrage victory argument conflict
  noun-as: role job position status reputation career post use image
  # Takes an infinitive as its complement.
  infinitive-noun: >
    ability inability attempt effort plan right decision proposal agreement offer bid need desire
    willingness failure intention authority power permission option opportunity chance obligation
    tendency capacity incentive pressure request promise refusal move campaign commitment freedom
    duty order approval contract drive push determination reluctance wish urge responsibility
    consent discretion courage resistance clearance mandate motivation readiness propensity
    inclination resolve petition
  # Takes an infinitive as a relative clause.
  purpose-noun: >
    way time reason place money thing something nothing anything lot room means method step measure
    legislation bill program programme tool technique strategy first last one work deal capital
    resource system package
  # Takes a "that" clause as its complement.
  clause-noun: >
    fact idea belief view notion claim evidence sign indication suggestion possibility probability
    likelihood chance hope fear concern doubt news report rumor rumour speculation assumption
    hypothesis conclusion argument statement announcement allegation charge feeling sense impression
    expectation requirement condition theory observation finding proof guarantee assurance warning
    risk danger perception contention assertion worry word ground realization confidence demand
    ruling rule estimate recognition understanding realisation awareness knowledge opinion suspicion
    complaint promise principle premise proposition prediction discovery insistence admission
    conviction reminder signal implication result
  circumstance: >
    way manner fashion form order response addition part fact interview statement effort attempt bid
    move advance search case event trading transaction exchange return favor favour connection
    anticipation effect general particular principle practice turn detail time term light line
    accordance contrast comparison person public private vain length volume turnover basis behalf
    average purpose reason sake example instance hope intention help aid exception respect regard
    expense request risk speech letter filing parallel triplicate presence absence wake half
