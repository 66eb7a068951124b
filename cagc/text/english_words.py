"""This module lists facts of English that a corpus shows too seldom: closed classes and endings."""


def word_set(words: str) -> frozenset[str]:
    """Return the set of the words in a string."""
    return frozenset(words.split())


_CLASSES = {
    "be": "be am is are was were been being 'm 're m r ai",
    "have": "have has had having 've ve",
    "do": "do does did",
    "modal": "will would can could may might shall should must ought 'll 'd ll ca wo sha shalt",
    "get": "get gets got gotten getting",
    "to": "to na ta",
    "let": "let lets make makes made making help helps helped helping please",
    "not": "not n't nt never",
    "subject": "i we they he she thou ye",
    "pronoun": "you it u ya y'all",
    "object": "me us them him thee 'em em",
    "reflexive": "myself yourself himself herself itself oneself ourselves yourselves themselves",
    "owned": "mine yours hers ours theirs thine",
    "owner": "my your his her its our their thy ur",
    "article": "a an the every another each",
    "determiner": "this these those some any no all both either neither",
    "indefinite": """someone somebody something anyone anybody anything everyone everybody
        everything nobody nothing none""",
    "relative": "who whom whose which what whoever whomever whichever whatever",
    "that": "that",
    "wh-adverb": "when where why how whenever wherever whereby wherein whereupon whence whither",
    "conjunction": "and or but nor &",
    "subordinator": """although though albeit because cuz cos coz 'cause if unless whether
        whereas while whilst lest""",
    "preposition": """aboard above across after against alongside amid amidst among amongst as
        at atop before behind below beneath beside besides between beyond despite during except
        for from inside into of onto outside per since than throughout thru till til 'til toward
        towards underneath unlike until unto upon versus via vs vs. with within without w/ w/o
        notwithstanding""",
    "particle": "about along around by down in off on out over through under up",
    "adverb": """again ago almost alone already also altogether always anymore anyway anyways
        anywhere apart aside away else elsewhere even ever everywhere forever forth furthermore
        hence here hereafter hereby herein hereof hereto hereunder however indeed instead just
        likewise maybe meanwhile moreover nevertheless nonetheless now nowhere often otherwise
        overseas perhaps quite rather seldom somehow sometime sometimes somewhat somewhere soon
        then thereafter thereby therefore therein thereof thereto thus together too twice very""",
    "number": """zero two three four five six seven eight nine ten eleven twelve thirteen
        fourteen fifteen sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty
        seventy eighty ninety hundred thousand million billion trillion""",
    "ordinal": """first second third fourth fifth sixth seventh eighth ninth tenth eleventh
        twelfth twentieth hundredth""",
    "date": """january february april june july august september october november december jan
        feb apr jun jul aug sep sept oct nov dec monday tuesday wednesday thursday friday
        saturday sunday mon tue tues thu thur thurs fri""",
    "interjection": """ah aha ahh alas aw aww btw bye eh er erm goodbye gosh ha haha hahaha hehe
        hello hey hi hm hmm huh lmao lol mhm mm mm-hmm nah nope oh ohh ok okay omg ooh oops ouch
        ow pls plz ugh uh uh-huh uhm um umm whoa wow yay yeah yep yes yup""",
    "plural": """children men women people feet teeth geese mice oxen criteria phenomena
        bacteria data media nuclei stimuli fungi loci foci alumni larvae formulae indices
        matrices""",
    # The irregular verbs, by the forms that each spelling can be.
    "any-form": """bet bid broadcast burst cast cost cut fit forecast hit hurt put quit read rid
        set shed shut slit split spread thrust upset""",
    "base-or-participle": "become come overcome run",
    "past": """arose ate awoke bade became began blew bore broke came chose drank drew drove
        fell flew forbade forgave forgot forsook froze gave grew hid knew mistook overcame
        overthrew overtook ran rang rode rose sang sank saw shook shrank slew spoke sprang stank
        stole strode strove swam swore threw took tore trod undertook underwent went withdrew
        woke wore wove wrote""",
    "participle": """arisen awoken beaten begun bitten blown born borne broken chosen done drawn
        driven drunk eaten fallen flown forbidden forgiven forgotten forsaken frozen given gone
        grown hidden known mistaken overtaken overthrown proven ridden risen rung seen sewn
        shaken shown shrunk slain sown spoken sprung stolen stricken sung sunk swollen sworn
        swum taken thrown torn trodden undergone undertaken withdrawn woken worn woven written""",
    "past-or-participle": """beheld bent bled bought bound bred brought built burnt caught clung
        crept dealt dreamt dug dwelt fed felt fled flung fought found heard held hung kept knelt
        laid leant leapt learnt led left lent lit lost meant met misled paid said sat sent shone
        shot slept slid slung sold sought sped spelt spent spilt spun stood struck strung stuck
        stung swept swung taught thought told understood upheld wept withheld won wrung""",
}
CLASS_OF = {word: name for name, words in _CLASSES.items() for word in words.split()}

