"""Write edits into the text of the rule files, keeping their layout and comments."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from cagc.bracketer.auto import Bracketer
from cagc.bracketer.patterns.notation import is_name, names_in
from cagc.bracketer.rules_folder import CATEGORIES, DISTITUENTS, SEGMENTATION, WORDS
from cagc.corpus.tagset import fold
from cagc.support.errors import Problem
from cagc.support.yaml.editing import Uneditable, YamlEditor
from cagc.workbench.tune.edits import DistituentEdit, Edit, RuleEdit, WordEdit
from cagc.workbench.tune.rule_draft import RuleDraft, SearchContext

# The passes that hold new rules for just before and just after the basic constituents.
CORRECTIONS_PASS = "corrections"
_EMPTY_PASS = {"sweep": "rightward", "rules": {}}


def with_correction_passes(
    bracketer: Bracketer, labels: Iterable[str], blocked: list[Problem]
) -> Bracketer:
    """Return the same rules with empty `corrections` passes, and a category for each new label.

    What cannot be written is left out, and reported in `blocked`.
    """
    editors = {name: YamlEditor(bracketer.texts[name]) for name in (SEGMENTATION, CATEGORIES)}
    vocabulary = bracketer.book.files[0].vocabulary
    taken = {*vocabulary.categories, *vocabulary.groups}
    unmade = (
        label for label in labels if is_name(label) and label not in bracketer.labels.values()
    )
    # A category that has been given another label still has the old one as its name.
    kinds = {f"NEW-{label}" if label in bracketer.labels else label: label for label in unmade}
    additions: list[tuple[str, str, str, object]] = [
        *((SEGMENTATION, key, CORRECTIONS_PASS, _EMPTY_PASS) for key in ("before", "after")),
        *((CATEGORIES, "phrases", kind, kinds[kind]) for kind in kinds if kind not in taken),
    ]
    for file, key, name, value in additions:
        if editors[file].get(key, name) is None:
            try:
                editors[file].insert([key], {name: value})
            except Uneditable as error:
                cause = f"no edit was tried that needs '{name}' under '{key}', since {error.cause}"
                blocked.append(Problem(cause, file, error.line))
    texts = bracketer.texts | {name: editor.text for name, editor in editors.items()}
    return Bracketer(bracketer.tagset, texts)


def file_of(edit: Edit, context: SearchContext, texts: Mapping[str, str]) -> str:
    """Return the name of the rule file that the edit changes."""
    if isinstance(edit, WordEdit):
        return WORDS
    if isinstance(edit, RuleEdit):
        return context.passes[edit.stage].path[0]
    files = (source.file for source in context.segmenter.distituents if source.name == edit.text)
    return next(files, DISTITUENTS if DISTITUENTS in texts else SEGMENTATION)


def edited_texts(
    texts: Mapping[str, str], draft: RuleDraft, comments: Mapping[Edit, str]
) -> dict[str, str]:
    """Return the new text of each file that the draft changes. Additions get their `comments`."""
    editors: dict[str, YamlEditor] = {}
    rules: dict[int, list[RuleEdit]] = defaultdict(list)

    def editor(name: str) -> YamlEditor:
        return editors.get(name) or editors.setdefault(name, YamlEditor(texts[name]))

    for edit in draft.edits.values():
        file = editor(file_of(edit, draft.context, texts))
        if isinstance(edit, WordEdit):
            _list_word(file, edit)
        elif isinstance(edit, DistituentEdit):
            _list_distituent(file, edit, comments.get(edit, ""))
        else:
            rules[edit.stage].append(edit)
            labels = draft.context.bracketer.labels
            for kind in filter(labels.get, names_in(edit.text)):
                if editor(CATEGORIES).get("phrases", kind) is None:
                    editor(CATEGORIES).insert(["phrases"], {kind: labels[kind]})
    for stage, edits in rules.items():
        _write_rules(editor(draft.context.passes[stage].path[0]), draft, edits, comments)
    return {name: one.text for name, one in editors.items() if one.text != texts[name]}


def _list_word(editor: YamlEditor, edit: WordEdit) -> None:
    """Add a word to its class or remove it, whether the class is a string or a list of them."""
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


def _list_distituent(editor: YamlEditor, edit: DistituentEdit, comment: str) -> None:
    if edit.is_listed:
        editor.insert(["distituents"], [edit.text], comment=comment)
        return
    for number, text in reversed(list(enumerate(editor.get("distituents")))):
        if text.split() == edit.text.split():
            editor.remove(("distituents", number))


def _write_rules(
    editor: YamlEditor, draft: RuleDraft, edits: Sequence[RuleEdit], comments: Mapping[Edit, str]
) -> None:
    """Write the edits of one pass, last first, so that each rule's successor is in place."""
    stage = edits[0].stage
    key, name = draft.context.passes[stage].path[1:]
    if editor.get(key, name) is None:
        editor.insert([key], {name: _EMPTY_PASS})
    path, order = (key, name, "rules"), list(draft.rules[stage])
    following = dict(zip(order, order[1:], strict=False))
    for edit in sorted(edits, key=lambda edit: -edit.rank):
        old, before = draft.context.rules[stage].get(edit.name), following.get(edit.name)
        if not old:
            editor.insert(path, {edit.name: edit.text}, before, comments.get(edit, ""))
        elif not edit.text:
            editor.remove((*path, edit.name))
        else:
            if edit.text != old.text:
                is_template = isinstance(editor.get(*path, edit.name), dict)
                keys = (edit.name, "rule") if is_template else (edit.name,)
                editor.replace((*path, *keys), edit.text)
            if edit.rank != old.rank:
                editor.move((*path, edit.name), before)
