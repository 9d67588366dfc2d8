"""From two systems' counts to the statistics of their difference, and from a family of those to verdicts."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from statistics import NormalDist
from typing import Any, Literal

import numpy as np

from asrkit.scoring.settings import ScoringSettings
from asrkit.scoring.statistics import significance
from asrkit.scoring.statistics.runs import POWER, Counts, MeanDifference, mean_difference

Json = dict[str, Any]
Verdict = Literal["better", "worse", "undecided"]


def rates_over_runs(counts: Counts) -> Json:
    rates = counts.rates()
    return {"wers": rates.tolist(), "wer": float(rates.mean())}


class DifferenceTest:
    """One measure of one system against its baseline. `keys` is what the results hold of it.

    With `own_totals` the output decides what its errors are a share of, as for precision, and no exact p exists.
    """

    def __init__(
        self,
        baseline: Counts,
        system: Counts,
        settings: ScoringSettings,
        seed: int = 0,
        *,
        unit: str = "segment",
        speakers: np.ndarray | None = None,
        own_totals: bool = False,
        first_run: Mapping[str, Any] | None = None,
    ) -> None:
        """`speakers` has each unit's. `first_run` has that run's `difference` and its bootstrap `interval`."""
        self._baseline = baseline
        self._system = system
        self._settings = settings
        self._seed = seed
        self._own_totals = own_totals
        self._estimates: list[MeanDifference] = []  # over the units, and over the speakers
        if baseline.has_rates and system.has_rates:
            self._estimates.append(mean_difference(baseline, system, unit + "s"))
            if speakers is not None:
                self._estimates.append(
                    mean_difference(baseline.grouped(speakers), system.grouped(speakers), "speakers")
                )
        self.keys: Json = {"difference": None, "interval": None, **(first_run or {})}
        self.keys["p_value"] = self.first_run_p = self._shuffled_p(baseline.first_run(), system.first_run())
        if not own_totals:
            self.keys["p_exact"] = self.first_run_p = significance.exact_p_value(system.errors[0] - baseline.errors[0])
        self.keys["relative"] = None
        if self._estimates and (baseline_rate := float(baseline.rates().mean())):
            self.keys["relative"] = self._estimates[0].value / baseline_rate
        self.keys["overall"] = self._overall()

    @property
    def _has_runs(self) -> bool:
        return max(self._baseline.runs, self._system.runs) > 1

    def _shuffled_p(self, before: np.ndarray, after: np.ndarray) -> float:
        """Each side is [errors, totals] by units."""
        if self._own_totals:
            return significance.ratio_p_value(before, after, self._settings.shuffles, self._seed)
        return significance.randomisation_p_value(after[0] - before[0], self._settings.shuffles, self._seed)

    def _pooled_p(self) -> float:
        """The test over the units alone, on each unit's errors in all runs."""
        if not self._has_runs:
            return self.first_run_p
        runs = math.lcm(self._baseline.runs, self._system.runs)
        before, after = (side.summed_over_runs() * (runs // side.runs) for side in (self._baseline, self._system))
        return self._shuffled_p(before, after) if self._own_totals else significance.exact_p_value(after[0] - before[0])

    def _overall(self) -> Json:
        """The test that the verdict rests on."""
        standard_errors: dict[str, float] = {}
        for estimate in reversed(self._estimates):
            standard_errors |= estimate.standard_errors()
        found = {"difference": self.keys["difference"], "interval": self.keys["interval"], "p_value": self.first_run_p}
        if len(standard_errors) > 1:
            confidence = self._settings.confidence
            widest = max(self._estimates, key=lambda estimate: estimate.margin((1 - confidence) / 2))
            found["difference"] = widest.value
            found["interval"] = widest.interval(confidence) if self._baseline.units > 1 else None
            # A few runs or speakers can agree by luck, and counts can be too few for Student's t. So all must agree.
            over_units, *over_speakers = self._estimates
            found["p_value"] = max(self._pooled_p(), over_units.p_value())
            if over_speakers:
                found["p_these_speakers"] = found["p_value"]
                found["p_value"] = max(found["p_value"], over_speakers[0].p_value())
        return {**found, "standard_errors": standard_errors}

    def _detectable(self, level: float) -> float | None:
        """The smallest true difference whose p would be below `level` with the probability `POWER`."""
        units = self._baseline.units
        fewest = significance.fewest_units(level)
        too_few_shuffles = self._own_totals and 1 / (self._settings.shuffles + 1) >= level
        if not self._estimates or units < fewest or too_few_shuffles:
            return None
        # However little the systems differ by chance, the shuffles need `fewest` units that lean one way.
        bounds = [_poisson_mean_to_reach(fewest) / float(self._baseline.totals.sum(axis=1).mean())]
        if units == fewest:
            spread_of_units = self._estimates[0].standard_error * math.sqrt(units)
            bounds.append(spread_of_units * NormalDist().inv_cdf(POWER ** (1 / units)))
        return max(*bounds, *(estimate.detectable(1 - level) for estimate in self._estimates))

    def conclude(self, family_size: int) -> None:
        """Once the p-values are corrected."""
        confidence = self._settings.confidence
        overall = self.keys["overall"]
        self.keys["verdict"] = decide(overall["difference"], overall["p_holm"], confidence)
        # Holm's correction asks this of a difference that is the only real one in its family.
        self.keys["detectable"] = self._detectable((1 - confidence) / family_size)
        if self._has_runs and self._estimates:
            self.keys["over_runs"] = {
                **rates_over_runs(self._system),
                "baseline_wers": self._baseline.rates().tolist(),
                **{key: overall[key] for key in ("difference", "interval", "p_value", "p_holm")},
            }


def _poisson_mean_to_reach(count: int) -> float:
    """With the probability `POWER`. It is Wilson and Hilferty's approximation of the gamma quantile."""
    return count * (1 - 1 / (9 * count) + NormalDist().inv_cdf(POWER) / (3 * math.sqrt(count))) ** 3


def corrected_once_each(hypotheses: Sequence[Hashable], p_values: Sequence[float]) -> list[float]:
    """Holm's correction, in which a hypothesis that is tested twice counts once."""
    distinct = dict(zip(hypotheses, p_values, strict=True))
    corrected = dict(zip(distinct, significance.holm(list(distinct.values())), strict=True))
    return [corrected[hypothesis] for hypothesis in hypotheses]


def correct_and_decide(family: Sequence[DifferenceTest], hypotheses: Sequence[Hashable]) -> None:
    overall = [test.keys["overall"] for test in family]
    first_run = corrected_once_each(hypotheses, [test.first_run_p for test in family])
    deciding = corrected_once_each(hypotheses, [each["p_value"] for each in overall])
    narrower = corrected_once_each(hypotheses, [each.get("p_these_speakers", each["p_value"]) for each in overall])
    for place, test in enumerate(family):
        test.keys["p_holm"] = first_run[place]
        overall[place]["p_holm"] = deciding[place]
        if "p_these_speakers" in overall[place]:
            overall[place]["p_these_speakers_holm"] = narrower[place]
        test.conclude(len(set(hypotheses)))


def decide(difference: float | None, corrected_p: float, confidence: float) -> Verdict:
    """Every measure counts errors, so less is better."""
    if not difference or corrected_p >= 1 - confidence:
        return "undecided"
    return "better" if difference < 0 else "worse"
