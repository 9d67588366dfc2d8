"""Differences between systems, with their intervals, p-values and verdicts. docs/verdicts.md gives the method."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from asrkit.base.errors import UserError, suggest
from asrkit.scoring.evaluation import Evaluation
from asrkit.scoring.inputs import Analysis, EvaluationSet
from asrkit.scoring.settings import ScoringSettings
from asrkit.scoring.statistics import significance
from asrkit.scoring.statistics.output_rows import OutputRows, Rows
from asrkit.scoring.statistics.runs import Counts
from asrkit.scoring.statistics.units import Units, in_blocks_if_too_few, whole_units
from asrkit.scoring.statistics.verdicts import (
    DifferenceTest,
    Json,
    correct_and_decide,
    corrected_once_each,
    rates_over_runs,
)

_DENSITY_LIMITS = (0.0, 0.05, 0.1, 0.2, 0.35)
_FEWEST_IN_DENSITY_GROUP = 20
_DENSITY_RESAMPLES = 2000


class Pair(NamedTuple):
    """Places in a test set's systems."""

    baseline: int
    system: int


class Comparisons(NamedTuple):
    of_systems: list[Json]  # what is known of each system alone
    of_pairs: list[Json]
    tested_over: Json


def planned_pairs(test_set: EvaluationSet) -> list[Pair]:
    """Each system after the first with its baseline, then the extra pairs."""
    names = [system.name for system in test_set.systems]
    named = []
    for system in test_set.systems[1:]:
        has_own_baseline = system.baseline not in (None, system.name)
        named.append((str(system.baseline) if has_own_baseline else names[0], system.name))
    named += test_set.pairs
    for name in (name for pair in named for name in pair):
        if name not in names:
            raise UserError(f"no system '{name}' on the set '{test_set.name}'", suggest(name, names))
    return [Pair(names.index(baseline), names.index(name)) for baseline, name in named]


class _Measure:
    """One kind of error in every output."""

    def __init__(self, name: str, units: Units) -> None:
        self.units = units
        self.own_totals = name == "spurious_numbers"
        self.resampled_rates: dict[int, np.ndarray] = {}  # by row; see `_resample`
        # Kept by distinct output, since with the retunings there may be thousands of rows.
        every_output = np.arange(len(units.evaluation.outputs))
        self._errors, self._totals = replace(units.evaluation, chosen=every_output).measure(name)

    def counts(self, rows: Sequence[int] | np.ndarray, retunings: np.ndarray | None = None) -> Counts:
        outputs = self.units.evaluation.chosen[np.asarray(rows)]
        counts = Counts(self._errors[outputs], self._totals[outputs])
        if self.units.groups is not None:
            counts = counts.grouped(self.units.groups)
        return counts if retunings is None else counts._replace(retuned=self.counts(retunings))

    def interval(self, resampled: np.ndarray, confidence: float) -> list[float] | None:
        """Every resample of one unit is that unit again."""
        return significance.percentile_interval(resampled, confidence) if self.units.count > 1 else None

    def first_run_difference(self, baseline: int, system: int, confidence: float) -> Json:
        counts = self.counts((baseline, system))
        if not counts.has_rates:
            return {"difference": None, "interval": None}
        before, after = counts.rates()
        resampled = self.resampled_rates[system] - self.resampled_rates[baseline]
        return {"difference": float(after - before), "interval": self.interval(resampled, confidence)}


def _resample(wanted: Sequence[tuple[_Measure, Sequence[int]]], resamples: int, seed: int) -> None:
    """Fills in the bootstrap rates of the given rows. Those with the same units share resamples, which pairs them."""
    for units in {measure.units.count for measure, _ in wanted}:
        alike = [(measure, rows, measure.counts(rows)) for measure, rows in wanted if measure.units.count == units]
        # Most columns are the same word counts again.
        columns = {column.tobytes(): column for _, _, counts in alike for column in (*counts.errors, *counts.totals)}
        sums = significance.bootstrap_totals(np.array(list(columns.values())).T, resamples, seed)
        resampled = dict(zip(columns, sums.T, strict=True))
        for measure, rows, counts in alike:
            for row, own_errors, own_totals in zip(rows, counts.errors, counts.totals, strict=True):
                errors = resampled[own_errors.tobytes()]
                totals = resampled[own_totals.tobytes()]
                rates = np.divide(errors, totals, out=np.full(resamples, np.nan), where=totals > 0)
                measure.resampled_rates[row] = rates