# The classes that settle the form of a verb some way after them.
GOVERNING = frozenset(("be", "have", "do", "modal", "get", "to", "let", "subject", "relative"))
_STARTERS = word_set("""
    there many most several such thanks thank well finally still yet so one
""")
_ALSO_IN_NAMES = word_set("""
    date number ordinal plural any-form base-or-participle past participle past-or-participle
""")

_ENDINGS = {
    "noun": """tion sion ment ness ity ism ist ship hood ance ence ancy ency ogy graphy ure age
        dom ase osis esis ysis itis oma cyte ium gen ide eer ee ette""",
    "adjective": "ous ful less able ible ical ish ular ional ial esque proof like most genic",
    "either": "al ic ive ary ory ant ent an ar oid ile",
    "verb": "ize ise ify yze yse",
    "agent": "er or",
    "singular": "ss us is",
    **{ending: ending for ending in ("ate", "ed", "en", "est", "ing", "ly", "s", "y")},
}
_KIND_OF_ENDING = {ending: kind for kind, some in _ENDINGS.items() for ending in some.split()}


def ending_kind(word: str) -> str:
    """Return what the longest known ending suggests: `noun` for kindness, `noun+s` for nations."""
    for size in range(min(6, len(word) - 2), 0, -1):
        if kind := _KIND_OF_ENDING.get(word[-size:]):
            if kind == "s" and word[-2] != "s":
                return ending_kind(word[:-3] + "y" if word.endswith("ies") else word[:-1]) + "+s"
            return kind
    return ""


def stems(word: str) -> tuple[str, list[str]]:
    """Return the word's inflectional ending, and each spelling that its stem might have."""
    for ending in ("ing", "est", "ed", "er", "ly", "s"):
        stem = word.removesuffix(ending)
        if stem == word or len(stem) < 2:
            continue
        if ending == "s":
            return ending, [stem, stem.removesuffix("e"), stem.removesuffix("ie") + "y"]
        if stem[-1] == "i":
            return ending, [stem[:-1] + "y", stem + "e"]
        if ending == "ly":
            return ending, [stem, stem + "le", stem.removesuffix("al")]
        return ending, [stem, stem[:-1]] if stem[-1] == stem[-2] else [stem + "e", stem]
    return "", []


def inflected(stem: str, ending: str) -> list[str]:
    """Return each spelling that a stem might have with this ending."""
    if ending == "s":
        return [stem + "s", stem + "es", stem.removesuffix("y") + "ies"]
    changed = stem[:-1] + "i" if stem.endswith("y") else stem + stem[-1]
    return [stem + ending, stem.removesuffix("e") + ending, changed + ending]


def starts_sentences(word: str) -> bool:
    """Say whether a capital on this word shows the start of a sentence, and not a name."""
    return word.lower() in _STARTERS or CLASS_OF.get(word.lower(), "date") not in _ALSO_IN_NAMES
