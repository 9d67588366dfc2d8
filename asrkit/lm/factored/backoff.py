"""The back-off function, which gives each part-of-speech sequence a path, and how it is learnt.

Donaj and Kačič (2017): the function is in section 4.1, and the merging of classes is Algorithm 3 in section 4.5.

The paper leaves these open:

- A handful of tokens cannot rank thousands of paths, so a rare sequence starts in the class of its shorter ending. The
  paper allows the sequences themselves to guide such merges.
- An unseen sequence drops its farthest part of speech until the ending is known, since near words matter most.
- The distance between two classes is the held-out log-likelihood that they lose by sharing a path. The paths tried
  are every class's two best and the best fixed one.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from asrkit.lm.factored.factors import POS, BackoffPath, Events, Factor, conditioning_factors
from asrkit.lm.factored.path_search import search_paths, select_path
from asrkit.lm.factored.path_table import PathTable
from asrkit.lm.factored.settings import FactoredSettings
from asrkit.text.word_windows import Ints, Numbering, Offsets

Ending = tuple[int, ...]  # of a part-of-speech sequence, the nearest word first
_SHARED_PATHS = 2  # that each class offers to the others when they are compared


def sequence_factors(target: int, order: int) -> list[Factor]:
    """A path that depended on the part of speech being predicted would give probabilities that do not sum to 1."""
    nearest = 1 if target == POS else 0
    return [Factor(POS, back) for back in range(nearest, order)]


def longest_endings(endings: Sequence[Ending], events: Events, factors: Sequence[Factor]) -> Ints:
    """For each event, the index of the longest ending that it has. `endings` holds each one's shorter endings too."""
    index = {ending: number for number, ending in enumerate(endings)}
    # By an ending and the part of speech before it: the longer ending. -1 finds the last row, which leads nowhere.
    longer = np.full((len(endings) + 1, events.sizes[POS] + 1), -1, np.int32)
    for ending, number in index.items():
        if ending:
            longer[index[ending[:-1]], ending[-1]] = number
    found = reached = np.full(len(events), index[()], np.int32)
    for factor in factors[: max(map(len, endings))]:
        reached = longer[reached, events.column(factor)]
        found = np.where(reached < 0, found, reached)
    return found


@dataclass(frozen=True)
class BackoffFunction:
    """A sequence takes the path of its longest listed ending. The empty ending is always listed."""

    target: int
    order: int
    paths: dict[Ending, BackoffPath]

    def choose(self, events: Events, numbers: Mapping[BackoffPath, int]) -> Ints:
        """The number of each event's path."""
        endings = longest_endings(list(self.paths), events, sequence_factors(self.target, self.order))
        return np.array([numbers[path] for path in self.paths.values()], np.int32)[endings]


def first_classes(held_out: Events, factors: Sequence[Factor], least: int) -> dict[Ending, int]:
    """A class for each ending with enough tokens of its own. The others join their commonest longer ending."""
    columns = [held_out.column(factor) for factor in factors]
    classes: dict[Ending, int] = {}
    founders: Numbering[Ending] = Numbering()

    def visit(ending: Ending, tokens: Offsets) -> None:
        own = len(tokens)
        commonest = None
        if len(ending) < len(columns):
            values = columns[len(ending)][tokens]
            counts = np.bincount(values)
            for value in np.flatnonzero(counts >= least).tolist():
                visit((*ending, value), tokens[values == value])
                own -= counts[value]
            commonest = classes.get((*ending, int(counts.argmax())))
        classes[ending] = founders[ending] if own >= least or commonest is None else commonest

    visit((), np.arange(len(held_out)))
    return classes


def merge_classes(logps: np.ndarray, occurrences: np.ndarray, goal: int) -> Offsets:
    """Merges the rarest class into the one with which it shares a path at the least loss, until `goal` are left.

    `logps` has a row for each class and a column for each path. Returns each class's new number.
    """
    losses = logps.max(axis=1, keepdims=True) - logps
    occurrences = occurrences.astype(float)
    merged_into = np.arange(len(losses))
    for _ in range(len(losses) - goal):
        rarest = occurrences.argmin()
        joint = losses + losses[rarest]
        joint[rarest] = np.inf
        nearest = joint.min(axis=1).argmin()
        losses[nearest] = joint[nearest] - joint[nearest].min()
        occurrences[nearest] += occurrences[rarest]
        # The class that is gone is never again the rarest or the nearest.
        losses[rarest] = np.inf
        occurrences[rarest] = np.inf
        merged_into[merged_into == rarest] = nearest
    _, new_numbers = np.unique(merged_into, return_inverse=True)
    return new_numbers


class _ClassPaths(NamedTuple):
    selected: BackoffPath
    offered: list[BackoffPath]


def learn_backoff(
    table: PathTable, training: Events, held_out: Events, fixed: BackoffFunction, settings: FactoredSettings
) -> BackoffFunction:
    """Context-dependent paths for the factor and the order of `fixed`, the best single path."""
    sequence = sequence_factors(fixed.target, fixed.order)
    factors = conditioning_factors(fixed.target, fixed.order)
    first = first_classes(held_out, sequence, settings.min_occurrences)
    numbers = np.array(list(first.values()))
    token_class = numbers[longest_endings(list(first), held_out, sequence)]
    count = numbers.max() + 1
    occurrences = np.bincount(numbers[longest_endings(list(first), training, sequence)], minlength=count)

    @cache
    def search(members: tuple[int, ...]) -> _ClassPaths:
        tokens = np.flatnonzero(np.isin(token_class, members, kind="table")).astype(np.int32)
        found = search_paths(table, tokens, factors, settings)
        offered = [scored.path for scored in found[:_SHARED_PATHS]]
        return _ClassPaths(select_path(found, settings).path, offered)

    @cache
    def logps(path: BackoffPath) -> np.ndarray:
        return np.bincount(token_class, table.log_probabilities(path), count)

    goal = settings.unigram_classes if fixed.order == 1 else settings.classes
    merged = np.arange(count)  # the class that each first class is now part of
    while True:
        results = [search(tuple(np.flatnonzero(merged == number))) for number in range(merged.max() + 1)]
        if len(results) <= goal:
            paths = {ending: results[merged[number]].selected for ending, number in first.items()}
            return BackoffFunction(fixed.target, fixed.order, paths)
        shared = {fixed.paths[()]}
        for result in results:
            shared.update(result.offered)
        by_path = np.column_stack([np.bincount(merged, logps(path)) for path in sorted(shared)])
        # The paths are searched for again whenever the number of classes has halved.
        next_goal = max(goal, math.ceil(len(results) / 2))
        new_numbers = merge_classes(by_path, np.bincount(merged, occurrences), next_goal)
        merged = new_numbers[merged]
