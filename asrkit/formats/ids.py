"""The one choice of ids: is the first word of each line an id, as in Kaldi text, or part of the sentence?

A file alone has ids if its first words look like them (u1, spk_a, a.wav). Numbers and bare names may be either, so in
scoring the other side is asked: a recogniser now and then gets a first word wrong, but never an id.
"""

from __future__ import annotations

import re
import string
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from asrkit.formats.folders import MEDIA_SUFFIXES, recording_name

_MAX_ID_CHARS = 1000
_LINES_TO_JUDGE = 2000
_WORDS_TO_JUDGE = 30  # of each line
# From so many lines on, prose should show itself: a first word repeats, or is misrecognised.
_LINES_THAT_RAISE_DOUBT = 8
_NAMES_THAT_RAISE_DOUBT = 10  # with no other side to ask
# So many sentences hardly ever start with as many different numbers, or different words.
_LINES_THAT_PROVE_NUMBERS = 20
_LINES_THAT_PROVE_WORDS = 50
# Numbers as prose has them: dates, times, ranges, ordinals, amounts, and words such as 25-letni and 1990s.
_NUMBER_IN_PROSE = re.compile(
    r"""\W*(?:
        \d{1,4}[-./]\d{1,2}[-./]\d{1,4} (?:T[\d:.+Z-]+)?
      | \d+ (?:[.,:]\d+)*
      | \d{1,4}[-–/]\d{1,4}
      | \d+ (?:[.,]\d+)? -? [^\W\d_]+
    )\W*""",
    re.VERBOSE,
)
_FILE_NAME = re.compile(rf".+\.(?:{'|'.join(MEDIA_SUFFIXES)})", re.IGNORECASE)
_MARK_OF_ID = re.compile(r"\d|[^\W_]_+[^\W_]")
_SERIAL_NUMBER = re.compile(r"0\d+|\d{5,}|\d+(?:-\d+)+(?<!^\d{4}-\d\d-\d\d)")
_NAME = re.compile(r"\d+[a-z]?$|.*\w[-_/.:]+\w")  # 17, 17b or ana-x
_ABBREVIATION = re.compile(r"[A-Z]\d\d?|[A-Z]{2}\d|[A-Z]+-\d\d?")  # A1, CO2 or COVID-19
_DIGITS = re.compile(r"\d+")


class IdChoice(NamedTuple):
    has_ids: bool | None  # None: either reading could give a wrong number
    is_certain: bool = False


class OtherSide(NamedTuple):
    lines: Sequence[str]  # its ids, if it is known to have some
    has_ids: bool | None  # None: it is as much in doubt


def looks_like_id(token: str) -> bool:
    """True for `u1`, `spk_a`, `1272-128104-0000` and `a.wav`; false for words, numbers and dates."""
    if not token or len(token) > _MAX_ID_CHARS:
        return False
    if _FILE_NAME.fullmatch(token):
        return True
    if token[0] in "<[(@#" or token[-1] in ".,;!?" or token.startswith(("http://", "https://")):
        return False
    return bool(_MARK_OF_ID.search(token)) and not _NUMBER_IN_PROSE.fullmatch(token)


class _Lines:
    def __init__(self, lines: Sequence[str]) -> None:
        filled = [line for line in lines if line.strip()]
        head = [line.split(maxsplit=_WORDS_TO_JUDGE)[:_WORDS_TO_JUDGE] for line in filled[:_LINES_TO_JUDGE]]
        self.first = [line.split(maxsplit=1)[0] for line in filled]
        self.later = [word for words in head for word in words[1:]]
        self.count = len(filled)
        self.distinct_share = len(set(self.first)) / max(self.count, 1)
        self.id_share = sum(looks_like_id(words[0]) for words in head) / max(len(head), 1)
        self.are_abbreviations = all(map(_ABBREVIATION.fullmatch, self.first))
        self.look_like_ids = self.id_share > 0.5 and not (self.are_abbreviations and self.count < 3)
        self.are_names = all(_NAME.match(word) or looks_like_id(word) for word in self.first[:_LINES_TO_JUDGE])
        self.have_tabs = all(" " not in line.strip().partition("\t")[0] for line in filled)

    def resemble_later_words(self) -> bool:
        """As in strings of digits, or of made-up words such as w17."""
        shapes = {_DIGITS.sub("0", word) for word in self.first}
        return 2 * sum(_DIGITS.sub("0", word) in shapes for word in self.later) >= len(self.later)

    def are_serial_numbers(self) -> bool:
        """Padded or long numbers, or those of the lines, perhaps with gaps."""
        if all(map(_SERIAL_NUMBER.fullmatch, self.first)):
            return True
        digits = [word.rstrip(".:") for word in self.first]
        if not all(number.isdecimal() and len(number) < 10 for number in digits):
            return False
        values = list(map(int, digits))
        is_unbroken = self.count > 2 and max(values) - min(values) == self.count - 1
        is_dense = is_unbroken or max(values) <= (2 * self.count if self.count > 4 else self.count + 1)
        return is_dense and (values == sorted(values) or digits == sorted(digits))


