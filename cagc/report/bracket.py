"""What `cagc bracket --explain` prints: the steps by which AUTO bracketed a sentence."""

from collections.abc import Sequence

from cagc.bracketer.auto import Bracketer
from cagc.bracketer.item_row import RuleOrigin
from cagc.corpus.sentence import Sentence
from cagc.corpus.writers import format_tree
from cagc.report.tree_drawing import format_inline

_MOST_WORDS = 5


def explain_bracketing(bracketer: Bracketer, sentence: Sentence) -> str:
    """Return each stage's steps with their rules and the brackets so far, and then the tree."""

    def line(action: str, start: int, end: int, source: RuleOrigin, margin: int) -> str:
        made = f"{' ' * margin}{action}  {_shortened(sentence.words[start:end])}"
        return f"{made:<37}  {source.name} ({source.place})"

    stages, lines = bracketer.explain(sentence), [" ".join(sentence.words)]
    for number, (name, tree, steps) in enumerate(stages, 1):
        lines.append(f"{number}. {name}" if steps else f"{number}. {name}: no change")
        for step in steps:
            lines.append(line(step.action, step.start, step.end, step.source, 3))
            for source, start, end in bracketer.classes_tested(step, bracketer.tokens(sentence)):
                if (because := line("class", start, end, source, 5)) not in lines[-6:]:
                    lines.append(because)
        if steps:
            lines.append(f"   => {format_inline(tree)}")
    return "\n".join([*lines, format_tree(stages[-1].sentence), ""])


def _shortened(words: Sequence[str]) -> str:
    return " ".join(words if len(words) <= _MOST_WORDS else [*words[:2], "...", *words[-2:]])
