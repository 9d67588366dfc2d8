"""A difference between two systems, with its variance from the test set, from the runs and from the tuning.

Runs and units (segments or speakers) are crossed random effects, so the variance of the mean difference has a part from
each. All runs share one dev set, so the part from the tuning is not divided by their number.

Three runs estimate their part very roughly. Resampling them, or Satterthwaite's degrees of freedom, then finds too many
differences. The critical value of Cochran and Cox (Experimental Designs, 1950) does not: it weighs each part's
Student quantile by that part's share of the variance.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

POWER = 0.8
_SMALLEST_P = 1e-12
# From here on Student's quantiles are within 1 % of the normal ones, and SciPy need not be loaded.
_MANY_DEGREES = 200
_REPEATS = 20


class Counts(NamedTuple):
    """One system's errors, and what they are a share of. Each is runs by units."""

    errors: np.ndarray
    totals: np.ndarray
    retuned: Counts | None = None  # runs by retunings by units

    @property
    def runs(self) -> int:
        return len(self.errors)

    @property
    def units(self) -> int:
        return self.errors.shape[-1]

    @property
    def has_rates(self) -> bool:
        return bool(self.totals.any(axis=-1).all())

    def rates(self) -> np.ndarray:
        return self.errors.sum(axis=-1) / np.maximum(self.totals.sum(axis=-1), 1)

    def first_run(self) -> np.ndarray:
        return np.array([self.errors[0], self.totals[0]])

    def summed_over_runs(self) -> np.ndarray:
        return np.array([self.errors.sum(axis=0), self.totals.sum(axis=0)])

    def grouped(self, groups: np.ndarray) -> Counts:
        """With the units of each group as one."""
        order = np.argsort(groups, kind="stable")
        starts = np.unique(groups[order], return_index=True)[1]
        errors, totals = (np.add.reduceat(each[..., order], starts, axis=-1) for each in (self.errors, self.totals))
        return Counts(errors, totals, self.retuned and self.retuned.grouped(groups))

    def contributions(self) -> np.ndarray:
        """Each unit's part in each rate. A row adds up to the rate, and varies as the rate's estimate does.

        They are the jackknife's: a large unit pulls the rate towards its own, and so would seem too close to it.
        """
        rates = self.rates()[..., None]
        totals_of_others = self.totals.sum(axis=-1, keepdims=True) - self.totals
        pulls = (self.errors - rates * self.totals) / np.maximum(totals_of_others, 1)
        return (pulls - pulls.mean(axis=-1, keepdims=True)) * (1 - 1 / self.units) + rates / self.units


def effective_count(sizes: np.ndarray) -> float:
    """Kish's: the number of equal units that would give as precise a mean."""
    sizes = sizes.astype(np.float64)
    return float(sizes.sum() ** 2 / (sizes @ sizes)) if sizes.any() else 0.0


class VariancePart(NamedTuple):
    source: str
    variance: float
    degrees_of_freedom: float

    def with_unbiased_root(self) -> VariancePart:
        """The root of an estimated variance is too small on average: by a ninth for three runs."""
        half = self.degrees_of_freedom / 2
        shortfall = math.exp(math.lgamma(half + 0.5) - math.lgamma(half)) / math.sqrt(half)
        return self._replace(variance=self.variance / shortfall**2)

    def estimated_again(self, share: float) -> VariancePart:
        """The estimate that this share of repeats would exceed, if `variance` were the truth."""
        from scipy.special import chdtri

        return self._replace(variance=self.variance * chdtri(self.degrees_of_freedom, share) / self.degrees_of_freedom)


