"""Which kernels a run will need, so that they can compile while its corpus is read."""

from cagc.chart.jit.precompile import Need, compile_ahead
from cagc.pipeline.config.schema import Config
from cagc.runners.parallel_map import default_jobs


def start_compiling(config: Config, jobs: int | None) -> None:
    """Only for grammars from files: the generated kinds have kernels of their own."""
    needs: set[Need] = set()
    for variant in config.variants.values():
        if variant.grammar.kind == "file":
            needs.add("sums")
            if variant.parsing.beam or variant.parsing.decode == "viterbi":
                needs.add("beam" if variant.parsing.beam else "viterbi")
    if (jobs or default_jobs()) > 1:
        compile_ahead(needs)
