"""Edits, made in the text of the rule files."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from cagc.bracketer.auto import Bracketer
from cagc.bracketer.patterns.notation import is_name, names_in
from cagc.bracketer.rules_folder import CATEGORIES, DISTITUENTS, SEGMENTATION, WORDS
from cagc.corpus.tagset import fold
from cagc.support.yaml.editing import Editor, Uneditable
from cagc.workbench.tune.draft import Bench, Draft
from cagc.workbench.tune.edits import Distituent, Edit, Member, Rule

# The passes that hold new rules for just before and just after the basic constituents.
OWN_PASS = "corrections"
_EMPTY_PASS = {"sweep": "rightward", "rules": {}}


def with_room(bracketer: Bracketer, labels: Iterable[str]) -> Bracketer:
    """The same rules, with passes to add to, and a kind of phrase for each of these labels."""
    passes, phrases = (Editor(bracketer.texts[name]) for name in (SEGMENTATION, CATEGORIES))
    vocabulary = bracketer.book.files[0].vocabulary
    taken = {*bracketer.labels.values(), *vocabulary.categories, *vocabulary.groups}
    additions: list[tuple[Editor, str, str, object]] = [
        *((passes, key, OWN_PASS, _EMPTY_PASS) for key in ("before", "after")),
        *((phrases, "phrases", new, new) for new in labels if is_name(new) and new not in taken),
    ]
    for editor, key, name, value in additions:
        if editor.get(key, name) is None:
            try:
                editor.insert([key], {name: value})
            except Uneditable:
                continue
    texts = bracketer.texts | {SEGMENTATION: passes.text, CATEGORIES: phrases.text}
    return Bracketer(bracketer.tagset, texts)


def file_of(edit: Edit, bench: Bench, texts: Mapping[str, str]) -> str:
    if isinstance(edit, Member):
        return WORDS
    if isinstance(edit, Rule):
        return bench.passes[edit.stage].path[0]
    files = (source.file for source in bench.segmenter.distituents if source.name == edit.text)
    return next(files, DISTITUENTS if DISTITUENTS in texts else SEGMENTATION)


def edited_texts(
    texts: Mapping[str, str], draft: Draft, comments: Mapping[Edit, str]
) -> dict[str, str]:
    """The files that the draft's edits change. What is added gets its comment."""
    editors: dict[str, Editor] = {}
    rules: dict[int, list[Rule]] = defaultdict(list)

    def editor(name: str) -> Editor:
        return editors.get(name) or editors.setdefault(name, Editor(texts[name]))

    for edit in draft.edits.values():
        file = editor(file_of(edit, draft.bench, texts))
        if isinstance(edit, Member):
            _list_word(file, edit)
        elif isinstance(edit, Distituent):
            _list_distituent(file, edit, comments.get(edit, ""))
        else:
            rules[edit.stage].append(edit)
            for kind in filter(draft.bench.bracketer.labels.get, names_in(edit.text)):
                if editor(CATEGORIES).get("phrases", kind) is None:
                    editor(CATEGORIES).insert(["phrases"], {kind: kind})
    for stage, edits in rules.items():
        _write_rules(editor(draft.bench.passes[stage].path[0]), draft, edits, comments)
    return {name: one.text for name, one in editors.items() if one.text != texts[name]}


def can_write(texts: Mapping[str, str], draft: Draft, edit: Edit) -> bool:
    """`draft` has no edits yet."""
    try:
        edited_texts(texts, draft.edited(edit), {})
    except Uneditable:
        return False
    return True


def _list_word(editor: Editor, edit: Member) -> None:
    path = "classes", edit.word_class
    listed = editor.get(*path)
    if edit.is_listed and listed and isinstance(listed, list):
        editor.insert(path, [edit.word])
    elif edit.is_listed:
        editor.replace(path, f"{listed or ''} {edit.word}".strip())
    elif isinstance(listed, str):
        editor.replace(path, " ".join(w for w in listed.split() if fold(w) != edit.word))
    else:
        for number, words in reversed(list(enumerate(listed))):
            if not (rest := [word for word in words.split() if fold(word) != edit.word]):
                editor.remove((*path, number))
            elif rest != words.split():
                editor.replace((*path, number), " ".join(rest))


def _list_distituent(editor: Editor, edit: Distituent, comment: str) -> None:
    if edit.is_listed:
        editor.insert(["distituents"], [edit.text], comment=comment)
        return
    for number, text in reversed(list(enumerate(editor.get("distituents")))):
        if text.split() == edit.text.split():
            editor.remove(("distituents", number))


def _write_rules(
    editor: Editor, draft: Draft, edits: Sequence[Rule], comments: Mapping[Edit, str]
) -> None:
    """From the last up, so that the rule which is to follow one is already in its place."""
    stage = edits[0].stage
    key, name = draft.bench.passes[stage].path[1:]
    if editor.get(key, name) is None:
        editor.insert([key], {name: _EMPTY_PASS})
    path, order = (key, name, "rules"), list(draft.rules[stage])
    following = dict(zip(order, order[1:], strict=False))
    for edit in sorted(edits, key=lambda edit: -edit.rank):
        old, before = draft.bench.rules[stage].get(edit.name), following.get(edit.name)
        if not old:
            editor.insert(path, {edit.name: edit.text}, before, comments.get(edit, ""))
        elif not edit.text:
            editor.remove((*path, edit.name))
        else:
            if edit.text != old.text:
                is_template = isinstance(editor.get(*path, edit.name), dict)
                editor.replace((*path, edit.name, *["rule"] * is_template), edit.text)
            if edit.rank != old.rank:
                editor.move((*path, edit.name), before)
