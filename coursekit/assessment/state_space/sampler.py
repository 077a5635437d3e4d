"""Tempered sequential Monte Carlo, for parameters whose prior is a standard normal.

A cloud of particles is drawn from the prior, and the data are let in a little at a time by raising
the likelihood to a power that climbs from 0 to 1. At each stage the particles that fit are copied,
the rest are dropped, and Metropolis moves spread the copies out again. It knows nothing of fish.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from coursekit.assessment.data.series import Array

MOVES = 10  # at each stage
LAST_MOVES = 60  # at most, at the last stage
MIXED = 0.25  # the memory at which the last stage stops
TAILS = 7  # the degrees of freedom of the proposals

LogLikelihood = Callable[[Array], Array]


class Sample(NamedTuple):
    """`draws` is (parameter, particle); `possible` counts the first particles with any likelihood.

    `memory` is the largest correlation of a parameter with its value before the last stage's
    moves: near 1, the particles are still copies of each other.
    """

    draws: Array
    possible: int
    memory: float


def sample(
    log_likelihood: LogLikelihood, parameters: int, rng: np.random.Generator, particles: int = 1000
) -> Sample:
    """Draw from the posterior. `log_likelihood` gives a number, or -inf, for each column."""
    z = rng.standard_normal((parameters, particles))
    fit = log_likelihood(z)
    possible, power, memory = int(np.isfinite(fit).sum()), 0.0, 1.0
    while power < 1 and possible > parameters:
        rise = _largest_rise(fit, 1 - power)
        power = power + rise if rise < 1 - power else 1.0
        weights = np.exp(rise * (fit - fit.max()))
        kept = rng.choice(particles, particles, p=weights / weights.sum())
        copies = z = z[:, kept]
        fit = fit[kept]
        for moves in range(1, LAST_MOVES + 1):
            z, fit = _move(z, fit, power, log_likelihood, rng)
            if moves >= MOVES:
                memory = float(np.corrcoef(copies, z).diagonal(parameters).max())
                if power < 1 or memory < MIXED:
                    break
    return Sample(z, possible, memory)


def _largest_rise(fit: Array, rise: float) -> float:
    """How far the power can rise while the weights are still worth half of the particles."""
    fit = fit[np.isfinite(fit)] - fit.max()
    while True:
        weights = np.exp(rise * fit)
        if weights.sum() ** 2 / (weights**2).sum() >= len(fit) / 2:
            return rise
        rise *= 0.8


def _move(
    z: Array, fit: Array, power: float, log_likelihood: LogLikelihood, rng: np.random.Generator
) -> tuple[Array, Array]:
    """One Metropolis-Hastings step for every particle.

    Each goes part of the way to a fresh draw from a Student t shaped like the cloud. Unlike a
    random walk, that still travels far with the 20 parameters of eight indices.
    """
    size, count = z.shape
    centre = z.mean(axis=1, keepdims=True)
    root = np.linalg.cholesky(np.cov(z) + 1e-9 * np.eye(size))
    old = np.linalg.inv(root) @ (z - centre)
    old_distance = TAILS + np.sum(old**2, axis=0)
    fresh = rng.standard_normal(z.shape) * np.sqrt(
        old_distance / rng.chisquare(TAILS + size, count)
    )
    step = rng.uniform(0.3, 1, count)
    new = np.sqrt(1 - step**2) * old + step * fresh

    proposal = centre + root @ new
    new_fit = log_likelihood(proposal)
    log_odds = power * (new_fit - fit) + np.sum(z**2 - proposal**2, axis=0) / 2
    log_odds += (TAILS + size) / 2 * np.log((TAILS + np.sum(new**2, axis=0)) / old_distance)
    accepted = rng.random(count) < np.exp(np.minimum(log_odds, 0))
    return np.where(accepted, proposal, z), np.where(accepted, new_fit, fit)
