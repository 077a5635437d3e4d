"""The observation-error likelihood of a series, and searches over it.

    B[t+1] = B[t] + g(B[t]) - C[t],     U[t] = q B[t] exp(ε[t]),     ε ~ Normal(0, σ²)

q and σ have closed forms, so the best fit is the one with the least sum of squared log residuals.
A point on the surface, `theta`, holds four logarithms on axis 0: the return rate (r, or αr for
Richards), K over the largest catch, the initial depletion and α. None of them has a unit of catch
or effort. Further axes hold as many points as are wanted, and are all worked on at once.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coursekit.assessment.data.series import Array, Series
from coursekit.assessment.fitting.cautions import ALPHA_RANGE
from coursekit.assessment.fitting.optimiser import (
    EXACT_FIT,
    Solutions,
    least_squares,
    sum_of_squares,
)
from coursekit.models.surplus_production import peak_depletion, room_to_grow

PARAMETERS = ("r", "K", "initial_depletion", "alpha")
RATE, CAPACITY, DEPLETION, ALPHA = range(4)
# Above a return rate of 2 the yearly model oscillates by itself, and can fit noise.
LOWER = np.log([0.01, 0.5, 0.02, ALPHA_RANGE[0]])
UPPER = np.log([2.0, 1000.0, 2.0, ALPHA_RANGE[1]])
STARTS = (
    np.linspace(LOWER[RATE], UPPER[RATE], 12),
    np.linspace(LOWER[CAPACITY], UPPER[CAPACITY], 60),
    np.log([0.04, 0.15, 0.4, 0.8, 1.4]),
    np.log([0.2, 1.0, 4.0]),
)


@dataclass(frozen=True, eq=False)
class Surface:
    """`shape` is α, or 0 for the Fox model. A `shape` or `depletion` of None is estimated."""

    series: Series
    shape: float | None
    depletion: float | None

    @cached_property
    def free(self) -> list[int]:
        """The rows of theta that are estimated."""
        optional = {DEPLETION: self.depletion, ALPHA: self.shape}
        return [RATE, CAPACITY, *(row for row, value in optional.items() if value is None)]

    @cached_property
    def log_index(self) -> Array:
        return np.log(self.series.cpue[self.series.has_index])

    @cached_property
    def largest_catch(self) -> float:
        return float(self.series.catch.max())

    @cached_property
    def _changes_by_catch(self) -> Array:
        return np.append(0, -self.series.catch / self.largest_catch)

    def shape_at(self, theta: Array) -> Any:
        return np.exp(theta[ALPHA]) if self.shape is None else self.shape

    def depletions(self, theta: Array) -> Array:
        """B/K at the start of each year and after the last; meaningless once it is not positive."""
        rate, shape = np.exp(theta[RATE]), self.shape_at(theta)
        # Most of a fit is spent in this loop, so each row starts as the catch that it loses.
        path = np.multiply.outer(self._changes_by_catch, np.exp(-theta[CAPACITY]))
        x = path[0] = np.exp(theta[DEPLETION])
        rows = path[:, None] if theta.ndim == 1 else path  # views, even of a single number
        with np.errstate(all="ignore"):
            for following in rows[1:]:
                following += x + rate * x * room_to_grow(x, shape)
                x = following
        return path

    def residuals(self, theta: Array, log_index: Array | None = None) -> Array:
        """Log residuals at the best q; NaN where the stock could not have supplied the catches."""
        if log_index is None:
            log_index = self.log_index.reshape(-1, *[1] * (theta.ndim - 1))
        path = self.depletions(theta)[:-1]
        with np.errstate(all="ignore"):
            survived = path.min(axis=0) > 0
            gaps = path if self.series.has_index.all() else path[self.series.has_index]
            np.subtract(log_index, np.log(gaps, out=gaps), out=gaps)
            gaps -= np.where(survived, gaps.mean(axis=0), np.nan)
            return gaps

    def nll(self, ssq: Any) -> Any:
        n = len(self.log_index)
        return n / 2 * (np.log(2 * np.pi * np.maximum(ssq, EXACT_FIT) / n) + 1)

    def log_msy(self, theta: Array) -> Array:
        """ln(MSY / largest catch)."""
        shape = self.shape_at(theta)
        return theta[RATE] + theta[CAPACITY] + np.log(peak_depletion(shape) / (1 + shape))

    def at_bound(self, theta: Array) -> NDArray[np.bool_]:
        """For each estimated row of theta, whether it lies on a bound."""
        return (np.minimum(theta.T - LOWER, UPPER - theta.T) < 1e-3).T[self.free]

    def grid(self, rows: list[int]) -> Array:
        """Every combination of the starting values of `rows`, one axis of the result for each."""
        fixed = np.log([1, 1, self.depletion or 1, self.shape or 1])
        axes = [STARTS[row] if row in rows else fixed[row : row + 1] for row in range(4)]
        return np.array(np.meshgrid(*axes, indexing="ij"))

    def descend(
        self,
        start: Array,
        rows: list[int],
        residuals: Callable[[Array, NDArray[np.intp]], Array] | None = None,
        steps: int = 200,
        quick: bool = False,
    ) -> Solutions:
        """Go downhill from each column of `start`, moving only `rows`."""

        def of_rows(x: Array, problems: NDArray[np.intp]) -> Array:
            theta = np.repeat(start[:, None, problems], x.shape[1], axis=1)
            theta[rows] = x
            return residuals(theta, problems) if residuals else self.residuals(theta)

        found = least_squares(of_rows, start[rows], LOWER[rows], UPPER[rows], steps, quick)
        theta = start.copy()
        theta[rows] = found.x
        return found._replace(x=theta)

    def starts(self) -> Array:
        """A spread of starting points, each with the K that suits its other parameters best."""
        points = self.grid([row for row in self.free if row != CAPACITY]).reshape(4, -1)
        return _beside_collapse(points, CAPACITY, LOWER[CAPACITY], UPPER[CAPACITY], self.residuals)

    def optimum(self) -> tuple[Array, float, bool]:
        """The best point from all the starts, its sum of squares, and whether it converged."""
        rough = self.descend(self.starts(), self.free, steps=15 * (len(self.free) - 1))
        leaders = rough.ssq <= 1.5 * rough.ssq.min()
        found = self.descend(rough.x[:, leaders], self.free, steps=500)
        best = found.ssq.argmin()
        tied = found.ssq <= found.ssq[best] * (1 + 1e-9)
        return found.x[:, best], float(found.ssq[best]), bool(found.converged[tied].any())

    def refit(self, starts: Array, log_indices: Array, steps: int, quick: bool) -> Solutions:
        """Fit each column of `log_indices` in place of the observed index, from `starts`."""
        return self.descend(
            starts,
            self.free,
            lambda points, problems: self.residuals(points, log_indices[:, None, problems]),
            steps,
            quick,
        )

    def profile(self, best: Array, name: str, values: Array) -> Array:
        """The least nll with a parameter, "msy" or "return_rate" held at each sorted value."""
        row = PARAMETERS.index({"msy": "K", "return_rate": "r"}.get(name, name))
        rows = [other for other in self.free if other != row]
        logs = np.log(values / self.largest_catch if row == CAPACITY else values)

        def residuals(points: Array, problems: object = None) -> Array:
            theta = points.copy()  # its pinned row holds `name`, and must be converted
            if name == "msy":
                theta[CAPACITY] -= self.log_msy(points) - points[CAPACITY]
            elif name == "r" and self.shape != 0:
                theta[RATE] += np.log(self.shape_at(points))
            return self.residuals(theta)

        def best_from(starts: Array) -> tuple[Array, Array]:
            starts[row] = logs  # (4, start, value)
            found = self.descend(starts.reshape(4, -1), rows, residuals, steps=60)
            ssq = found.ssq.reshape(starts.shape[1:])
            winners = found.x.reshape(starts.shape)[:, ssq.argmin(axis=0), np.arange(len(logs))]
            return winners, ssq.min(axis=0)

        candidates = np.column_stack([best, self.grid(rows).reshape(4, -1)])
        starts = np.repeat(candidates[..., None], len(logs), axis=2)
        starts[row] = logs
        order = sum_of_squares(residuals(starts)).argsort(axis=0)
        leaders = np.take_along_axis(starts, order[None, : 3 * len(rows)], axis=1)
        # The grid steps over a thin valley. A stock lasts longer with a larger K, which at a
        # given MSY means a smaller r; at a given K it lasts longer with a larger r.
        along = RATE if row == CAPACITY else CAPACITY
        ends = (UPPER[along], LOWER[along]) if name == "msy" else (LOWER[along], UPPER[along])
        edge = _beside_collapse(starts[:, 0], along, *ends, residuals, digits=11)
        theta, ssq = best_from(np.concatenate([leaders, edge[:, None]], axis=1))
        # A value stuck in a poorer valley escapes by starting from its neighbours' answers.
        for _ in range(5):
            before = ssq
            theta, ssq = best_from(np.stack([np.roll(theta, k, axis=1) for k in (0, 1, -1)], 1))
            if np.allclose(ssq, before, rtol=1e-5):
                break
        return self.nll(ssq)


def _beside_collapse(
    points: Array,
    row: int,
    frail: float,
    sturdy: float,
    residuals: Callable[[Array], Array],
    digits: int = 7,
) -> Array:
    """Each column of `points`, with the value of `row` that suits its other parameters best.

    A depleted stock fits only in a thin valley, just short of collapse. So close in on the value
    between `frail` and `sturdy` that barely survives, and search on from it in ever larger steps.
    """

    def ssq_at(values: Array) -> Array:
        theta = np.repeat(points[:, None], len(values), axis=1)
        theta[row] = values
        return sum_of_squares(residuals(theta))

    least, step = np.full(points.shape[1], frail), sturdy - frail
    for _ in range(digits):
        step /= 10
        least += step * np.isinf(ssq_at(least + step * np.arange(1, 10)[:, None])).sum(axis=0)
    onwards = np.sign(step) * np.geomspace(abs(step), 3, 7 * digits + 1)
    values = np.clip(least + onwards[:, None], LOWER[row], UPPER[row])
    found = points.copy()
    found[row] = values[ssq_at(values).argmin(axis=0), np.arange(points.shape[1])]
    return found
