"""The geometry of line plots: axes, ticks, and where values fall on an SVG canvas."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

_MOST_STEPS = 6


class Series(NamedTuple):
    """One named curve of a plot."""

    name: str
    style: str  # CSS classes
    points: list[tuple[float, float]]


@dataclass(frozen=True)
class Axis:
    """A linear scale from `low` at the pixel `first` to `high` at the pixel `last`."""

    low: float
    high: float
    first: float
    last: float
    ticks: dict[float, str]

    def at(self, value: float) -> float:
        """Return the pixel at which a value lies."""
        share = (value - self.low) / (self.high - self.low)
        return round(self.first + share * (self.last - self.first), 1)


def numeric_axis(values: Sequence[float], first: float, last: float, least_step: float) -> Axis:
    """Return an axis over the values, with ticks at multiples of 1, 2 or 5 times a power of ten."""
    rough = max((max(values) - min(values)) / _MOST_STEPS, least_step)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
    low, high = math.floor(min(values) / step + 1e-9), math.ceil(max(values) / step - 1e-9)
    if low == high:
        low, high = (low - 1, high) if low > 0 else (low, high + 1)
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    ticks = {n * step: f"{n * step:,.{decimals}f}" for n in range(low, high + 1)}
    return Axis(low * step, high * step, first, last, ticks)


@dataclass(frozen=True)
class Plot:
    """A line plot, which the template draws.

    With `categories`, an x is an index into them; otherwise it is a whole number.
    """

    title: str
    x_title: str
    y_title: str
    series: list[Series]
    categories: Sequence[str] = ()
    note: str = ""

    width, height = 420, 260

    @cached_property
    def x(self) -> Axis:
        """The horizontal axis."""
        first, last = 60, self.width - 14
        if not self.categories:
            return numeric_axis([x for s in self.series for x, _ in s.points], first, last, 1)
        every = math.ceil(len(self.categories) / 8)
        ticks = {float(n): name for n, name in enumerate(self.categories) if n % every == 0}
        return Axis(-0.5, len(self.categories) - 0.5, first, last, ticks)

    @cached_property
    def y(self) -> Axis:
        """The vertical axis."""
        values = [y for series in self.series for _, y in series.points]
        # Without a least step, rounding error alone would fill the height of the plot.
        least_step = 1 if all(value == round(value) for value in values) else 0.001
        return numeric_axis(values, self.height - 42, 10, least_step)
