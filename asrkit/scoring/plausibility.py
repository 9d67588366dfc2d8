"""The one check of a scored output for the marks of a misreading. It knows no formats, only words and their errors.

A recogniser's own errors are scattered. Those of a misread file, or of two ways to write the same, have a pattern.
"""

from __future__ import annotations

import logging
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from asrkit.formats.markup import common_label, without_markup
from asrkit.scoring.error_counts import SEGMENTS_IN_BLOCK, blocks_out_of_step
from asrkit.scoring.matching.alignment import GAP, Edit, Words
from asrkit.scoring.transcripts.reading import Hypotheses, LineSample, Paired

Aligned = tuple[Words, Words, Sequence[Edit]]  # a segment's reference, hypothesis and errors

_WORDS_TO_SAMPLE = 30_000
_LONGEST_SEGMENT_TO_JOIN = 500  # words
_REPEAT_WORDS = 3
_REPEAT_DISTANCE = 60  # words
# A label such as "Ana:", a tag, an id, a time, or a sign such as ">>".
_NOT_A_WORD = re.compile(r":$|^[<\[{(]|[_▁@]|\d:\d|[^\W\d]\d|^[^\w%€$£&]+$")
# Those that are no words even where both sides have them, and so would count as right.
_MARKUP = re.compile(r"^[<\[{▁]|\d:\d\d[:.,]\d|^[^\w%€$£&°]+$")
_LETTERS = re.compile(r"[^\W\d_]+")
_NOT_A_LETTER = re.compile(r"[^\w']|_|^'|'$")
_log = logging.getLogger(__name__)


class Doubt(NamedTuple):
    clause: str  # short enough for a verdict
    example: str
    remedy: str


class _Side(NamedTuple):
    noun: str
    words: list[str]
    unmatched: list[str]  # deleted from the reference, or inserted in the hypothesis
    sample: LineSample


def check_plausibility(
    paired: Paired, system: Hypotheses, segments: Sequence[Aligned], normalize: bool, matches_digits: bool
) -> list[str]:
    """Warns with an example and a remedy, and returns a clause for each doubt."""
    words = sum(len(reference) for reference, _, _ in segments)
    step = words // _WORDS_TO_SAMPLE + 1
    size = SEGMENTS_IN_BLOCK if len(segments) >= step * SEGMENTS_IN_BLOCK else 1
    sample = [segment for first in range(0, len(segments), step * size) for segment in segments[first : first + size]]
    references = [reference for reference, _, _ in sample]
    hypotheses = [hypothesis for _, hypothesis, _ in sample]
    edits = [(ref[i] if i != GAP else "", hyp[j] if j != GAP else "") for ref, hyp, found in sample for i, j in found]
    deleted = [word for word, other in edits if not other]
    inserted = [word for other, word in edits if not other]
    substitutions = [pair for pair in edits if all(pair)]
    reference = _Side("the reference", list(chain.from_iterable(references)), deleted, paired.sample)
    hypothesis = _Side("it", list(chain.from_iterable(hypotheses)), inserted, system.sample)
    doubts = list(_of_length(words, sum(len(hypothesis) for _, hypothesis, _ in segments), system, len(segments)))
    for side, other in ((hypothesis, reference), (reference, hypothesis)):
        doubts += _of_repeats(side, other)
        doubts += _of_labels(side, len(sample) / len(segments), normalize)
    doubts += _of_letters(reference.words, hypothesis.words)
    doubts += _of_boundaries(references, hypotheses, len(edits))
    doubts += _of_spelling(substitutions, normalize, matches_digits)
    if not doubts and len(substitutions) >= 20 and len(substitutions) + len(deleted) > 0.9 * len(reference.words):
        example = f"{_quoted(hypothesis.words)} for {_quoted(reference.words)}"
        doubts.append(Doubt("hardly a word is right", example, "Check that the files, columns and ids belong together"))
    for doubt in doubts:
        _log.warning("%s may be misread: %s (%s). %s.", system.name, *doubt)
    return [doubt.clause for doubt in doubts]


