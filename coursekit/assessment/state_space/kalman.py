"""The state-space model, and the extended Kalman filter that gives its likelihood.

    B[t+1] = (B[t] + g(B[t]) - C[t]) exp(η[t]),     η ~ Normal(-σp²/2, σp²)     good and bad years
    U[t] = q B[t] exp(ε[t]),                        ε ~ Normal(0, σ²)           error in an index

The biomass B is never seen, so the filter carries a normal belief about ln B from year to year.
Every line works on many possible stocks at once.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from coursekit.assessment.data.series import Array, Series
from coursekit.models.surplus_production import room_to_grow

LEAST_ESCAPE = 0.1  # a stock is ruled out if a year's catch leaves less of it than this


@dataclass(frozen=True, eq=False, repr=False)
class Parameters:
    """Possible stocks: each array has an entry, or a column, for each of them.

    Parameters
    ----------
    r : array
        Growth rate, per year.
    K : array
        Carrying capacity, in the unit of the catch.
    initial_depletion : array
        The first year's biomass over K.
    process_sigma : array
        The standard deviation of good and bad years, on the log scale.
    q, sigma : array of shape (index, stock)
        Each index's catchability (index per unit of biomass) and its error on the log scale.
    shape : float
        1 for the Schaefer curve, 0 for the Fox curve.
    """

    r: Array
    K: Array
    initial_depletion: Array
    process_sigma: Array
    q: Array
    sigma: Array
    shape: float = 1.0


class Belief(NamedTuple):
    """The mean and variance of ln B in one year, given the indices up to that year.

    `forecast` is the mean for the next year, and `slope` is its derivative with respect to `mean`.
    """

    mean: Array
    variance: Array
    forecast: Array
    slope: Array


def kalman_filter(series: Series, stock: Parameters) -> tuple[Array, list[Belief]]:
    """Follow ln B through the record, and score how well each possible stock explains it.

    Parameters
    ----------
    series : Series
        The catches, in any unit of weight, and one or more indices. Gaps are skipped.
    stock : Parameters
        The stocks to try, with r per year and K in the unit of the catch.

    Returns
    -------
    log_likelihood : array
        Of the logged indices, for each stock; -inf if a catch would leave under a tenth of it.
    beliefs : list of Belief
        For each year, the `mean` and `variance` of ln B, given the indices up to that year.

    Examples
    --------
    >>> from coursekit.assessment import albacore
    >>> two = np.ones(2)  # a stock with r = 0.32 and one with 0.4; K is in thousand t
    >>> r, q, sigma = np.array([0.32, 0.4]), np.array([0.26 * two]), np.array([0.11 * two])
    >>> stocks = Parameters(r, 243 * two, two, 0.05 * two, q, sigma)
    >>> log_likelihood, beliefs = kalman_filter(albacore(), stocks)
    >>> print(log_likelihood.round(1), np.exp(beliefs[-1].mean).round())  # biomass in 1989
    [14.5 11.5] [78. 85.]
    """
    beliefs: list[Belief] = []
    return filtered_likelihood(series, stock, beliefs.append), beliefs


def filtered_likelihood(
    series: Series, stock: Parameters, keep: Callable[[Belief], object] = lambda belief: None
) -> Array:
    """The filter itself. It is much quicker when the beliefs are not kept."""
    indices = np.array(list(series.indices.values())).T
    log_indices = np.log(indices, out=np.full(indices.shape, np.nan), where=indices > 0)
    log_q, noise, luck = np.log(stock.q), stock.sigma**2, stock.process_sigma**2
    mean, drag = np.log(stock.initial_depletion * stock.K), luck / 2
    variance, misfit, least_left = np.zeros_like(mean), np.zeros_like(mean), np.ones_like(mean)
    for catch, observed in zip(series.catch.tolist(), log_indices.tolist(), strict=True):
        # Update: move towards each index, the further the less sure we were.
        for i, log_index in enumerate(observed):
            if not math.isnan(log_index):
                surprise = log_index - log_q[i] - mean
                spread = variance + noise[i]
                misfit += np.log(spread) + surprise * surprise / spread
                gain = variance / spread
                mean, variance = mean + gain * surprise, gain * noise[i]

        # Predict: grow and fish the stock, and become less sure of it.
        B = np.exp(mean)
        depletion = B / stock.K
        growth = 1 + stock.r * room_to_grow(depletion, stock.shape)  # (B + g(B)) / B
        left = growth - catch / B
        least_left = np.fmin(least_left, left)
        left = np.maximum(left, LEAST_ESCAPE)
        slope = (growth - stock.r * depletion**stock.shape) / left
        forecast = mean + np.log(left) - drag
        keep(Belief(mean, variance, forecast, slope))
        mean, variance = forecast, slope * slope * variance + luck
    log_likelihood = -(misfit + np.count_nonzero(indices > 0) * np.log(2 * np.pi)) / 2
    return np.where(least_left < LEAST_ESCAPE, -np.inf, log_likelihood)


def draw_biomass(series: Series, stock: Parameters, rng: np.random.Generator) -> Array:
    """One history of each stock given all the data, as (year, stock), to the year after the last.

    It is drawn backwards: knowing a year's biomass sharpens the belief about the year before.
    """
    _, beliefs = kalman_filter(series, stock)
    luck, last = stock.process_sigma**2, beliefs[-1]
    history = [rng.normal(last.forecast, np.sqrt(last.slope**2 * last.variance + luck))]
    for mean, variance, forecast, slope in reversed(beliefs):
        share = variance / (slope**2 * variance + luck)
        centre = mean + share * slope * (history[-1] - forecast)
        history.append(rng.normal(centre, np.sqrt(share * luck)))
    return np.exp(history[::-1])
