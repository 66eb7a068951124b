"""This module decides whether a full stop belongs to the word before it."""

import re

from cagc.text.english_words import stems, word_set
from cagc.text.tagger.model import english_tagger

# Abbreviations that end no sentence, those that may, and those that are also words or names.
LEADING = word_set("""
    mr mrs ms mx messrs mme mlle dr drs prof rev hon capt lt sgt cpl adm cmdr gov govs sen sens
    mt e.g i.e eg ie cf viz vs v approx
""")
_ABBREVIATIONS = LEADING | word_set("""
    jr sr esq inc corp ltd bros assn dept govt univ ave blvd etc resp figs eqs vols pp eds feb
    apr jul aug sep sept oct nov dec tues thur thurs fri ariz calif colo conn fla mich minn neb
    nev okla tenn va vt wis wyo spp subsp ibid supp cir incl excl esp
""")
_WITH_A_CAPITAL = word_set("""
    st ft rd co cos gen col maj rep reps pres fr mar jun mon tue thu ala del ga ind kan ky la md
    mo mont ore pa mass
""")
_BEFORE_A_NUMBER = word_set("""
    no nos fig p art arts ref refs tab chap para c tel jan mar jun op pop par app ex col sect
""")
# These are abbreviations wherever the sentence plainly goes on: before lower case or a number.
_WITHIN_A_SENTENCE = word_set("""
    abbr abbrev acct addr adj admin adv alt amt ann anon appt apt assoc asst attn avg bldg ca cal
    ch chs cl cm co cont contd ct cu deg diam dist div doz ea ed edn elev encl eq equiv est ext fl
    fwy gal hr hrs ht hwy illus init inst intl kg km lat lb lbs lit ln max mfg mfr mg mgr mi min
    mins misc ml mm mo mos natl neg nr obj opp orig oz pct pg pkg pkt pl pos prev pt pts qt qty rd
    reg req rm rte sec secs sp sq st std ste subj suppl tbs tbsp temp trans tsp usu var ver vol wk
    wks wt yd yds yr yrs ft
""")
_DOTTED_END = re.compile(r"\b[A-Za-z]\.[A-Za-z]\Z")
_NEXT = re.compile(r"\s*[(\[]?(\S?)")
_LONGEST_UNLISTED = 6


def is_known_word(word: str) -> bool:
    """Say whether the packaged tagger knows the word, or its stem."""
    tagger, key = english_tagger(), word.lower()
    return any(map(tagger.knows, (key, *stems(key)[1])))


def is_abbreviation(word: str, text: str, end: int, previous: str) -> bool:
    """Say whether the stop that ends at `end` belongs to `word`, which follows `previous`."""
    key, found = word.lower(), _NEXT.match(text, end)
    following = found[1] if found else ""
    if text[end : end + 1] == "." or not word[-1].isalpha():
        return False
    if _DOTTED_END.search(word):
        return True
    is_state = len(word) == 2 and word.isupper()  # as in PA, which needs no stop
    if key in _ABBREVIATIONS or (key in _WITH_A_CAPITAL and word[0].isupper() and not is_state):
        return True
    if key == "al":
        return previous == "et"
    is_amount = following.isdigit() or following in ("$", "£", "€", "#", "§")
    if key in _BEFORE_A_NUMBER and is_amount:
        return True
    unit = key.lstrip("0123456789.,/")  # as in 20min.
    if unit in _WITHIN_A_SENTENCE or (unit == "in" and (unit != key or previous[-1:].isdigit())):
        return is_amount or following.islower() or following in (",", ";", "&")
    if len(word) == 1 and word.islower() and word not in "iu":
        return not following.isupper() and bool(following)
    if len(word) == 1 and word.isupper():
        return word != "I" or previous.endswith(".")
    if following.islower() and word.istitle():
        return len(word) < 5 and previous.isalpha()
    if following.islower() and word.isalpha() and word.islower():
        return len(word) <= _LONGEST_UNLISTED and not is_known_word(word)
    if is_amount and word.isalpha() and not word.isupper():
        return set(key).isdisjoint("aeiouy") and not is_known_word(word)
    return following in (",", ";")
