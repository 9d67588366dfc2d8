"""Number words in running text back to digits."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple, get_args

from asrkit.base.errors import UserError, suggest
from asrkit.numbers.digitize.finding import Margins, finder
from asrkit.numbers.digitize.number_spans import NumberSpan
from asrkit.numbers.digitize.styles import DigitStyle, ReadableStyle, Replacement, Stretch, Style
from asrkit.numbers.forms.parsing import parser

_WORD = r"[^\W\d_]+(?:['’ʼ][^\W\d_]+)*"
_LOOK_AHEAD = 60
_LONGEST_EARLIER = 5
_WORDS = re.compile(_WORD)
# Words with only spaces between them, or only a hyphen where it may join the words of a number.
_RUNS = {False: re.compile(rf"{_WORD}(?:[^\S\t]+{_WORD})*"), True: re.compile(rf"{_WORD}(?:(?:[^\S\t]+|-){_WORD})*")}
# What makes a word part of a name or an address.
_TIED_BEFORE = re.compile(r"(?:[\w@/\\=]|\w[.'’])$")
_TIED_AFTER = re.compile(r"[\w@/\\=]|\.\w")
_HESITATION = re.compile(r"(?:[ ,]+(?:e+[mr]?|m{2,}|a+[mh]|u[hm]+|[эе]{2,}|э))+[ ,]+", re.IGNORECASE)
_LIST_GAP = re.compile(r"\s?[,–—]\s?|-")


class _Run(NamedTuple):
    """Words in a row, some of which are number words."""

    places: list[re.Match[str]]
    stretch: Stretch

    def characters(self, span: NumberSpan) -> tuple[int, int]:
        return self.places[span.start].start(), self.places[span.end - 1].end()


def _runs(language: str, line: str, pronouns: bool) -> Iterator[_Run]:
    reader = finder(language)
    fold = reader.language.fold
    atoms = parser(language).atoms
    bare_line = line.strip(" \t.!?")
    earlier = None
    for run in _RUNS[reader.language.data.compounds.hyphens].finditer(line):
        if not any(map(atoms, fold(run[0]).replace("-", " ").split())):
            continue
        places = list(_WORDS.finditer(line, run.start(), run.end()))
        written = [place[0] for place in places]
        folded = [fold(word) for word in written]
        after_digits = line[max(run.start() - 2, 0) : run.start()][:1].isdecimal()
        later_words = _WORDS.findall(fold(line[run.end() : run.end() + _LOOK_AHEAD]))
        goes_on = earlier is not None and _LIST_GAP.fullmatch(line, earlier.places[-1].end(), run.start())
        earlier_words = earlier.stretch.folded[-_LONGEST_EARLIER:] if earlier and goes_on else ()
        margins = Margins(bare_line == run[0], after_digits, later_words, earlier_words)
        earlier = _Run(places, Stretch(written, folded, list(reader.spans(folded, margins, pronouns))))
        yield earlier


def _is_interrupted(language: str, line: str, first: tuple[int, int], second: tuple[int, int]) -> bool:
    """Whether two numbers may be one with a hesitation in it: two thousand, uh, nine."""
    if not _HESITATION.fullmatch(line, first[1], second[0]):
        return False
    reader = parser(language)
    words = _WORDS.findall(reader.language.fold(f"{line[slice(*first)]} {line[slice(*second)]}"))
    found = reader.integer(words, 0)
    return found is not None and found.end == len(words)


def _free_standing(language: str, line: str, pronouns: bool = False) -> Iterator[_Run]:
    """Without the numbers that are part of a name or of a longer word. A hyphen may lead only to another number."""
    runs = list(_runs(language, line, pronouns))
    places = [run.characters(span) for run in runs for span in run.stretch.spans]
    starts = {start for start, _ in places}
    ends = {end for _, end in places}

    def is_free(start: int, end: int) -> bool:
        if _TIED_BEFORE.search(line, max(start - 2, 0), start) or _TIED_AFTER.match(line, end):
            return False
        tied_before = start > 1 and line[start - 1] == "-" and line[start - 2].isalnum() and start - 1 not in ends
        tied_after = line[end : end + 1] == "-" and line[end + 1 : end + 2].isalnum() and end + 1 not in starts
        return not (tied_before or tied_after)

    for first, second in pairwise(places):
        if _is_interrupted(language, line, first, second):
            starts -= {first[0], second[0]}
    # A range is converted whole or not at all, so one end that stays in words holds back the other: five-six-year.
    for start, end in [*places, *reversed(places)]:
        if not is_free(start, end):
            starts.discard(start)
            ends.discard(end)
    for run in runs:
        spans = [span for span in run.stretch.spans if run.characters(span)[0] in starts]
        yield _Run(run.places, run.stretch._replace(spans=spans))


def spelled_numbers(language: str, line: str, pronouns: bool = False) -> Iterator[NumberSpan]:
    """The numbers that a line spells out, with positions in characters. With `pronouns`, every "one" counts."""
    for run in _free_standing(language, line, pronouns):
        for span in run.stretch.spans:
            start, end = run.characters(span)
            yield span._replace(start=start, end=end)


@cache
def _writer(language: str, style: Style, symbols: bool) -> DigitStyle:
    if style not in get_args(Style):
        raise UserError(f"unknown style '{style}'", suggest(style, get_args(Style)))
    return ReadableStyle(language, symbols) if style == "readable" else DigitStyle(language, symbols)


def digitize(language: str, line: str, symbols: bool = False, style: Style = "digits") -> str:
    """The line with its number words as digits and, with `symbols`, the units after them abbreviated.

    The style `readable` leaves small numbers in words, and writes times, percentages and millions as a newspaper does.
    """
    writer = _writer(language, style, symbols)
    pieces = []
    done = 0
    for places, stretch in _free_standing(language, line):
        for replacement in writer.replacements(stretch):
            pieces.append(line[done : places[replacement.start].start()])
            done = places[replacement.end - 1].end()
            # One dot serves for an ordinal or an abbreviation and for the end of the sentence.
            pieces.append(replacement.text.removesuffix(".") if line.startswith(".", done) else replacement.text)
    return "".join(pieces) + line[done:]


def readable_numbers(language: str, words: Sequence[str]) -> list[Replacement]:
    """What to write for the numbers among recognised words, in the style `readable`."""
    reader = finder(language)
    folded = [reader.language.fold(word) for word in words]
    stretch = Stretch(words, folded, list(reader.spans(folded, Margins())))
    return list(_writer(language, "readable", symbols=False).replacements(stretch))