def _quoted(words: Sequence[str]) -> str:
    return repr(" ".join(words[:6])[:80])


def _of_length(reference_words: int, words: int, system: Hypotheses, segments: int) -> Iterator[Doubt]:
    if 20 * len(system.missing) > segments:
        example = f"{len(system.missing):,} of {segments:,}, such as '{system.missing[0]}'"
        yield Doubt("many segments are missing from it", example, "Score the same segments on both sides")
    elif abs(words - reference_words) >= max(6, 0.3 * min(words, reference_words)) and reference_words:
        clause = f"it has far {'more' if words > reference_words else 'fewer'} words than the reference"
        remedy = "Look at both with `asrkit score --alignment`, and check how each file was read"
        yield Doubt(clause, f"{words:,} against {reference_words:,}", remedy)


def _repeats(words: Sequence[str]) -> list[tuple[str, ...]]:
    """The phrases that were there a moment before."""
    last_seen: dict[tuple[str, ...], int] = {}
    repeats = []
    for place, phrase in enumerate(zip(*(words[shift:] for shift in range(_REPEAT_WORDS)), strict=False)):
        if place - last_seen.get(phrase, -_REPEAT_DISTANCE) < _REPEAT_DISTANCE:
            repeats.append(phrase)
        last_seen[phrase] = place
    return repeats


def _of_repeats(side: _Side, other: _Side) -> Iterator[Doubt]:
    fewest = max(3, 0.05 * len(other.words))
    if min(len(side.unmatched), len(side.words) - len(other.words)) < fewest:
        return
    repeats = Counter(_repeats(side.words))
    surplus = repeats - Counter(_repeats(other.words))
    if surplus.total() >= fewest and repeats.total() > 2 * len(_repeats(other.words)):
        remedy = "Remove captions or chunks that overlap. If the recogniser itself loops, the errors are its own"
        yield Doubt(f"{side.noun} repeats runs of text", f"such as {_quoted(surplus.most_common(1)[0][0])}", remedy)


def _stem(token: str) -> str:
    """What `SPEAKER_00:` and `speaker` have in common, or `u1` and `u2`, or `0:15` and `0:18`."""
    if token.isalpha():
        return token.lower()
    letters = _LETTERS.search(token)
    return letters[0].lower() if letters else re.sub(r"\W*\d+\W*", "0", token)


def _of_labels(side: _Side, sampled_share: float, normalize: bool) -> Iterator[Doubt]:
    """Labels that open many lines, and tokens that the other side nearly always lacks."""
    lines = [without_markup(line[:300]) if normalize else line for line in side.sample.lines]
    first_words = [word for line in lines for word in line.split(maxsplit=1)[:1]]
    everywhere = _by_stem(side.words)
    stray = {stem: count for stem, count in _by_stem(side.unmatched).items() if 2 * count > everywhere[stem]}
    scale = 1 / sampled_share / side.sample.step  # from the sampled segments to the sampled lines
    openings = {stem: min(count, scale * stray.get(stem, 0)) for stem, count in _by_stem(first_words).items()}
    stray_openings = [word for word in first_words if openings[_stem(word)] > 1]
    marks = [word for word in side.unmatched if _NOT_A_WORD.search(word) and _stem(word) in stray]
    markup = {word for word in set(side.words) if _MARKUP.search(word)}
    if len(all_markup := [word for word in side.words if word in markup]) > 0.05 * len(side.words):
        marks = all_markup
    remedy = "Remove ids, times and speakers' names, or name the file's format"
    if (label := common_label(lines)) and _stem(label.split()[0]) in everywhere:
        yield Doubt(f"{side.noun} has a label at the start of many lines", f"such as {label!r}", remedy)
    elif sum(count for count in openings.values() if count > 1) >= max(3, len(lines) / 4):
        example = f"such as {stray_openings[0][:80]!r}"
        yield Doubt(f"{side.noun} has a token too many at the start of many lines", example, remedy)
    elif len(marks) >= max(2, 0.01 * len(side.words)):
        example = f"{len(marks):,} such as {Counter(marks).most_common(1)[0][0][:80]!r}"
        yield Doubt(f"{side.noun} has labels or tags among its words", example, f"{remedy}; --normalize drops tags")


