"""Find the labels for which some trees have another name, and rename them in AUTO's rules.

If the trees say `GN` for `NP`, only the label should change. New rules could relabel AUTO's phrases
only pass by pass, and would replace a grammar's noun phrases by a few flat ones that parse worse.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

from cagc.bracketer.auto import Bracketer
from cagc.bracketer.rules_folder import CATEGORIES
from cagc.corpus.sentence import Sentence
from cagc.scoring.evalb import without_function_tags
from cagc.support.errors import Problem
from cagc.support.yaml.editing import Uneditable, YamlEditor
from cagc.workbench.tune.conditions import MARGIN, least_support

_MOST_LEFT = 0.25  # phrases that keep a replaced label, for each that has the new one


def with_gold_labels(
    bracketer: Bracketer, gold: Sequence[Sentence], blocked: list[Problem]
) -> tuple[Bracketer, dict[str, str]]:
    """Return the rules with labels renamed, and each new name by the old one.

    What cannot be written is left out, and reported in `blocked`.
    """
    text, renamed = bracketer.texts[CATEGORIES], {}
    trees, own = bracketer.bracket_all(gold), set(bracketer.labels.values())
    for old, new in replaced_labels(trees, gold, own).items():
        editor = YamlEditor(text)
        try:
            for kind, label in bracketer.labels.items():
                if label == old:
                    editor.replace(("phrases", kind), new)
        except Uneditable as error:
            cause = f"the label {old} cannot be renamed {new}, since {error.cause}"
            blocked.append(Problem(cause, CATEGORIES, error.line))
        else:
            text, renamed[old] = editor.text, new
    if renamed:
        bracketer = Bracketer(bracketer.tagset, bracketer.texts | {CATEGORIES: text})
    return bracketer, renamed


def replaced_labels(
    trees: Sequence[Sentence], wanted: Sequence[Sentence], own: Collection[str]
) -> dict[str, str]:
    """Return a new name for each of a system's `own` labels that the `wanted` trees have replaced.

    `trees` are the system's, for the same sentences. Most of their phrases with the label must have
    the new name in the wanted trees, and few the old one. That may be in use for other phrases, as
    where `(NP the mill)` becomes `(DP the (NP mill))`.
    """
    made, kept = Counter[str](), Counter[str]()
    rivals = defaultdict[str, Counter[str]](Counter)
    sentences = defaultdict[tuple[str, str], set[int]](set)
    for number, (right, tree) in enumerate(zip(wanted, trees, strict=True)):
        made.update(bracket.label for bracket in tree.brackets if bracket.label in own)
        for start, end, label in dict.fromkeys(map(without_function_tags, right.brackets)):
            for old in (bracket.label for bracket in tree.brackets if bracket[:2] == (start, end)):
                if label == old:
                    kept[old] += 1
                elif label and label not in own:
                    rivals[old][label] += 1
                    sentences[old, label].add(number)
    found: dict[str, str] = {}
    for old, _ in made.most_common():
        for new, count in rivals[old].most_common(1):
            is_supported = len(sentences[old, new]) >= least_support(MARGIN)
            is_replaced = 2 * count > made[old] and kept[old] <= _MOST_LEFT * count
            if is_supported and is_replaced and new not in found.values():
                found[old] = new
    return found
