"""What to score: test sets, their systems, and the knowledge that the breakdowns need."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from asrkit.base.textio import Source

# From sentences to each word's lemma and JOS tag.
Tagger = Callable[[list[list[str]]], Sequence[Sequence[tuple[str, str]]]]
# From a transcript to the form in which two transcripts that mean the same are equal.
Canonical = Callable[[Sequence[str]], Sequence[str]]


# The comparisons of this family open the report.
MAIN_FAMILY = "main"
PAIRINGS = ("order", "whole")


@dataclass(frozen=True, eq=False)
class InMemory:
    """Sentences in order, or by id. A sentence is a string or a list of words. `name` is for messages."""

    name: str
    transcripts: Iterable[Any] | Mapping[Any, Any]


Text = Source | InMemory  # A `Source` may be a folder.


class Runs:
    """The outputs of one system from several runs, such as trainings with different seeds."""

    def __init__(self, *outputs: Any) -> None:
        if not outputs:
            raise ValueError("Runs needs at least one output")
        self.outputs = outputs


@dataclass(frozen=True)
class System:
    """`baseline` names the system it is tested against, by default the first. Facts and curves are only shown."""

    name: str
    hypotheses: Text
    baseline: str | None = None
    facts: Mapping[str, Any] = field(default_factory=dict)
    dev_wer_by_alpha: Mapping[float, float] = field(default_factory=dict)
    oracle_wer: Mapping[int, float] = field(default_factory=dict)
    further_runs: Sequence[Text] = ()  # `hypotheses` is the first run
    family: str | None = None  # the comparisons that Holm's correction takes together
    # Controls for the luck of tuning, with an output for each run.
    at_baseline_weights: Sequence[Source] = ()
    retuned_baseline: Sequence[Source] = ()


@dataclass(frozen=True)
class EvaluationSet:
    """`pairs` are further comparisons, as (baseline, system). A format of None is recognised from the file."""

    name: str
    reference: Text
    systems: Sequence[System]
    segments: Source | None = None
    pairs: Sequence[tuple[str, str]] = ()
    synthetic: bool = False
    canonical: Canonical | None = None
    reference_format: str | None = None
    hypothesis_format: str | None = None
    oov_curve: Mapping[int, float] = field(default_factory=dict)  # by vocabulary size; only shown
    # Of tables and JSON records. None goes by the headings.
    reference_column: str | None = None
    hypothesis_column: str | None = None
    id_column: str | None = None
    pair_by: str | None = None  # one of PAIRINGS, in place of ids and times
    is_one_file: bool = False  # The reference must hold the hypotheses too.


@dataclass(frozen=True)
class Analysis:
    """Each item adds a breakdown. Without `modelled_numerals`, every numeral counts as modelled."""

    language: str | None = None
    vocabulary: Collection[str] | None = None
    modelled_numerals: Collection[str] | None = None
    tagger: Tagger | None = None
