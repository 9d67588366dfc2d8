"""Paired tests on per-segment error counts: approximate randomisation, its exact p-value, the bootstrap and Holm."""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence

import numpy as np

# Far below any p-value worth printing; dropping such tails keeps the convolution linear in the number of segments.
_NEGLIGIBLE = 1e-305
_ROUNDING = 1e-12
_DRAWS_AT_ONCE = 1 << 19


def _sizes(differences: np.ndarray) -> list[tuple[int, int]]:
    """Each absolute difference other than 0, and how many segments have it."""
    sizes, counts = np.unique(np.abs(differences[differences != 0]), return_counts=True)
    return list(zip(sizes.tolist(), counts.tolist(), strict=True))


def randomisation_p_value(differences: np.ndarray, shuffles: int, seed: int) -> float:
    """Two-sided. A shuffle swaps the systems in each segment with probability 1/2, which negates its difference.

    Only the number of swaps among segments of one size matters, so that binomial number is drawn directly.
    """
    random = np.random.default_rng(seed)
    totals = np.zeros(shuffles, dtype=np.int64)
    for size, count in _sizes(differences):
        totals += size * (count - 2 * random.binomial(count, 0.5, shuffles))
    hits = np.count_nonzero(np.abs(totals) >= abs(differences.sum()))
    return (int(hits) + 1) / (shuffles + 1)


def ratio_p_value(baseline: np.ndarray, system: np.ndarray, shuffles: int, seed: int) -> float:
    """The same test for a ratio whose denominator moves with a swap too. Each side is [errors, totals] by segments."""
    random = np.random.default_rng(seed)
    changes = (system - baseline).T
    kinds, counts = np.unique(changes[changes.any(axis=1)], axis=0, return_counts=True)
    # The first row stays as observed.
    moved = np.zeros((1 + shuffles, 2))
    for change, count in zip(kinds, counts, strict=True):
        moved[1:] += np.outer(random.binomial(count, 0.5, shuffles), change)
    before = baseline.sum(axis=1) + moved
    after = system.sum(axis=1) - moved
    differences = np.abs(after[:, 0] / np.maximum(after[:, 1], 1) - before[:, 0] / np.maximum(before[:, 1], 1))
    return int(np.count_nonzero(differences >= differences[0] - _ROUNDING)) / (shuffles + 1)


def _trim(first: int, masses: np.ndarray) -> tuple[int, np.ndarray]:
    kept = np.flatnonzero(masses > _NEGLIGIBLE)
    return first + int(kept[0]), masses[kept[0] : kept[-1] + 1]


def _fair_binomial(count: int) -> tuple[int, np.ndarray]:
    heads = np.arange(1, count + 1)
    log_ways = np.concatenate([[0.0], np.cumsum(np.log((count + 1 - heads) / heads))])
    masses = np.exp(log_ways - log_ways.max())
    return _trim(0, masses / masses.sum())


def exact_p_value(differences: np.ndarray) -> float:
    """The share of all possible shuffles that are at least as extreme, which `randomisation_p_value` estimates."""
    observed = abs(int(differences.sum()))
    whole = int(np.abs(differences).sum())
    if observed == 0:
        return 1.0
    # masses[k]: the probability that the swapped segments' sizes add up to first + k.
    first = 0
    masses = np.ones(1)
    for size, count in _sizes(differences):
        fewest, binomial = _fair_binomial(count)
        grown = np.zeros(len(masses) + size * (len(binomial) - 1))
        # Direct convolution, unlike the FFT, keeps the relative precision of the tails.
        if size < len(binomial):
            for offset in range(min(size, len(masses))):
                grown[offset::size] = np.convolve(masses[offset::size], binomial)
        else:
            for swaps, mass in enumerate(binomial):
                grown[swaps * size : swaps * size + len(masses)] += mass * masses
        first, masses = _trim(first + size * fewest, grown)
    one_tail = masses[: max(0, (whole - observed) // 2 - first + 1)].sum()
    return float(np.clip(2 * one_tail, sys.float_info.min, 1.0))


def fewest_units(level: float) -> int:
    """How many must differ for the exact p to be able to fall below `level`."""
    return math.floor(math.log2(2 / level) + _ROUNDING) + 1


def bootstrap_totals(counts: np.ndarray, resamples: int, seed: int) -> np.ndarray:
    """Column totals of `counts` (units by columns) for each resample of the units. All columns share the resamples."""
    random = np.random.default_rng(seed)
    units = len(counts)
    columns = counts.astype(np.float64)
    totals = np.empty((resamples, counts.shape[1]))
    step = max(64, _DRAWS_AT_ONCE // units)
    for start in range(0, resamples, step):
        weights = np.empty((min(step, resamples - start), units))
        for row, drawn in zip(weights, random.integers(units, size=weights.shape, dtype=np.int32), strict=True):
            row[:] = np.bincount(drawn, minlength=units)
        totals[start : start + step] = weights @ columns
    return totals


def percentile_interval(samples: np.ndarray, confidence: float) -> list[float] | None:
    """Resamples that hold no reference word have no rate, and are left out."""
    finite = samples[np.isfinite(samples)]
    return np.quantile(finite, [(1 - confidence) / 2, (1 + confidence) / 2]).tolist() if len(finite) else None


def holm(p_values: Sequence[float]) -> list[float]:
    """Adjusted so that the chance of any false positive in the family is at most the level they are read at."""
    order = np.argsort(p_values, kind="stable")
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(np.asarray(p_values)[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1.0).tolist()
