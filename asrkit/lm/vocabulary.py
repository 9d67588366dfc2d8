"""The vocabulary that all systems of a comparison share, so that no gain comes from fewer unknown words."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from asrkit.base import textio
from asrkit.lm.classes import load_classes
from asrkit.lm.ngram.counts import load_counts
from asrkit.lm.special_tokens import is_word


def words_by_frequency(counts_folder: textio.Source) -> list[str]:
    """The counted words, the most frequent first."""
    counts = load_counts(counts_folder)
    frequency = dict(zip(counts.words, counts.word_counts.tolist(), strict=True))
    # Ties go by spelling, so that the order of the texts does not matter.
    ranked = sorted(filter(is_word, frequency))
    ranked.sort(key=frequency.__getitem__, reverse=True)
    return ranked


def select_vocabulary(
    counts_folder: textio.Source,
    size: int | None,
    schemes: Sequence[str] = (),
    language: str | None = None,
    only: Collection[str] | None = None,
    extra: Iterable[str] = (),
    encoding: str | None = None,
) -> list[str]:
    """The `size` most frequent words and all members of the schemes, as far as `only` allows them, plus `extra`."""
    allowed = None if only is None else set(only)

    def is_allowed(word: str) -> bool:
        return is_word(word) and (allowed is None or word in allowed)

    ranked = list(filter(is_allowed, words_by_frequency(counts_folder)))
    chosen = set(ranked[:size])
    for scheme in schemes:
        chosen.update(filter(is_allowed, load_classes(scheme, language, encoding)))
    chosen.update(filter(is_word, extra))
    return sorted(chosen)
