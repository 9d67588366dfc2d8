"""Factored models: training text as factors, and back-off functions. Counts are made when text is scored.

The models use hundreds of sets of factors, whose count tables would take gigabytes. So a folder holds only the back-off
functions, the smoothing, the vocabularies and the text as numbers, in `factored-model.json` and `arrays.npz`.
"""

from __future__ import annotations

import logging
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.array_folder import FolderFormat, require_indices
from asrkit.base.errors import UserError, suggest
from asrkit.base.progress import track
from asrkit.base.ragged import offsets
from asrkit.lm.factored.backoff import BackoffFunction
from asrkit.lm.factored.counting import ContextCounter, Groups, Smoothing
from asrkit.lm.factored.factors import (
    FACTORS,
    KIND_NAMES,
    KINDS,
    LONGEST_HISTORY,
    POS,
    UNKNOWN_VALUE,
    BackoffPath,
    Events,
    Vocabularies,
    factor_values,
    with_boundaries,
)
from asrkit.lm.factored.path_table import Doubles
from asrkit.text.word_windows import Ints, Sentences, number_pairs

FORMAT = FolderFormat("factored-model", 1)
_BATCH_TOKENS = 4_000_000
_MOST_QUERIES = 4_000_000
_log = logging.getLogger(__name__)


def path_probabilities(
    counter: ContextCounter, smoothing: Smoothing, paths: Sequence[BackoffPath], path_of_query: Ints
) -> Doubles:
    """Paths and queries are sorted, so those that share their first factors are neighbours and share the counting."""
    bounds = np.searchsorted(path_of_query, np.arange(len(paths) + 1)).tolist()
    probabilities = np.full(len(path_of_query), counter.uniform)

    def descend(groups: Groups, members: Iterable[int], depth: int) -> None:
        counts, _ = counter.count(groups)
        smoothing.refine(probabilities, counts)
        longer = (member for member in members if len(paths[member]) > depth)
        for factor, run in groupby(longer, key=lambda member: paths[member][depth]):
            together = list(run)
            if wanted := range(bounds[together[0]], bounds[together[-1] + 1]):
                descend(counter.split(groups, factor, wanted), together, depth + 1)

    descend(counter.everything(), range(len(paths)), 0)
    return probabilities


class _Windows(NamedTuple):
    """The distinct n-grams of tagged words in a text, each of which is scored only once."""

    distinct: Events  # one event for each
    of_event: Ints


def _windows_by_order(table: NDArray[np.int32], sentences: Sentences, events: Events) -> dict[int, _Windows]:
    stream = with_boundaries(table, sentences)
    windows = {}
    numbers = np.zeros(len(events), np.int32)
    for back in range(LONGEST_HISTORY + 1):
        numbers, firsts = number_pairs(numbers, stream[events.places - back])
        windows[back + 1] = _Windows(events.subset(firsts), numbers)
    return windows


