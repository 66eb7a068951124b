"""Check an NLTK feature grammar for the faults that its expansion no longer shows."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from cagc.grammar.feature_grammar import FeatureGrammar, category_in
from cagc.grammar.useful_rules import reached_from
from cagc.workbench.check.findings import Finding, FindingKind, lone_variables

_VARIABLE = re.compile(r"\?\w+")


def written_findings(grammar: FeatureGrammar) -> Iterator[Finding]:
    """Yield the faulty categories, and the rules that never unify, add nothing or bind nothing."""
    defined: dict[str, int] = {}
    used: dict[str, int] = {}
    for production in grammar.productions:
        defined.setdefault(category_in(production.parent), production.line)
        for name in production.categories:
            used.setdefault(name, production.line)
    for name, line in used.items():
        if name not in defined:
            detail = "give it a rule, or put it in quotes if it is a word"
            yield Finding(FindingKind.UNDEFINED, name, detail, line)
    built = grammar.built
    for name, line in defined.items():
        if name and name not in built:
            detail = "each rule for it needs something that cannot be built"
            yield Finding(FindingKind.UNPRODUCTIVE, name, detail, line)
    for text, _, line in grammar.never_unifying:
        detail = "its daughters never have the features that it asks for"
        yield Finding(FindingKind.NEVER_UNIFIES, text, detail, line)
    repeats = "adds nothing to the rules before it"
    if grammar.dropped:
        repeats += f", with {', '.join(grammar.dropped)} dropped"
    for number, production in enumerate(grammar.productions):
        if grammar.is_applied[number] and not grammar.is_listed[number]:
            text, _, line = production.source
            yield Finding(FindingKind.DUPLICATE, text, repeats, line)
        variables = _VARIABLE.findall(" ".join(production.nonterminals))
        uses = Counter(variables + _VARIABLE.findall(production.parent))
        if lone := [variable for variable in variables if uses[variable] == 1]:
            yield lone_variables(production.source, lone)


def cut_off_categories(grammar: FeatureGrammar) -> set[str]:
    """Return the categories below a rule that never applies, which may be unreachable only so."""
    daughters: dict[str, set[str]] = defaultdict(set)
    cut_off: set[str] = set()
    for number, production in enumerate(grammar.productions):
        daughters[category_in(production.parent)].update(production.categories)
        if not grammar.is_applied[number]:
            cut_off.update(production.categories)
    return reached_from(cut_off, daughters)
