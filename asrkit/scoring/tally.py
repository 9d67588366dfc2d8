"""Everything that is counted in one aligned segment, as a row of numbers."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import LCSseq, Levenshtein

from asrkit.scoring.error_counts import count_errors, word_errors
from asrkit.scoring.inputs import Analysis, Canonical
from asrkit.scoring.matching.alignment import GAP, Edit, Words
from asrkit.scoring.numerals import Numerals, is_in_digits
from asrkit.scoring.tags import NUMERAL_TYPES, TaggedWord

COUNTS = ("words", "substitutions", "deletions", "insertions")
# Why one numeral stands for another.
CAUSES = ("wrong_ending", "wrong_number", "in_digits")

Tags = Mapping[Words, Sequence[TaggedWord]]
Row = list[int]


def _column_names() -> list[str]:
    names = []
    # "values" are whole numbers, however many words each has.
    for kind in ("all", "values"):
        names += [f"{kind}.{count}" for count in COUNTS]
    for kind in NUMERAL_TYPES:
        names += [f"{kind}.{count}" for count in COUNTS + CAUSES]
    names += ["characters", "character_errors", "wrong_string", "unknown_words", "modelled"]
    names += ["forgiving_errors", "values_in_hypothesis", "values_matched", "digit_matches"]
    return names


COLUMNS = {name: place for place, name in enumerate(_column_names())}
_ALL = {count: COLUMNS[f"all.{count}"] for count in COUNTS}


def kinds_of_error(kind: str) -> list[str]:
    return [f"{kind}.substitutions", f"{kind}.deletions", f"{kind}.insertions"]


def numeral_types(words: Words, numerals: Numerals, tags: Tags | None) -> list[str | None]:
    if tags is None:
        return list(map(numerals.type_of, words))
    return [_tagged_type(word, tagged, numerals) for word, tagged in zip(words, tags[words], strict=True)]


def _tagged_type(word: str, tagged: TaggedWord, numerals: Numerals) -> str | None:
    """A tagger sees the context, so it decides. But rare numerals, which matter most here, are what it misses."""
    return tagged.numeral_type or numerals.sure_type_of(word)


class _CountedReference(NamedTuple):
    row: Row  # of an output without errors
    numeral_types: list[str | None]
    values: list[str]


def _word_set(words: Collection[str] | None, lower_case: bool) -> frozenset[str] | None:
    if words is None:
        return None
    return frozenset(map(str.lower, words) if lower_case else words)


class Tally:
    def __init__(
        self, analysis: Analysis, numerals: Numerals, tags: Tags | None, canonical: Canonical | None, lower_case: bool
    ) -> None:
        self._numerals = numerals
        self._tags = tags
        self._canonical = canonical
        self._knows_numerals = numerals.has_language or tags is not None
        self._vocabulary = _word_set(analysis.vocabulary, lower_case)
        self._modelled = _word_set(analysis.modelled_numerals, lower_case)
        # The outputs of a segment come one after another.
        self._of_reference = lru_cache(maxsize=8)(self._count_reference)

    def count(self, reference: Words, hypothesis: Words, edits: Sequence[Edit]) -> Row:
        ref = self._of_reference(reference)
        if not edits:
            return ref.row
        row = ref.row.copy()
        for i, j in edits:
            if i == GAP:
                row[_ALL["insertions"]] += 1
            elif j == GAP:
                row[_ALL["deletions"]] += 1
            else:
                row[_ALL["substitutions"]] += 1
        if self._knows_numerals:
            self._count_numeral_errors(row, reference, hypothesis, edits, ref.numeral_types)
            self._count_value_errors(row, ref.values, self._numerals.values(hypothesis))
        distance = Levenshtein.distance(" ".join(reference), " ".join(hypothesis), score_hint=4 * len(edits))
        row[COLUMNS["character_errors"]] = distance
        errors = len(edits)
        if self._canonical is not None:
            errors = word_errors(self._canonical(reference), self._canonical(hypothesis))
        row[COLUMNS["wrong_string"]] = errors > 0
        # Without the ignored words the two sides can be harder to align, and forgiving must add no error.
        row[COLUMNS["forgiving_errors"]] = min(errors, len(edits))
        return row

    def _count_reference(self, reference: Words) -> _CountedReference:
        types = numeral_types(reference, self._numerals, self._tags)
        values = self._numerals.values(reference)
        row = [0] * len(COLUMNS)
        row[COLUMNS["all.words"]] = len(reference)
        row[COLUMNS["characters"]] = len(" ".join(reference))
        for name in ("values.words", "values_in_hypothesis", "values_matched"):
            row[COLUMNS[name]] = len(values)
        for kind in filter(None, types):
            row[COLUMNS[f"{kind}.words"]] += 1
        if self._vocabulary is not None:
            row[COLUMNS["unknown_words"]] = sum(word not in self._vocabulary for word in reference)
        if self._modelled is None:
            row[COLUMNS["modelled"]] = len(types) - types.count(None)
        else:
            row[COLUMNS["modelled"]] = sum(word in self._modelled for word in reference)
        return _CountedReference(row, types, values)

    def _count_numeral_errors(
        self, row: Row, reference: Words, hypothesis: Words, edits: Sequence[Edit], ref_types: Sequence[str | None]
    ) -> None:
        """An insertion goes by its own type, and any other error by that of the reference's word."""
        for i, j in edits:
            kind = self._type_at(hypothesis, j) if i == GAP else ref_types[i]
            if kind is None:
                continue
            if i == GAP:
                row[COLUMNS[f"{kind}.insertions"]] += 1
            elif j == GAP:
                row[COLUMNS[f"{kind}.deletions"]] += 1
            else:
                row[COLUMNS[f"{kind}.substitutions"]] += 1
                if self._type_at(hypothesis, j):
                    row[COLUMNS[f"{kind}.{self._cause(reference, i, hypothesis, j)}"]] += 1

    def _type_at(self, words: Words, place: int) -> str | None:
        if self._tags is None:
            return self._numerals.type_of(words[place])
        return _tagged_type(words[place], self._tags[words][place], self._numerals)

    def _cause(self, reference: Words, i: int, hypothesis: Words, j: int) -> str:
        same_lemma = self._tags is not None and self._tags[reference][i].lemma == self._tags[hypothesis][j].lemma
        if not same_lemma and not self._numerals.same_number(reference[i], hypothesis[j]):
            return "wrong_number"
        # Digits have no ending that could be wrong.
        if is_in_digits(reference[i]) or is_in_digits(hypothesis[j]):
            return "in_digits"
        return "wrong_ending"

    @staticmethod
    def _count_value_errors(row: Row, ref: list[str], hyp: list[str]) -> None:
        if hyp == ref:
            return
        errors = count_errors(ref, hyp)
        row[COLUMNS["values.substitutions"]] = errors.substitutions
        row[COLUMNS["values.deletions"]] = errors.deletions
        row[COLUMNS["values.insertions"]] = errors.insertions
        row[COLUMNS["values_in_hypothesis"]] = len(hyp)
        row[COLUMNS["values_matched"]] = LCSseq.similarity(ref, hyp)