def _measures(units: Units, whole: Units) -> dict[str, _Measure]:
    evaluation = units.evaluation
    names = []
    if evaluation.test_set.canonical is not None:
        names.append("forgiving")
    if evaluation.has_numerals:
        names += ["numerals", "cardinals"]
    if evaluation.numerals.has_language:
        names += ["missed_numbers", "spurious_numbers"]
    return {
        "words": _Measure("words", units),
        "strings": _Measure("strings", whole),  # a block is no string
        **{name: _Measure(name, units) for name in names},
    }


class _Planned(NamedTuple):
    family: str | None
    baseline: Rows
    system: Rows

    @property
    def hypothesis(self) -> frozenset[Rows]:
        """A pair that is asked for twice, or both ways round, is one."""
        return frozenset((self.baseline, self.system))


def _families(planned: Sequence[_Planned]) -> list[list[int]]:
    places = defaultdict(list)
    for place, plan in enumerate(planned):
        places[plan.family].append(place)
    return list(places.values())


def _test_families(
    measure: _Measure, planned: Sequence[_Planned], rows: OutputRows, settings: ScoringSettings, seed: int
) -> list[Json]:
    """A test for each plan, corrected within its family."""
    tests = [
        DifferenceTest(
            measure.counts(plan.baseline, rows.retunings(plan.baseline)),
            measure.counts(plan.system, rows.retunings(plan.system)),
            settings,
            seed,
            unit=measure.units.kind,
            speakers=measure.units.speakers,
            own_totals=measure.own_totals,
            first_run=measure.first_run_difference(plan.baseline[0], plan.system[0], settings.confidence),
        )
        for plan in planned
    ]
    for family in _families(planned):
        correct_and_decide([tests[place] for place in family], [planned[place].hypothesis for place in family])
    return [test.keys for test in tests]


def _correct_across_measures(tests: Mapping[str, list[Json]], planned: Sequence[_Planned]) -> None:
    """Whoever picks a finding from all these measures has had a chance in each."""
    for family in _families(planned):
        overall = [tests[name][place]["overall"] for name in tests for place in family]
        hypotheses = [(name, planned[place].hypothesis) for name in tests for place in family]
        corrected = corrected_once_each(hypotheses, [test["p_value"] for test in overall])
        for test, p in zip(overall, corrected, strict=True):
            test["p_across_measures"] = p


def _density_groups(densities: np.ndarray) -> np.ndarray:
    """A group too small for an interval joins the one below it. Segments with no numeral always stay apart."""
    groups = np.searchsorted(_DENSITY_LIMITS, densities)
    for group in range(len(_DENSITY_LIMITS), 1, -1):
        if np.count_nonzero(groups == group) < _FEWEST_IN_DENSITY_GROUP:
            groups[groups == group] -= 1
    if np.count_nonzero(groups == 1) < _FEWEST_IN_DENSITY_GROUP and groups.max() > 1:
        groups[groups == 1] = groups[groups > 1].min()
    return groups


def _by_density(
    evaluation: Evaluation, pairs: Sequence[Pair], units: Units, settings: ScoringSettings, seed: int
) -> list[list[Json]]:
    """For each pair, the difference in WER on segments grouped by their share of modelled numerals."""
    words = evaluation.column("all.words")
    numerals = evaluation.column("modelled")[0]
    groups = _density_groups(numerals / np.maximum(words[0], 1))
    found: list[list[Json]] = [[] for _ in pairs]
    for group in np.unique(groups):
        inside = groups == group
        total = int(words[0, inside].sum())
        if not total:
            continue
        part = replace(evaluation, chosen=evaluation.chosen[:, inside])
        measure = _Measure("words", Units(units.kind, part, None if units.groups is None else units.groups[inside]))
        _resample([(measure, list(range(len(words))))], min(settings.resamples, _DENSITY_RESAMPLES), seed)
        shared = {"density": int(numerals[inside].sum()) / total, "segments": int(inside.sum())}
        for points, pair in zip(found, pairs, strict=True):
            points.append({**shared, **measure.first_run_difference(*pair, settings.confidence)})
    return found


