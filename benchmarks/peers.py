"""Run `io`, torch-struct and NLTK on the engine benchmark's workloads, and time them."""

import math
import resource
import signal
import subprocess
import tempfile
import time
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import nltk
import numpy as np
from workloads import Workload

from cagc.grammar.pcfg import PCFG, Floats
from cagc.support.errors import CagcError

TORCH_BATCH, TORCH_RUNS = 32, 2


class Timed(NamedTuple):
    """The time that another program took, and its results, to check against cagc's."""

    seconds: float
    answer: tuple[Any, ...]


def run_io(binary: str, work: Workload) -> Timed:
    """Run one E-step of Mark Johnson's `io`, and measure its CPU time.

    The answer holds the corpus's log probability and the new rule probabilities, ordered as in
    `merged`. `io` cannot stop before a second E-step, but it writes its grammar when interrupted.
    """
    rules, ids = _spelled(work.grammar), work.grammar.terminal_ids
    wrappers = {child for rule in rules for child in rule.split() if child.startswith("T")}
    written = rules | {f"{name} --> {name.lower()}": 1.0 for name in sorted(wrappers)}
    lines = (" ".join(f"t{ids[s]}" for s in example.symbols) + "\n" for example in work.examples)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "grammar").write_text("".join(f"{p!r} {r}\n" for r, p in written.items()))
        (folder / "text").write_text("".join(lines))
        command, started = [binary, "-d", "1000", "-g", "grammar", "text"], _childrens_seconds()
        with (
            (folder / "updated").open("w") as updated,
            subprocess.Popen(command, cwd=folder, stdout=updated, stderr=subprocess.PIPE) as io,
        ):
            assert io.stderr
            first = next((line for line in io.stderr if line.startswith(b"0\t")), None)
            if first is None:
                raise CagcError(f"{binary} did not report an iteration as io does")
            io.stderr.read(1)  # the next line starts when the rules have been updated
            io.send_signal(signal.SIGINT)
            io.stderr.read()
        seconds = _childrens_seconds() - started
        fields = (line.split() for line in (folder / "updated").read_text().splitlines())
        found = {" ".join(rule): float(weight) for weight, *rule in fields}
    theirs = np.array([found.get(rule, 0.0) for rule in rules])
    return Timed(seconds, (-float(first.split(b"\t")[3]), theirs))


def merged(grammar: PCFG) -> Floats:
    """Return the rule probabilities, adding up those of rules that are the same to `io`."""
    return np.array(list(_spelled(grammar).values()))


def _spelled(grammar: PCFG) -> dict[str, float]:
    """Write the rules as `io` needs them: the start symbol's first, and no two alike.

    `io` takes a terminal only as an only child, so elsewhere `t7` stands under a preterminal `T7`.
    """
    count, totals = len(grammar.nonterminals), defaultdict(float)
    for rule in np.argsort(grammar.parents, kind="stable"):
        children = grammar.children[grammar.offsets[rule] : grammar.offsets[rule + 1]]
        letter = "t" if len(children) == 1 else "T"
        names = " ".join(f"N{c}" if c < count else f"{letter}{c - count}" for c in children)
        totals[f"N{grammar.parents[rule]} --> {names}"] += float(grammar.probabilities[rule])
    return totals


def _childrens_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_torch_struct(work: Workload, nonterminals: int, threads: int) -> Timed:
    """Run one E-step of torch-struct in unpadded batches, and measure its wall time.

    The answer holds the sentences' log probabilities and the rules' expected counts. The rules
    must be in order: the binary ones by parent and children, then the lexical ones.
    """
    import torch
    from torch_struct import CKY

    torch.set_num_threads(threads)
    grammar, symbols = work.grammar, len(work.grammar.nonterminals)
    sentences = [[grammar.terminal_ids[s] for s in example.symbols] for example in work.examples]
    order = sorted(range(len(sentences)), key=lambda index: len(sentences[index]))
    alike = [list(same) for _, same in groupby(order, lambda index: len(sentences[index]))]
    batches = [
        same[i : i + TORCH_BATCH] for same in alike for i in range(0, len(same), TORCH_BATCH)
    ]
    roots, binary = torch.full((nonterminals,), -1e9), nonterminals * symbols * symbols
    roots[0] = 0.0
    times, scores = [], np.empty(len(sentences))
    for _ in range(TORCH_RUNS):
        started = time.perf_counter()
        logs = torch.tensor(np.log(grammar.probabilities), dtype=torch.float32, requires_grad=True)
        for batch in batches:
            rules = logs[:binary].view(nonterminals, symbols, symbols)
            lexicon = logs[binary:].view(symbols - nonterminals, -1).T
            terms = lexicon[torch.tensor([sentences[index] for index in batch])]
            potentials = (terms, rules.expand(len(batch), -1, -1, -1), roots.expand(len(batch), -1))
            totals = CKY().sum(potentials)
            totals.sum().backward()
            scores[batch] = totals.detach().numpy()
        times.append(time.perf_counter() - started)
    return Timed(min(times), (scores, logs.grad.numpy()))


def run_nltk(grammar: nltk.PCFG, sentences: Sequence[Sequence[str]]) -> Timed:
    """Run NLTK's Viterbi parser, and measure its CPU time.

    The answer holds the log probability of each sentence's best parse.
    """
    parser, started = nltk.ViterbiParser(grammar, max_time=None), time.process_time()
    trees = [next(parser.parse(sentence), None) for sentence in sentences]
    seconds = time.process_time() - started
    return Timed(seconds, (np.array([math.log(t.prob()) if t else -math.inf for t in trees]),))
