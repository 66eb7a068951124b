"""Map a text's tags to universal ones: find a map, copy it into the project, or draft one."""

import json
import re
from collections import Counter, defaultdict
from dataclasses import replace
from functools import cache
from pathlib import Path

from cagc.corpus.maps import with_mapped_tags
from cagc.corpus.readers.conllu import UNIVERSAL_TAGS
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import Tagset, load_tagset
from cagc.corpus.tagset_check import MAPS_FOLDER, check_tags, shipped_tag_maps
from cagc.scoring.punctuation import is_mark
from cagc.support import packaged
from cagc.support.errors import CagcError, Problem
from cagc.support.files import read_text
from cagc.support.yaml.editing import Uneditable, YamlEditor
from cagc.workbench.starter.project_folder import Files, name_within

DRAFT = f"{MAPS_FOLDER}/my-tags.yaml"
_MOST_UNMAPPED = 0.03  # the share of a text's tokens whose tags may stay unknown
_WORDS_SHOWN = 6
_DRAFT_OPENING = """\
# Maps the tags of your text to universal ones. After each tag's colon write one of these, and then
# run `cagc init` on the project's folder again.
#
#   NOUN  noun           VERB  verb        ADP    preposition or postposition   PART   particle
#   PROPN proper noun    AUX   auxiliary   DET    determiner                    INTJ   interjection
#   PRON  pronoun        ADJ   adjective   CCONJ  coordinating conjunction      PUNCT  punctuation
#   NUM   numeral        ADV   adverb      SCONJ  subordinating conjunction     SYM    symbol
#   X     anything else
#
# One line such as `N*: NOUN` can replace those of all the tags that start with N.
"""


@cache
def _universal() -> Tagset:
    return load_tagset(packaged.ROOT / "rules" / "universal" / "tags.yaml")


def _other_tags(sentences: list[Sentence]) -> list[str]:
    """Return the tag of each token that has no universal one."""
    return [tag for sentence in sentences for tag in sentence.tags if not _universal().known(tag)]


def needs_map(sentences: list[Sentence]) -> bool:
    """Say whether most of a text's tokens have tags, and not universal ones."""
    return 2 * sum(map(bool, _other_tags(sentences))) > sum(map(len, sentences))


def has_many_other_tags(sentences: list[Sentence]) -> bool:
    """Say whether more than a stray few of a text's tokens have tags that are not universal."""
    return sum(map(bool, _other_tags(sentences))) > _MOST_UNMAPPED * sum(map(len, sentences))


def with_universal_tags(sentences: list[Sentence], path: Path | None) -> list[Sentence]:
    """Apply the map at `path`, if there is one, and check that the tags are then universal."""
    sentences = list(with_mapped_tags(sentences, str(path) if path else None))
    if needs_map(sentences):
        shown = ", ".join(tag for tag, _ in Counter(_other_tags(sentences)).most_common(5))
        cause = f"init needs universal tags (NOUN, VERB, ADP and so on), and this map gives {shown}"
        raise CagcError(Problem(cause, str(path)))
    tagset = _universal()
    return [replace(s, tags=tuple(tagset.plain(s))) for s in check_tags(sentences, tagset)]


def shipped_map(sentences: list[Sentence]) -> Path | None:
    """Return a shipped map that makes nearly all of a text's tags universal, if there is one."""
    sample = sentences[:: 1 + len(sentences) // 500]
    for path in (packaged.TO_UNIVERSAL, *shipped_tag_maps()):
        if not has_many_other_tags(list(with_mapped_tags(sample, str(path)))):
            return path
    return None


def draft_map(sentences: list[Sentence]) -> str:
    """Return a map for the user to finish, with a line for each tag and its commonest words.

    Punctuation, and tags that are universal already, are filled in. If most tokens have those
    tags, the rest are filled in as the rules read any unknown tag, so that the map works at once.
    """
    other = "" if needs_map(sentences) else _universal().unknown
    words: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for sentence in sentences:
        for word, tag in zip(sentence.words, sentence.tags, strict=True):
            words[tag][word] += 1
    lines = [_DRAFT_OPENING, f"tags: {' '.join(sorted(UNIVERSAL_TAGS))}", "", "aliases:"]
    for tag in sorted(filter(None, words)):
        own = words[tag]
        are_marks = 2 * sum(n for word, n in own.items() if is_mark(word)) > own.total()
        guess = _universal().known(tag) or ("PUNCT" if are_marks else other)
        quoted = json.dumps(tag, ensure_ascii=not tag.isprintable())
        key = tag if re.fullmatch(r"\w[\w.+-]*", tag) else quoted
        shown = [w if w.isprintable() else repr(w) for w, _ in own.most_common(_WORDS_SHOWN)]
        lines.append(f"  {key + ':':<10} {guess:<6} # {own.total():>6,}  {' '.join(shown)}")
    return "\n".join(lines) + "\n"


def copy_of_map(folder: Path, path: Path) -> tuple[str, Files]:
    """Return a map's path in the project, and the files to copy there if it lies outside.

    The tag files that it extends are copied beside it.
    """
    load_tagset(path)  # reports any fault at the original's lines
    if own := name_within(folder, path):
        return own, {}
    first = name = f"{MAPS_FOLDER}/{path.name}"
    copies: Files = {}
    while parent := (editor := YamlEditor(read_text(path))).get("extends"):
        parent_name = f"{Path(name).stem}-base.yaml"
        try:
            editor.replace(("extends",), parent_name)
        except Uneditable:
            raise CagcError(Problem("write 'extends' as a plain path", str(path))) from None
        copies[name] = editor.text.encode()
        name, path = f"{MAPS_FOLDER}/{parent_name}", path.parent / parent
    return first, copies | {name: path.read_bytes()}
