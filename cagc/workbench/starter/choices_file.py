"""Read the user's word order choices from language.yaml, and update it without losing a comment."""

import re
from collections.abc import Mapping
from pathlib import Path

from cagc.support.errors import CagcError, Problem, did_you_mean
from cagc.support.file_edits import OriginalFile
from cagc.support.files import read_text
from cagc.support.yaml import load_yaml
from cagc.support.yaml.editing import Uneditable, YamlEditor
from cagc.workbench.starter.typology import typology
from cagc.workbench.starter.word_order import ORDERS, SIDES, OrderChoice

CHOICES = "language.yaml"


def edited_choices(path: Path, guesses: Mapping[str, str]) -> dict[str, str]:
    """Return the choices in language.yaml that differ from what `init` guessed."""
    if not path.is_file():
        return {}
    document = load_yaml(path)
    entries = document.data or {}
    if not isinstance(entries, dict):
        raise CagcError(document.problem((), "this must hold lines such as 'order: sov'"))
    known = {"order": ORDERS, "embedded": ORDERS} | dict.fromkeys(typology().dependents, SIDES)
    given, problems = {}, []
    for name, written in entries.items():
        value = str(written).strip().lower()
        if name not in known:
            cause = f"unknown choice '{name}'{did_you_mean(name, known)}"
            problems.append(document.problem((name,), cause, key=True))
        elif value and value not in known[name]:
            cause = f"{name} must be one of {', '.join(known[name])}, not '{written}'"
            problems.append(document.problem((name,), cause))
        elif value and value != guesses.get(name):
            given[name] = value
    if problems:
        raise CagcError(*problems)
    return given


def with_choices(
    path: Path, choices: Mapping[str, OrderChoice], old_evidence: Mapping[str, str]
) -> bytes:
    """Return the user's file with these choices in it, and otherwise as it is.

    A comment is renewed only if it is still the `old_evidence` that `init` wrote for that choice.
    """
    editor = YamlEditor(read_text(path))
    for name, choice in choices.items():
        try:
            if (written := editor.get(name)) is None:
                editor.insert((), {name: choice.value})
            elif written.strip().lower() != choice.value:
                editor.replace((name,), choice.value)
        except Uneditable:
            cause = f"'{name}' cannot be changed as it is written, so nothing was written"
            advice = f"give it a plain line, '{name}: {choice.value}'"
            raise CagcError(Problem(cause, str(path), advice=advice)) from None
    text = editor.text
    for name in choices.keys() & old_evidence.keys():
        if own := re.search(rf"(?m)^{name}: \w+ +# {re.escape(old_evidence[name])}$", text):
            entry = f"{name}: {choices[name].value}"
            text = f"{text[: own.start()]}{entry:<22}# {choices[name].evidence}{text[own.end() :]}"
    return OriginalFile.read(path).revised(text)