@dataclass(frozen=True)
class FactoredModels:
    vocabularies: Vocabularies
    table: NDArray[np.int32]  # the factors of each distinct tagged word
    text: Sentences  # of columns of `table`
    smoothing: list[Smoothing]  # for each kind of factor
    functions: dict[str, BackoffFunction]

    def named(self, names: Collection[str]) -> list[str]:
        """The models with these names. A name without its digit stands for all orders."""
        families = {name: re.sub(r"\d$", "", name) for name in self.functions}
        for name in names:
            if name not in families and name not in families.values():
                raise UserError(f"no factored model '{name}'", suggest(name, {*families, *families.values()}))
        return [name for name, family in families.items() if name in names or family in names]

    def spelled_paths(self, name: str) -> list[tuple[str, str]]:
        """A back-off function as text. A sequence runs left to right, and `*` is whatever comes before it."""
        parts_of_speech = ["<unk>", "</s>", *self.vocabularies.values[POS], "<s>"]
        spelled = []
        for ending, path in sorted(self.functions[name].paths.items()):
            sequence = [parts_of_speech[value] for value in reversed(ending)]
            spelled.append((_spaced(["*", *sequence]), _spaced(path)))
        return spelled

    def token_logps(
        self, table: NDArray[np.int32], sentences: Sentences, names: Sequence[str]
    ) -> Iterator[tuple[str, Doubles]]:
        """Each named model's log probability of every word and sentence end. Tokens are columns of `table`."""
        training = self.vocabularies.events(self.table, self.text)
        windows = _windows_by_order(table, sentences, self.vocabularies.events(table, sentences))
        at_once = max(1, _MOST_QUERIES // len(windows[LONGEST_HISTORY + 1].distinct))
        for kind in KINDS:
            same_kind = [name for name in names if self.functions[name].target == kind]
            for first in range(0, len(same_kind), at_once):
                functions = {name: self.functions[name] for name in same_kind[first : first + at_once]}
                queries = [windows[function.order].distinct for function in functions.values()]
                logps = self._logps(training, list(functions.values()), queries)
                for (name, function), distinct in zip(functions.items(), logps, strict=True):
                    yield name, distinct[windows[function.order].of_event]

    def _logps(self, training: Events, functions: list[BackoffFunction], queries: list[Events]) -> list[Doubles]:
        kind = functions[0].target
        paths = sorted({path for function in functions for path in function.paths.values()})
        numbers = {path: number for number, path in enumerate(paths)}
        choices = [function.choose(events, numbers) for function, events in zip(functions, queries, strict=True)]
        chosen = np.concatenate(choices)
        order = np.argsort(chosen, kind="stable")
        places = np.concatenate([events.places for events in queries])
        joined = Events(queries[0].streams, places[order], training.sizes)
        logps = np.empty(len(order))
        counter = ContextCounter(training, joined, kind)
        logps[order] = np.log(path_probabilities(counter, self.smoothing[kind], paths, chosen[order]))
        return np.split(logps, offsets(list(map(len, queries)))[1:-1])

    def score(
        self, forms: Sequence[str], tags: Sequence[str], sentences: Sentences, names: Sequence[str]
    ) -> dict[str, Doubles]:
        """Each named model's log probability of each sentence. Token `i` is the word `forms[i]` tagged `tags[i]`."""
        table = self.vocabularies.encode(factor_values(forms, tags))
        if 2 * np.count_nonzero(table[POS] == UNKNOWN_VALUE) > len(tags):
            _log.warning("Most of these tags are new to the factored models. Use one tag set for them and the tagger.")
        scores: dict[str, list[Doubles]] = {name: [np.empty(0)] for name in names}
        for batch in track(sentences.batches(_BATCH_TOKENS), "Scoring with the factored models"):
            for name, logps in self.token_logps(table, batch, names):
                sentence_starts = offsets(batch.lengths + 1)[:-1]
                scores[name].append(np.add.reduceat(logps, sentence_starts))
        return {name: np.concatenate(parts) for name, parts in scores.items()}

    def save(self, folder: Path) -> None:
        description = {
            "smoothing": {name: self.smoothing[kind]._asdict() for kind, name in enumerate(KIND_NAMES)},
            "models": {name: _describe(function) for name, function in self.functions.items()},
            "vocabularies": dict(zip(KIND_NAMES, self.vocabularies.values, strict=True)),
        }
        arrays = {"table": self.table, "tokens": self.text.tokens, "lengths": self.text.lengths}
        FORMAT.write(folder, description, arrays)


def _spaced(items: Iterable[object]) -> str:
    return " ".join(map(str, items))


def _describe(function: BackoffFunction) -> dict[str, Any]:
    paths = {_spaced(ending): _spaced(path) for ending, path in sorted(function.paths.items())}
    return {"predicts": KIND_NAMES[function.target], "order": function.order, "paths": paths}


def _function(stored: dict[str, Any], parts_of_speech: int) -> BackoffFunction:
    paths = {}
    for spelled_ending, spelled_path in stored["paths"].items():
        ending = tuple(map(int, spelled_ending.split()))
        paths[ending] = tuple(FACTORS[name] for name in spelled_path.split())
    values = [value for ending in paths for value in ending]
    require_indices(np.array([0, *values]), parts_of_speech + 1)
    require_indices(np.array([stored["order"] - 1]), LONGEST_HISTORY + 1)
    if not paths or any(ending[:-1] not in paths for ending in paths):
        raise ValueError("a back-off function is incomplete")
    return BackoffFunction(KIND_NAMES.index(stored["predicts"]), stored["order"], paths)


def load_factored(folder: Path) -> FactoredModels:
    with FORMAT.read(folder) as (description, arrays):
        vocabularies = Vocabularies([description["vocabularies"][name] for name in KIND_NAMES])
        for values, size in zip(arrays["table"], vocabularies.sizes, strict=True):
            require_indices(values, size)
        require_indices(arrays["tokens"], arrays["table"].shape[1])
        if arrays["lengths"].sum() != len(arrays["tokens"]):
            raise ValueError("its text is incomplete")
        return FactoredModels(
            vocabularies,
            arrays["table"],
            Sentences(arrays["tokens"], offsets(arrays["lengths"])),
            [Smoothing(**description["smoothing"][name]) for name in KIND_NAMES],
            {name: _function(stored, vocabularies.sizes[POS]) for name, stored in description["models"].items()},
        )
