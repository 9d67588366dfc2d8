"""All the outputs of a test set's systems, laid out as the rows of one evaluation."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from asrkit.scoring.evaluation import Evaluation
from asrkit.scoring.inputs import EvaluationSet, InMemory, System, Text
from asrkit.scoring.statistics.retuned_outputs import RetunedOutputs, Words

Rows = tuple[int, ...]  # one for each run


class OutputRows:
    """Each system's first run keeps its place. Further runs and controls follow as systems, then the retunings."""

    def __init__(self, test_set: EvaluationSet) -> None:
        self.test_set = test_set
        self._systems = list(test_set.systems)
        self.runs: list[Rows] = []
        self.at_baseline_weights: list[Rows] = []
        self.retuned_baseline: list[Rows] = []
        for place, system in enumerate(test_set.systems):
            self.runs.append((place, *self._add(system.further_runs)))
            self.at_baseline_weights.append(self._add(system.at_baseline_weights))
            self.retuned_baseline.append(self._add(system.retuned_baseline))
        self._retuned: dict[int, RetunedOutputs] = {}  # by row
        for row, system in enumerate(self._systems):
            # Retuned outputs go by their segments' ids.
            has_ids = not isinstance(system.hypotheses, InMemory) and test_set.pair_by is None
            if has_ids and (found := RetunedOutputs.read_beside(Path(str(system.hypotheses)))):
                self._retuned[row] = found
        self._retunings = min((found.retunings for found in self._retuned.values()), default=0)
        self._rows_of_retunings: dict[int, range] = {}

    def _add(self, outputs: Sequence[Text]) -> Rows:
        first = len(self._systems)
        for output in outputs:
            self._systems.append(System(f"further output {len(self._systems)}", output))
        return tuple(range(first, len(self._systems)))

    def to_evaluate(self) -> EvaluationSet:
        return replace(self.test_set, systems=self._systems)

    def variants(self) -> dict[str, dict[Words, None]]:
        """By segment, the hypotheses that only retuned weights chose."""
        found: dict[str, dict[Words, None]] = defaultdict(dict)
        for retuned in self._retuned.values():
            for segment, variants in retuned.changes.items():
                found[segment] |= dict.fromkeys(variants)
        return found

    def add_retunings(self, evaluation: Evaluation) -> Evaluation:
        """`evaluation` has counted the `variants`. Gives it a row for each retuning of each output that has any."""
        if evaluation.scored_by != "segment":
            return evaluation
        columns = {segment: column for column, segment in enumerate(evaluation.ids)}
        tables = [evaluation.chosen.astype(np.int32)]
        for row, retuned in self._retuned.items():
            table = np.tile(tables[0][row], (retuned.retunings, 1))
            for segment in retuned.changes.keys() & columns.keys():
                for variant, chosen_by in retuned.changes[segment].items():
                    table[chosen_by, columns[segment]] = evaluation.variant_places[segment, variant]
            first = sum(map(len, tables))
            self._rows_of_retunings[row] = range(first, first + self._retunings)
            tables.append(table[: self._retunings])
        return replace(evaluation, chosen=np.vstack(tables))

    def retunings(self, runs: Rows) -> np.ndarray | None:
        """Rows, as runs by retunings. None if the weights were not tuned, as far as is known."""
        if self._rows_of_retunings.keys().isdisjoint(runs):
            return None
        return np.array([self._rows_of_retunings.get(row, [row] * self._retunings) for row in runs])

    def first_runs(self, evaluation: Evaluation) -> Evaluation:
        """The part of `evaluation` that has a row for each of the test set's own systems."""
        systems = len(self.test_set.systems)
        return replace(evaluation, test_set=self.test_set, chosen=evaluation.chosen[:systems])
