"""Check any PCFG for useless symbols, duplicate rules and unary cycles."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from cagc.grammar.pcfg import PCFG
from cagc.grammar.useful_rules import used_terminals
from cagc.support.errors import Problem
from cagc.workbench.check.findings import Finding, FindingKind, GrammarCheck, cycles

Production = tuple[int, tuple[int, ...]]


def check_pcfg(grammar: PCFG, path: str = "") -> GrammarCheck:
    """Check the rules that have a probability above 0. Symbols pruned from all are ignored."""
    grammar = grammar.keeping(grammar.probabilities > 0)
    children, offsets = grammar.children.tolist(), grammar.offsets.tolist()
    rules = [
        (parent, tuple(children[offsets[index] : offsets[index + 1]]))
        for index, parent in enumerate(grammar.parents.tolist())
    ]
    names, count = grammar.symbols, len(grammar.nonterminals)
    defined = {parent for parent, _ in rules}
    used = {symbol for symbol in children if symbol < count}
    productive = _productive(rules, count)
    reachable = _reachable(rules)
    # A variant is no fault if the written rules that make it are reached through other variants.
    made_by = list(zip(grammar.parents.tolist(), grammar.source_ids.tolist(), strict=True))
    reached_sources = {source for parent, source in made_by if parent in reachable} - {-1}
    unreachable = {p for p, s in made_by if p not in reachable and s not in reached_sources}
    findings = [
        Finding(kind, names[symbol])
        for kind, symbols in (
            (FindingKind.UNDEFINED, used - defined),
            (FindingKind.UNPRODUCTIVE, defined - productive),
            (FindingKind.UNREACHABLE, unreachable),
        )
        for symbol in sorted(symbols)
    ]
    findings += _duplicates(rules, grammar.heads.tolist(), names)
    unary = ((parent, daughters[0]) for parent, daughters in rules if len(daughters) == 1)
    findings += (
        Finding(FindingKind.CYCLE, " -> ".join(names[s] for s in c)) for c in cycles(unary)
    )
    sizes = {
        "rules": len(rules),
        "nonterminals": len(defined | used),
        "terminals": len(used_terminals(grammar)),
    }
    empty = Problem(f"the start symbol {grammar.start} derives no sentence", path)
    return GrammarCheck(sizes, tuple(findings), None if 0 in productive else empty)


def _productive(rules: Sequence[Production], nonterminals: int) -> set[int]:
    """Return the nonterminals that derive some string."""
    missing = [{child for child in daughters if child < nonterminals} for _, daughters in rules]
    waiting_for = defaultdict(list)
    for index, symbols in enumerate(missing):
        for symbol in symbols:
            waiting_for[symbol].append(index)
    agenda = [rule[0] for rule, symbols in zip(rules, missing, strict=True) if not symbols]
    productive = set()
    while agenda:
        productive.add(symbol := agenda.pop())
        for index in waiting_for.pop(symbol, ()):
            missing[index].remove(symbol)
            if not missing[index]:
                agenda.append(rules[index][0])
    return productive


def _reachable(rules: Sequence[Production]) -> set[int]:
    """Return the symbols that can be reached from the start symbol."""
    below: dict[int, set[int]] = defaultdict(set)
    for parent, daughters in rules:
        below[parent].update(daughters)
    reached, agenda = {0}, [0]
    while agenda:
        new = below[agenda.pop()] - reached
        reached |= new
        agenda += new
    return reached


def _duplicates(
    rules: Sequence[Production], heads: Sequence[int], names: Sequence[str]
) -> Iterator[Finding]:
    """Yield the rules given more than once. Rules that differ in their heads are different."""
    for ((parent, daughters), _), times in Counter(zip(rules, heads, strict=True)).items():
        if times > 1:
            text = f"{names[parent]} -> {' '.join(names[child] for child in daughters)}"
            yield Finding(FindingKind.DUPLICATE, text, f"given {times} times")
