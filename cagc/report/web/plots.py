"""The plots on the page: training curves, scores by length, and de Marcken's dynamics."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from cagc.heads.em_dynamics import vector_field
from cagc.pipeline.store.metrics import AUTO, Iteration, Metrics
from cagc.report.score_tables import BANDED_FIGURES, figures_by_length, scored_systems
from cagc.report.tables import figure_title
from cagc.report.training_tables import TRACKED_TITLES, shows_rules_left
from cagc.report.web.plot_geometry import Axis, Plot, Series, numeric_axis

Curves = Mapping[str, Iterable[tuple[float, float | None]]]

_BITS = "Bits per token"
_COLOURS = 9  # as in style.css
_ARROWS_A_SIDE = 13
_BORDER_POINTS = 160
_ARROW_SHARE = 0.2


def training_plots(metrics: Metrics) -> Iterator[Plot]:
    """Yield the plots of each figure by iteration, and of the results over the seeds."""
    # Variants that differ only after training would draw one curve several times.
    histories: dict[str, list[Iteration]] = {}
    for name, variant in metrics.variants.items():
        if variant.history not in histories.values():
            histories[name] = variant.history

    def plot(title: str, y_title: str, key: str, note: str = "") -> Iterator[Plot]:
        curves = {
            name: [(s.iteration, s.tracked.get(key, getattr(s, key, None))) for s in history]
            for name, history in histories.items()
        }
        return _plot(metrics, curves, title, "Iteration", y_title, note=note)

    note = "Of the training text, under the brackets that each variant was trained with."
    yield from plot("Convergence", _BITS, "cross_entropy", note)
    for key, title in TRACKED_TITLES.items():
        if key.endswith("accuracy"):
            yield from plot(f"{title} on the test text", "Per cent", key)
        else:
            yield from plot(f"Cross-entropy of the {title.lower()}", _BITS, key)
    is_pruned = any(history[0].rules != history[-1].rules for history in histories.values())
    if is_pruned and all(map(shows_rules_left, metrics.variants.values())):
        yield from plot("Rules left by pruning", "Rules", "rules")
    yield from _spread_plots(metrics)


def _spread_plots(metrics: Metrics) -> Iterator[Plot]:
    """Yield the final cross-entropy and score of each seed, best training fit first."""
    ranked = {
        name: sorted(own.repeats, key=lambda repeat: repeat.cross_entropy or math.inf)
        for name, own in metrics.variants.items()
    }
    x_title, key = "Seeds, best training fit first", BANDED_FIGURES[metrics.profiles[0]][0]
    bits = {n: [(i, r.cross_entropy) for i, r in enumerate(own, 1)] for n, own in ranked.items()}
    yield from _plot(metrics, bits, "Final cross-entropy over the seeds", x_title, _BITS)
    scores = {
        n: [(i, r.figures.get(key)) for i, r in enumerate(own, 1)] for n, own in ranked.items()
    }
    title = f"{figure_title(key, metrics.profiles[0])} over the seeds"
    yield from _plot(metrics, scores, title, x_title, "Per cent")


def length_plots(metrics: Metrics) -> Iterator[Plot]:
    """Yield the plots of scores, and of the number of parses, by sentence length."""
    main, scored = metrics.variants[metrics.main], scored_systems(metrics)
    counted = {name: own.median_log10_parses for name, own in metrics.variants.items()}
    bands = list(main.test.by_length or dict.fromkeys(b for own in counted.values() for b in own))
    if len(bands) < 2:
        return

    def plot(
        figures: Mapping[str, Mapping[str, float | None]], title: str, y_title: str, note: str = ""
    ) -> Iterator[Plot]:
        curves = {name: enumerate(map(own.get, bands)) for name, own in figures.items()}
        return _plot(metrics, curves, title, "Tokens in the sentence", y_title, bands, note)

    profile = metrics.profiles[0]
    keys = list(dict.fromkeys([*BANDED_FIGURES[profile], "crossings"]))
    if any(band["coverage"] < 100 for own in scored.values() for band in own.by_length.values()):
        keys.append("coverage")
    for key in keys:
        figures = {
            # Where nothing was scored, the 0 that stands for it is no result.
            name: {
                band: scores[key]
                for band, scores in figures_by_length(own).items()
                if scores["parsed"] or key == "coverage"
            }
            for name, own in scored.items()
        }
        unit = "Per sentence" if key == "crossings" else "Per cent"
        yield from plot(figures, f"{figure_title(key, profile)}, {profile}", unit)
    endless = any(log is None for own in counted.values() for log in own.values())
    note = "Lengths with endless parses are left out." if endless else ""
    yield from plot(counted, "Number of parses", "Median power of ten", note)


def _plot(
    metrics: Metrics,
    curves: Curves,
    title: str,
    x_title: str,
    y_title: str,
    categories: Sequence[str] = (),
    note: str = "",
) -> Iterator[Plot]:
    """Yield a plot of the curves, unless it would be empty.

    A system has one colour in all plots.
    """
    styles = {AUTO: "auto"} | {name: f"baseline b{n}" for n, name in enumerate(metrics.baselines)}
    styles |= {name: f"c{n % _COLOURS}" for n, name in enumerate(metrics.variants)}
    series = [
        Series(name, styles.get(name, "c1"), points)  # or the one variant, as flat trees
        for name, curve in curves.items()
        if (points := [(x, y) for x, y in curve if y is not None])
    ]
    if series:
        yield Plot(title, x_title, y_title, series, categories, note)


class Arrow(NamedTuple):
    """The direction in which one iteration moves a point, and whether it ends at the optimum."""

    start: tuple[float, float]
    end: tuple[float, float]
    reaches_optimum: bool


class DynamicsPlot(NamedTuple):
    """de Marcken's Figure 4.1: how inside-outside moves two rule probabilities (pA, pB)."""

    x: Axis
    y: Axis
    arrows: list[Arrow]
    border: list[tuple[float, float]]  # below it, training ends in L
    optimum_share: float


def dynamics_plot() -> DynamicsPlot:
    """Compute de Marcken's Figure 4.1, which does not depend on the run."""
    coarse, fine = vector_field(_ARROWS_A_SIDE), vector_field(_BORDER_POINTS)
    arrows = [
        Arrow((a, b), (a + _ARROW_SHARE * (to - a), b + _ARROW_SHARE * (to - b)), bool(reaches))
        for a, b, to, reaches in zip(*(part.ravel().tolist() for part in coarse), strict=True)
    ]
    border = zip(fine.p_a[0].tolist(), fine.reaches_optimum.mean(axis=0).tolist(), strict=True)
    x, y = numeric_axis([0, 1], 60, 406, 0.2), numeric_axis([0, 1], 356, 10, 0.2)
    return DynamicsPlot(x, y, arrows, list(border), float(fine.reaches_optimum.mean()))
