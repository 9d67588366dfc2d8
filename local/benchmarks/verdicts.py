"""How often a verdict is given on simulated systems whose true difference is known.

Errors are binomial, and both systems make the same on most words. On the rest, a segment, a speaker and a run each lean
towards one system, by zero on average. Each system also has a weight, which one dev set for all its runs sets a little
off the best value, and retunings on resamples of that set scatter it as far again. A weight that is off raises the
error rate by its square, and changes single words at random besides.
"""

import argparse
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from asrkit.base.progress import track
from asrkit.scoring.settings import ScoringSettings
from asrkit.scoring.statistics.runs import Counts
from asrkit.scoring.statistics.units import are_enough
from asrkit.scoring.statistics.verdicts import DifferenceTest, correct_and_decide
from asrkit.search.tuning.bootstrap import RETUNINGS

SETTINGS = ScoringSettings(shuffles=1)  # the exact p decides
CONTESTED_SHARE = 0.2  # of the words: those on which the two systems can differ
TUNED_SHARE = 0.1  # those that the weights decide


@dataclass(frozen=True)
class World:
    """The spreads are standard deviations of the difference in WER."""

    runs: int
    segments: int = 300
    speakers: int = 12
    by_segment: float = 0.1
    by_speaker: float = 0.0
    by_run: float = 0.0
    by_dev_set: float = 0.0
    bias: float = 2.0  # of the tuned weight against the test set's best, in its standard deviations
    family: int = 1  # comparisons, of which the others are between equal systems


def tuning_errors(world: World, words: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Runs by weights by segments. The first weight is the tuned one, and the rest are the retunings."""
    tuned = random.normal()
    weights = np.append(tuned, random.normal(tuned, 1, RETUNINGS))
    losses = weights * (weights + 2 * world.bias) / math.sqrt(2 + 4 * world.bias**2)  # with a variance of 1
    shares = 0.4 + world.by_dev_set / math.sqrt(2) * losses / TUNED_SHARE
    # A word is wrong if its own threshold is under the share, and the weight moves each threshold in its own way.
    decided = random.binomial(words, TUNED_SHARE)
    thresholds = random.random((world.runs, 1, decided.sum()))
    thresholds = (thresholds + 0.02 * weights[:, None] * random.normal(size=thresholds.shape)) % 1
    wrong_so_far = np.pad(np.cumsum(thresholds < shares[:, None], axis=-1), ((0, 0), (0, 0), (1, 0)))
    return np.diff(wrong_so_far[..., np.append(0, np.cumsum(decided))])


def simulate(world: World, difference: float, random: np.random.Generator) -> DifferenceTest:
    shape = (world.runs, world.segments)
    words = random.integers(3, 22, world.segments)
    speakers = random.choice(world.speakers, world.segments, p=random.dirichlet(np.full(world.speakers, 5)))
    contested = random.binomial(words, CONTESTED_SHARE)
    difficulty = random.beta(2, 10, world.segments) * random.normal(1, 0.03, (world.runs, 1))
    shared_errors = random.binomial(words - contested, difficulty.clip(0, 1))
    leaning = random.normal(0, world.by_run, (world.runs, 1)) + random.normal(0, world.by_segment, world.segments)
    leaning += random.normal(0, world.by_speaker, world.speakers)[speakers]
    shift = (difference + leaning) / CONTESTED_SHARE / 2
    sides = []
    for share in (0.5 - shift, 0.5 + shift):
        errors = shared_errors + random.binomial(contested, share.clip(0, 1))
        retuned = None
        if world.by_dev_set:
            by_weight = errors[:, None] + tuning_errors(world, words, random)
            errors = by_weight[:, 0]
            retuned = Counts(by_weight[:, 1:], np.broadcast_to(words, by_weight[:, 1:].shape))
        sides.append(Counts(errors, np.broadcast_to(words, shape), retuned))
    first_run = {"difference": float(sides[1].rates()[0] - sides[0].rates()[0])}
    counted = speakers if are_enough(np.bincount(speakers, words)) else None
    return DifferenceTest(*sides, SETTINGS, speakers=counted, first_run=first_run)


class Outcome(NamedTuple):
    verdicts: float  # share of the trials with a verdict on the family's first comparison
    any_verdict: float  # on any of its comparisons
    shuffles_alone: float  # with p < 0.05 by the first run's segments, for the first comparison
    detectable: float  # the mean of what the test itself states


def trials(world: World, difference: float, count: int, seed: int) -> Outcome:
    random = np.random.default_rng(seed)
    rows = []
    for _ in range(count):
        family = [simulate(world, 0 if place else difference, random) for place in range(world.family)]
        correct_and_decide(family, range(world.family))
        decided = [test.keys["verdict"] != "undecided" for test in family]
        first = family[0].keys
        rows.append((decided[0], any(decided), first["p_exact"] < 1 - SETTINGS.confidence, first["detectable"]))
    return Outcome(*np.mean(rows, axis=0))


def worlds() -> list[World]:
    found = [World(runs) for runs in (1, 3, 5)]
    found += [World(runs, by_speaker=0.03) for runs in (1, 3, 5)]
    found += [World(runs, by_dev_set=0.01) for runs in (1, 3, 5)]
    found.append(World(3, by_dev_set=0.01, bias=0))
    found += [World(runs, by_run=0.02) for runs in (3, 5)]
    for runs, by_run in ((1, 0.0), (3, 0.005), (5, 0.005)):
        every_luck = {"runs": runs, "by_speaker": 0.01, "by_run": by_run, "by_dev_set": 0.005}
        found += [World(**every_luck), World(**every_luck, family=3), World(**every_luck, segments=2000, speakers=40)]
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--trials", type=int, default=1000, help="for equal systems; power takes half as many")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    print(
        "| Runs | Segments | Speakers | Family | Spread by speaker, points | By run | By dev set | Bias "
        "| False verdicts % | By shuffles alone % | Stated `detectable` | Power % there |"
    )
    print("|---:" * 12 + "|")
    for number, world in enumerate(track(worlds(), "simulating")):
        seed = 1000 * args.seed + 2 * number
        equal = trials(world, 0, args.trials, seed)
        power = trials(world, -equal.detectable, args.trials // 2, seed + 1).verdicts
        cells = [world.runs, world.segments, world.speakers, world.family]
        cells += [f"{100 * spread:g}" for spread in (world.by_speaker, world.by_run, world.by_dev_set)]
        cells.append(f"{world.bias:g}" if world.by_dev_set else "")
        cells += [f"{100 * share:.1f}" for share in (equal.any_verdict, equal.shuffles_alone, equal.detectable)]
        print("|", *(f"{cell} |" for cell in cells), f"{100 * power:.0f} |", flush=True)


if __name__ == "__main__":
    main()