def choose_ids(lines: Sequence[str], name: str, other: OtherSide | None = None) -> IdChoice:
    if is_named_line(lines, name):
        return IdChoice(True, True)
    own = _Lines(lines)
    if other is None:
        return _alone(own)
    if own.look_like_ids and other.has_ids is not False:
        return IdChoice(True, True)
    if other.has_ids is None:
        return _beside_lines(own, _Lines(other.lines))
    known = set(other.lines) if other.has_ids else _Lines(other.lines).first
    names = {recording_name(name).lower() for name in known}
    shared = sum(recording_name(word).lower() in names for word in own.first)
    starts_alike = shared > 0 and 2 * shared >= min(own.count, len(names))
    if other.has_ids:
        return IdChoice(starts_alike, True)
    # Sentences may open with a word such as 3D-tisk, but then those of the other side do too.
    return IdChoice(own.id_share > 0.5 and not starts_alike, starts_alike or not own.are_abbreviations)


def is_named_line(lines: Sequence[str], name: str) -> bool:
    """Whether this is one line that starts with its file's name. A file may also be named after its first word."""
    first = [line.split(maxsplit=1)[0] for line in islice(filter(str.strip, lines), 2)]
    return first == [recording_name(name)] and looks_like_id(first[0])


def folder_has_ids(files: Sequence[Sequence[str]]) -> bool:
    """For files whose names are ids already, so that a first word needs more to be one."""
    own = _Lines([line for lines in files for line in lines])
    return own.look_like_ids and own.count > 1 and not (own.are_abbreviations and own.count <= len(files))


def _alone(own: _Lines) -> IdChoice:
    if own.id_share > 0.5 and not own.resemble_later_words():
        is_certain = own.look_like_ids and own.count > 1 and min(own.id_share, own.distinct_share) >= 0.9
        return IdChoice(True, True) if is_certain else IdChoice(None)
    if own.distinct_share < 1 or not own.later or own.count < 2:
        return IdChoice(False, own.distinct_share < 0.9)
    are_serial = all(map(str.isdecimal, own.first)) and own.are_serial_numbers()
    are_unique = own.count >= _NAMES_THAT_RAISE_DOUBT and 10 * len(set(own.first) & set(own.later)) < own.count
    return IdChoice(None if own.have_tabs or are_serial or (own.are_names and are_unique) else False)


def _beside_lines(own: _Lines, other: _Lines) -> IdChoice:
    first = set(own.first)
    others = set(other.first)
    # A few repeats among many lines are faulty ids, which are reported as such.
    if not own.later or own.distinct_share < 0.95 or first.isdisjoint(others):
        return IdChoice(False, True)
    is_reordered = own.first != other.first and sorted(own.first) == sorted(other.first)
    if own.have_tabs or is_reordered or own.are_serial_numbers():
        return IdChoice(True, True)
    if all(_NUMBER_IN_PROSE.fullmatch(word) and not re.fullmatch(r"\d+[a-z]", word) for word in first):
        is_misrecognised = own.count == other.count and own.first != other.first
        return IdChoice(None) if is_misrecognised or own.count < _LINES_THAT_PROVE_NUMBERS else IdChoice(True, True)
    is_nested = first <= others or others <= first
    is_many = own.count >= _LINES_THAT_RAISE_DOUBT
    if own.count > 1 and own.are_names and (other.are_names or is_many):
        return IdChoice(None if own.are_abbreviations and not is_nested else True, is_many)
    if own.distinct_share < 1 or other.distinct_share < 1:
        return IdChoice(False, True)
    is_alphabet = own.count > 1 and "".join(own.first).lower() == string.ascii_lowercase[: own.count]
    if is_alphabet or (own.count > 2 and len({word[:3] for word in first}) == 1):
        return IdChoice(True, True)
    used_as_words = len(first.intersection(own.later + other.later))
    if own.count >= _LINES_THAT_PROVE_WORDS and 10 * used_as_words <= own.count:
        return IdChoice(True, True) if is_nested else IdChoice(None)
    if used_as_words or not others <= first:
        return IdChoice(False, bool(used_as_words) or not (is_many or is_nested))
    return IdChoice(None if own.count != other.count or is_many else False)