def _by_stem(tokens: Sequence[str]) -> Counter[str]:
    stems: Counter[str] = Counter()
    for token, count in Counter(tokens).items():
        stems[_stem(token)] += count
    return stems


def _of_letters(reference: Sequence[str], hypothesis: Sequence[str]) -> Iterator[Doubt]:
    """A wrong encoding spoils a letter wherever it stands."""
    for noun, words, others in (("it", hypothesis, reference), ("the reference", reference, hypothesis)):
        text = "".join(others).lower()
        lacking = sorted(filter(str.isalpha, set(text).difference("".join(words).lower())))
        counts = Counter({letter: text.count(letter) for letter in lacking if not letter.isascii()})
        if counts.total() >= max(5, 0.04 * len(others)) and 2 * len(words) > len(others):
            letter = counts.most_common(1)[0][0]
            example = f"such as the {letter} of {next(word for word in others if letter in word.lower())[:80]!r}"
            remedy = "Check each file's encoding (--encoding), and that both are in one script"
            yield Doubt(f"{noun} lacks letters that the other side often has", example, remedy)
            return


def _of_boundaries(references: Sequence[Words], hypotheses: Sequence[Words], errors: int) -> Iterator[Doubt]:
    if max(map(len, references)) > _LONGEST_SEGMENT_TO_JOIN:
        return
    # Joining also hides a few errors by chance, most of all in a poor output.
    blocks = [block for block in blocks_out_of_step(references, hypotheses) if 3 * block.stray_errors >= block.errors]
    stray_errors = sum(block.stray_errors for block in blocks)
    if stray_errors >= max(4, 0.1 * errors):
        example = f"{stray_errors / errors:.0%} of them, from {_quoted(references[blocks[0].first])} on"
        remedy = "The two sides are cut differently or out of step; give --pair whole to score each as one document"
        yield Doubt("errors vanish when the segments are joined", example, remedy)


def _letters(word: str) -> str:
    return word if word.isalnum() else _NOT_A_LETTER.sub("", word)


def _differ_in_case(reference: str, hypothesis: str) -> bool:
    return reference.lower() == hypothesis.lower()


def _differ_in_punctuation(reference: str, hypothesis: str) -> bool:
    return _letters(reference).lower() == _letters(hypothesis).lower() and not _differ_in_case(reference, hypothesis)


def _one_is_in_digits(reference: str, hypothesis: str) -> bool:
    return _letters(reference).isdigit() != _letters(hypothesis).isdigit()


def _of_spelling(substitutions: Sequence[tuple[str, str]], normalize: bool, matches_digits: bool) -> Iterator[Doubt]:
    """Common ways to get a high error rate that says nothing about the recogniser."""
    faults: list[tuple[Callable[[str, str], bool], str, str]] = []
    if not normalize:
        faults.append((_differ_in_case, "differ only in case", "Give --ignore-case or --normalize"))
        faults.append((_differ_in_punctuation, "differ only in punctuation or invisible signs", "Give --normalize"))
    if not matches_digits:
        faults.append((_one_is_in_digits, "set digits against a word", "Give --normalize with --lang"))
    for is_fault, clause, remedy in faults:
        examples = [pair for pair in substitutions if is_fault(*pair)]
        if 10 * len(examples) > len(substitutions):
            yield Doubt(f"many substitutions {clause}", "such as {1!r} for {0!r}".format(*examples[0]), remedy)