@dataclass(frozen=True)
class MeanDifference:
    """A system's mean rate less its baseline's."""

    value: float
    parts: list[VariancePart]

    @property
    def standard_error(self) -> float:
        return math.sqrt(sum(part.variance for part in self.parts))

    def standard_errors(self) -> dict[str, float]:
        """By source."""
        sources = dict.fromkeys(part.source for part in self.parts)
        return {each: math.sqrt(sum(part.variance for part in self.parts if part.source == each)) for each in sources}

    def margin(self, tail: float) -> float:
        """How far chance carries the estimate to one side, with the probability `tail`."""
        if not self.standard_error:
            return 0.0
        weighted = sum(part.variance * _upper_quantile(part.degrees_of_freedom, tail) for part in self.parts)
        return weighted / self.standard_error

    def interval(self, confidence: float) -> list[float]:
        margin = self.margin((1 - confidence) / 2)
        return [self.value - margin, self.value + margin]

    def detectable(self, confidence: float) -> float:
        """The smallest true difference whose interval would leave out zero with the probability `POWER`."""
        tail = (1 - confidence) / 2
        if not self.standard_error or all(part.degrees_of_freedom >= _MANY_DEGREES for part in self.parts):
            return self.margin(tail) + self.margin(1 - POWER)
        from scipy.optimize import brentq
        from scipy.special import ndtr

        # A repeat of the experiment would estimate the variances anew, so average over the margins it could get.
        truth = MeanDifference(0.0, [part.with_unbiased_root() for part in self.parts])
        shares = (np.arange(_REPEATS) + 0.5) / _REPEATS
        repeats = [MeanDifference(0.0, [part.estimated_again(share) for part in truth.parts]) for share in shares]
        margins = np.array([repeat.margin(tail) for repeat in repeats])

        def power_short(difference: float) -> float:
            return POWER - float(ndtr((difference - margins) / truth.standard_error).mean())

        return brentq(power_short, 0.0, margins.max() + 3 * truth.standard_error)

    def p_value(self) -> float:
        """Two-sided: the level at which the interval just reaches zero."""
        from scipy.optimize import brentq

        def excess(log_p: float) -> float:
            return self.margin(math.exp(log_p) / 2) - abs(self.value)

        if excess(0.0) >= 0:
            return 1.0
        if excess(math.log(_SMALLEST_P)) <= 0:
            return _SMALLEST_P
        return math.exp(brentq(excess, math.log(_SMALLEST_P), 0.0, xtol=1e-6))


def _upper_quantile(degrees_of_freedom: float, tail: float) -> float:
    if degrees_of_freedom >= _MANY_DEGREES:
        return -NormalDist().inv_cdf(tail)
    from scipy.special import stdtrit

    return -float(stdtrit(degrees_of_freedom, tail))


def mean_difference(baseline: Counts, system: Counts, units_are: str = "segments") -> MeanDifference:
    """Equally many runs are paired in order, so what a pair shares, such as an acoustic model, cancels out."""
    before = baseline.contributions()
    after = system.contributions()
    tables = [after - before] if baseline.runs == system.runs else [before, after]
    tables = [table for table in tables if len(table) > 1]
    between_units = 0.0
    if baseline.units > 1:
        by_unit = after.mean(axis=0) - before.mean(axis=0)
        # What varies with run and unit together shows in both parts, and must count once.
        in_both = sum(_interaction_variance(table) / len(table) for table in tables)
        between_units = max(baseline.units * float(by_unit.var(ddof=1)) - in_both, 0.0)
    units = effective_count(baseline.totals.mean(axis=0) + system.totals.mean(axis=0))
    parts = [VariancePart(units_are, between_units, max(units - 1, 1))]
    parts += [VariancePart("runs", _row_variance(table) / len(table), len(table) - 1) for table in tables]
    if baseline.retuned or system.retuned:
        parts.append(_tuning_part(baseline, system))
    return MeanDifference(float(system.rates().mean() - baseline.rates().mean()), parts)


def _tuning_part(baseline: Counts, system: Counts) -> VariancePart:
    """The retunings are paired too, since systems that share a dev set share its resamples."""
    before, after = (side.retuned.contributions().mean(axis=0) if side.retuned else 0.0 for side in (baseline, system))
    table = np.subtract(after, before)
    # Other weights also change single units at random. The units' own part holds as much of that already.
    return VariancePart("tuning", max(_row_variance(table) - _interaction_variance(table), 0.0), len(table) - 1)


def _row_variance(table: np.ndarray) -> float:
    return float(table.sum(axis=1).var(ddof=1))


def _interaction_variance(table: np.ndarray) -> float:
    """The share of the variance of one row's sum that belongs to neither the row nor a unit alone."""
    rows, units = table.shape
    if units == 1:
        return 0.0
    residuals = table - table.mean(axis=0) - table.mean(axis=1, keepdims=True) + table.mean()
    return units * float(np.square(residuals).sum()) / ((rows - 1) * (units - 1))
