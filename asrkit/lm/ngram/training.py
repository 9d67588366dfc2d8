"""Estimates one model from stored counts."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base import textio
from asrkit.base.errors import UserError, some
from asrkit.base.kernels import kernel
from asrkit.base.progress import track
from asrkit.base.storage import atomic_path
from asrkit.lm.classes import load_classes
from asrkit.lm.members import Member, members_path, write_members
from asrkit.lm.ngram.arpa_writer import write_arpa
from asrkit.lm.ngram.counts import CountedText, Counts, load_counts
from asrkit.lm.ngram.mixture import Component, mix, mixture_weights
from asrkit.lm.ngram.pruning import prune
from asrkit.lm.ngram.rows import PAD, Rows
from asrkit.lm.ngram.scratch import Scratch, with_scratch
from asrkit.lm.ngram.smoothing import above_cutoffs, smooth
from asrkit.lm.ngram.trie import Trie, subset, to_automaton, trie_of_unsorted
from asrkit.lm.perplexity import WordLists, look_up, word_lists
from asrkit.lm.settings import DEFAULT_MEMORY_MB, NgramSettings
from asrkit.lm.special_tokens import MARKERS, UNKNOWN_TOKEN, class_token, is_word
from asrkit.lm.store import write_folder
from asrkit.text.prose import KEYWORD_FLAG, prose_blocks

_log = logging.getLogger(__name__)


class Estimate(NamedTuple):
    trie: Trie
    tokens: list[str]
    members: dict[str, Member]
    weights: list[float] | None

    def summary(self) -> dict[str, Any]:
        return {
            "ngrams": self.trie.sizes,
            "words": sum(map(is_word, self.tokens)) + len(self.members),
            "classes": len({member.class_name for member in self.members.values()}),
            "weights": self.weights,
        }

    def write_arpa(self, path: textio.Source) -> None:
        write_arpa(self.trie, self.tokens, path)
        if self.members:
            write_members(self.members, members_path(path))


def train_model(
    counts_folder: textio.Source,
    vocabulary: Sequence[str],
    settings: NgramSettings,
    folder: textio.Source,
    *,
    language: str | None = None,
    dev_text: textio.Source | None = None,
    arpa: bool = False,
    memory_mb: float = DEFAULT_MEMORY_MB,
    encoding: str | None = None,
    text_format: str | None = "lines",
) -> dict[str, Any]:
    """Makes a folder for `load_model`, with lm.arpa in it if asked, and returns the model's summary."""
    classes = load_classes(settings.scheme, language, encoding) if settings.scheme else {}
    dev = None
    if dev_text is not None and settings.interpolate and not settings.weights:
        blocks = prose_blocks(dev_text, encoding, text_format, flag=KEYWORD_FLAG)
        dev = list(word_lists(textio.display_name(dev_text), blocks))
    with atomic_path(folder) as partial:
        partial.mkdir()

        def make(scratch: Scratch) -> dict[str, Any]:
            model = estimate(load_counts(counts_folder), vocabulary, classes, settings, dev, scratch)
            if arpa:
                model.write_arpa(Path(partial, "lm.arpa"))
            summary = model.summary()
            write_folder(model.trie, model.tokens, model.members, partial, scratch, summary)
            return summary

        return with_scratch(make, partial, memory_mb)