def _controls(
    words: _Measure, rows: OutputRows, pairs: Sequence[Pair], settings: ScoringSettings, seed: int
) -> list[Json]:
    """For each system after the first, its difference in WER once the luck of tuning is taken out."""
    systems = rows.test_set.systems
    found: list[Json] = [{} for _ in pairs]
    for key in ("at_baseline_weights", "against_retuned_baseline"):
        planned = {}
        for place, pair in enumerate(pairs[: len(systems) - 1]):
            if key == "at_baseline_weights":
                sides = rows.runs[pair.baseline], rows.at_baseline_weights[pair.system]
            else:
                sides = rows.retuned_baseline[pair.system], rows.runs[pair.system]
            if all(sides):
                planned[place] = _Planned(systems[pair.system].family, *sides)
        tests = _test_families(words, list(planned.values()), rows, settings, seed)
        for (place, plan), test in zip(planned.items(), tests, strict=True):
            before, after = words.counts((plan.baseline[0], plan.system[0])).rates().tolist()
            found[place][key] = {"baseline_wer": before, "wer": after, **test}
    return found


def _of_system(measures: dict[str, _Measure], runs: Rows, confidence: float) -> Json:
    words = measures["words"]
    found: Json = {"wer_interval": words.interval(words.resampled_rates[runs[0]], confidence)}
    if len(runs) > 1:
        counts = {name: measure.counts(runs) for name, measure in measures.items()}
        rates = {name: rates_over_runs(each) for name, each in counts.items() if each.has_rates}
        found["over_runs"] = {**rates.pop("words", {}), "measures": rates}
    return found


def compare(
    evaluation: Evaluation,
    rows: OutputRows,
    pairs: Sequence[Pair],
    analysis: Analysis,
    settings: ScoringSettings,
    seed: int,
) -> Comparisons:
    """`evaluation` is of `rows.to_evaluate()` and `rows.variants()`."""
    systems = rows.test_set.systems
    planned = [_Planned(systems[system].family, rows.runs[baseline], rows.runs[system]) for baseline, system in pairs]
    largest_family = max(Counter(plan.family for plan in planned).values(), default=1)
    whole = whole_units(rows.add_retunings(evaluation), settings)
    units = in_blocks_if_too_few(whole, analysis, (1 - settings.confidence) / largest_family)
    measures = _measures(units, whole)
    words = measures["words"]
    first_runs = list(range(len(systems)))
    first_controls = [control[0] for control in (*rows.at_baseline_weights, *rows.retuned_baseline) if control]
    wanted = [(measure, first_runs) for measure in measures.values()]
    _resample([*wanted, (words, first_runs + first_controls)], settings.resamples, seed)

    tests = {name: _test_families(measure, planned, rows, settings, seed) for name, measure in measures.items()}
    of_words = tests.pop("words")
    _correct_across_measures(tests, planned)
    controls = _controls(words, rows, pairs, settings, seed)
    of_pairs = [
        {
            "baseline": systems[pair.baseline].name,
            "family": systems[pair.system].family,
            **of_words[place],
            "tests": {name: found[place] for name, found in tests.items()},
            **controls[place],
        }
        for place, pair in enumerate(pairs)
    ]
    if pairs and evaluation.column("modelled").any():
        densities = _by_density(rows.first_runs(units.evaluation), pairs, units, settings, seed)
        for comparison, points in zip(of_pairs, densities, strict=True):
            comparison["by_numeral_density"] = points
    tested_over = {
        "unit": units.kind,
        "units": units.count,
        "new_speakers": units.kind == "speaker" or units.speakers is not None,
    }
    return Comparisons([_of_system(measures, runs, settings.confidence) for runs in rows.runs], of_pairs, tested_over)
