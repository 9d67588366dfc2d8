"""Back-off paths for one class of tokens.

Donaj and Kačič (2017): the beam search is Algorithm 2 in section 4.4, and the selection Algorithm 4 in section 4.6.

The beam's default widths are those of Table 2. Every unused factor within the order is a candidate, which the shared
counts make affordable. To bound the time, the beam also keeps at most `max_paths` paths of a length, so beyond
`exhaustive_factors` the optimum may be missed. A model's size is its distinct pairs of context and value, summed along
the path. The selection gives up some perplexity for size; a `min_gain` of 0 always takes the best path.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from asrkit.lm.factored.factors import BackoffPath, Factor
from asrkit.lm.factored.path_table import PathTable
from asrkit.lm.factored.settings import FactoredSettings
from asrkit.text.word_windows import Ints, Offsets, number_keys


class ScoredPath(NamedTuple):
    perplexity: float  # on the class's tokens alone
    size: int
    path: BackoffPath


def _prune(perplexities: np.ndarray, sets: Offsets, limit: float, most: int) -> Offsets:
    """The paths within the beam, and only the best order of each set of factors."""
    within = np.flatnonzero(perplexities <= limit)
    ranked = within[np.argsort(perplexities[within], kind="stable")]
    _, best_of_each_set = number_keys(sets[ranked])
    return ranked[best_of_each_set[:most]]


def search_paths(
    table: PathTable, tokens: Ints, factors: Sequence[Factor], settings: FactoredSettings
) -> list[ScoredPath]:
    """The paths of every length that are within the beam at the end, the best first."""
    bits = np.array([1 << table.factors.index(factor) for factor in factors], np.int64)
    # The beam: for each path, its set of factors as a bit mask, each token's probability, and the model's size.
    paths: list[BackoffPath] = [()]
    sets = np.zeros(1, np.int64)
    probabilities = table.probabilities(tokens, table.uniform(tokens), parents=np.zeros(1, np.int64), sets=sets)
    sizes = table.entries(sets)
    best = limit = float(np.exp(-np.log(probabilities).mean()))
    found = [ScoredPath(best, int(sizes[0]), ())]
    for length in range(1, min(settings.max_factors, len(factors)) + 1):
        # Every path grows by every factor that it lacks.
        is_lacking = (sets[:, None] & bits) == 0
        parents, added = np.divmod(np.flatnonzero(is_lacking), len(bits))
        if not len(parents):
            break
        sets = sets[parents] | bits[added]
        perplexities = np.exp(-table.log_likelihoods(tokens, probabilities, parents, sets) / len(tokens))
        best = min(best, perplexities.min())
        limit = best * (1 + settings.beam[min(length, len(settings.beam)) - 1])
        if length < settings.exhaustive_factors:
            kept = np.arange(len(sets))
        else:
            kept = _prune(perplexities, sets, limit, settings.max_paths)
        parents = parents[kept]
        sets = sets[kept]
        probabilities = table.probabilities(tokens, probabilities, parents, sets)
        sizes = sizes[parents] + table.entries(sets)
        steps = zip(parents.tolist(), added[kept].tolist(), strict=True)
        paths = [(*paths[parent], factors[new]) for parent, new in steps]
        found += map(ScoredPath, perplexities[kept].tolist(), sizes.tolist(), paths)
    return sorted(item for item in found if item.perplexity <= limit)


def select_path(found: Sequence[ScoredPath], settings: FactoredSettings) -> ScoredPath:
    """Goes from the smallest model up, and takes a larger one only if it is much better or hardly larger."""
    chosen, *larger = sorted(found, key=lambda item: (item.size, item.perplexity))
    for item in larger:
        is_much_better = item.perplexity < chosen.perplexity * (1 - settings.min_gain)
        is_hardly_larger = item.size < chosen.size * (1 + settings.max_growth)
        if is_much_better or (is_hardly_larger and item.perplexity < chosen.perplexity):
            chosen = item
    return chosen