def estimate(
    counts: Counts,
    vocabulary: Sequence[str],
    classes: Mapping[str, str],
    settings: NgramSettings,
    dev: WordLists | None,
    scratch: Scratch,
) -> Estimate:
    """Words outside the vocabulary count as <unk>, and class members as their class."""
    if settings.order > counts.order:
        cause = f"counts of order {counts.order} cannot make a model of order {settings.order}"
        raise UserError(cause, "Count again with the higher order", counts.folder)
    words = list(filter(is_word, dict.fromkeys(vocabulary)))
    if spaced := [repr(word) for word in words if word.split() != [word]]:
        raise UserError(f"words are empty or hold white space: {some(spaced)}", "Take them out of the vocabulary")
    times_seen = dict(zip(counts.words, counts.word_counts.tolist(), strict=True)) if classes else {}
    members = {word: Member(classes[word], times_seen.get(word, 0)) for word in words if word in classes}
    seen_classes = {member.class_name for member in members.values() if member.times_seen}
    if unseen := set(classes.values()) - seen_classes:
        _log.warning("no word of these classes is in both the text and the vocabulary: %s", some(sorted(unseen)))
    labels = {word: class_token(member.class_name) for word, member in members.items()}
    plain_words = [word for word in words if word not in members]
    tokens = [*MARKERS, *plain_words, *sorted(set(labels.values()))]
    number = {token: index for index, token in enumerate(tokens)}
    number.update({word: number[label] for word, label in labels.items()})

    word_token = look_up(number, [counts.words], UNKNOWN_TOKEN)
    counter = _TokenCounter(counts, word_token, len(tokens), settings.order, scratch)
    weights = None
    if settings.interpolate:
        trie, weights = _interpolate(counter, settings, number, dev)
    else:
        trie = counter.smoothed(counts.texts, settings)
    trie = prune(trie, settings.prune_threshold, settings.max_ngrams, scratch)
    return Estimate(trie, tokens, members, weights)


def check_mixture(settings: NgramSettings, inputs: int, has_dev: bool, kind: str = "text") -> None:
    if settings.weights is not None and len(settings.weights) != inputs:
        raise UserError(f"{len(settings.weights)} weights for {inputs} {kind}s", f"Give one weight for each {kind}")
    if settings.interpolate and settings.weights is None and not has_dev:
        raise UserError("interpolation has no weights", "Give a dev text to fit them on, or the weights")


@dataclass(frozen=True)
class _TokenCounter:
    """Turns counts of words into counts of one model's tokens."""

    counts: Counts
    word_token: NDArray[np.int32]
    token_count: int
    order: int
    scratch: Scratch

    def count(self, texts: Sequence[CountedText]) -> tuple[Trie, NDArray[np.int32]]:
        blocks = self._blocks(texts, self.scratch.rows_at_once(self.counts.order))
        return trie_of_unsorted(blocks, self.order, self.token_count, self.scratch)

    def smoothed(self, texts: Sequence[CountedText], settings: NgramSettings, name: str = "") -> Trie:
        trie, counts = self.count(texts)
        return smooth(trie, counts, settings, self.scratch, name)

    def _blocks(self, texts: Sequence[CountedText], at_once: int) -> Iterator[Rows]:
        for words in track(self.counts.blocks(texts, at_once), "Sorting counts"):
            rows = words if self.order == self.counts.order else np.empty((len(words), self.order + 1), np.int32)
            _replace_words(words, self.word_token, rows)
            yield rows


def _interpolate(
    counter: _TokenCounter, settings: NgramSettings, number: Mapping[str, int], dev: WordLists | None
) -> tuple[Trie, list[float]]:
    texts = counter.counts.texts
    scratch = counter.scratch
    check_mixture(settings, len(texts), dev is not None)
    if empty := [text.name for text in texts if text.is_empty]:
        raise UserError("no words, so it cannot be one of the interpolated texts", "Leave it out", some(empty))
    same_tokens = np.arange(counter.token_count, dtype=np.int32)
    components = []
    for text in texts:
        automaton = to_automaton(counter.smoothed([text], settings, f"{text.name}: "), scratch)
        components.append(Component(text.name, automaton, same_tokens))
    weights = mixture_weights(components, settings.weights, number, dev)
    union, counts = counter.count(texts)
    union = subset(union, above_cutoffs(union, counts, settings.cutoffs, scratch), scratch)
    mix(union, components, weights, scratch)
    return union, weights


@kernel
def _replace_words(words: Rows, word_token: NDArray[np.int32], rows: Rows) -> None:
    for row in range(len(rows)):
        for column in range(rows.shape[1] - 1):
            rows[row, column] = PAD if words[row, column] == PAD else word_token[words[row, column]]
        rows[row, -1] = words[row, -1]
