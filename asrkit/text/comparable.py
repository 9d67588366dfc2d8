"""Makes a recogniser's formatted output comparable with a reference: no case, punctuation, mark-up or stress.

The words are those of `normalizer.Normalizer`. Numbers stay in digits, because a sentence may allow several readings
of one; `scoring.matching.digits` matches them. For its sake a number keeps a few marks, which `unmarked` removes.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property

from asrkit.formats.markup import without_markup
from asrkit.numbers import Verbalizer
from asrkit.numbers.forms.language import load_language
from asrkit.numbers.forms.notation import ROMAN_LETTERS, roman_value
from asrkit.text.normalizer import Normalizer, TextSettings
from asrkit.text.orthography import in_one_script, without_stress_marks

# Follows a number whose full stop may mark an ordinal or end the sentence.
DOUBTFUL_STOP = ".?"
# Follows a number that a dash ties to the next word, as in 5-й and 5–10.
TIED = "-"
# Follows a number that punctuation parts from the next one, as in "100, 200".
PARTED = ","

_DIGIT = r"[\d²³¹¼-¾⅐-⅞]"
_NUMBER = re.compile(
    rf"""
    (?P<sign>(?<![^\s(])[-−+])?
    (?:(?P<currency>[€$£])(?P<inner_sign>[-−])?)?
    (?<![^\W_]) (?P<number> (?=[^\W_]*{_DIGIT}) [^\W_]+ (?:(?<=\d)[.,:/]\d[^\W_]*)* (?:(?<=\d0)['’]s\b)? )
    (?P<stop>(?<=\d)\.(?!\.))?
    (?:(?:\s|-(?=%))?(?P<symbol>[%‰¢₽₴]|[€$£](?!\d)|°(?:[CFС]\b)?))?
    """,
    re.VERBOSE,
)
# A sign that no number touches follows a scale: 2 mio. €.
_ROMAN_OR_CURRENCY = re.compile(rf"(?<![\w'’])[{ROMAN_LETTERS}]+(?![\w'’])|(?P<currency>[€$£₽₴])")
_TIE = re.compile(rf"[-‑–—](?=\w)|\s[-–—:]\s(?=\d)|(?<=[{ROMAN_LETTERS}])\.[-–—](?=\w)")
_PARTING = re.compile(r"(?<=\d)[,;:]\s+[€$£]?\d")
_LEADING_POINT = re.compile(r"(?<![^\s($€£])\.(?=\d)")
_DAY_AND_MONTH = re.compile(r"\d\d?\.\d\d?")
_NEXT_CHARACTER = re.compile(r"\s*(\S?)")
_HAS_DIGIT = re.compile(_DIGIT)
_IS_WRITTEN_NUMBER = re.compile(f"{_DIGIT}|[{ROMAN_LETTERS}]")


def has_written_number(text: str) -> bool:
    """For words that `ComparableText` made, among which only a Roman numeral has capitals."""
    return bool(_IS_WRITTEN_NUMBER.search(text))


def unmarked(word: str) -> str:
    """A number with no marks but its minus and its full stop. Any other word is unchanged."""
    return word.lstrip("+").rstrip(TIED + PARTED).lower()


def _with_currency_last(price: re.Match[str]) -> str:
    """As it is said: $2 million, $2-3. The sign of a plain number is moved when it becomes a word."""
    amount = price[0][1:]
    return price[0] if amount.replace(".", "").replace(",", "").isdecimal() else f"{amount} {price[1]}"


class ComparableText:
    """The language, if any, tells which capitals are Roman numerals and what a dot beside digits can be."""

    def __init__(self, language: str | None = None) -> None:
        # jiwer's RemovePunctuation would join hyphenated words and make 35 of 3,5.
        self._normalizer = Normalizer(TextSettings(digits="drop"))
        self._code = language
        self._language = load_language(language) if language else None
        self._price = None
        if self._language:
            scales = self._language.folded_forms(*self._language.scales.values())
            names = "|".join(map(re.escape, sorted(scales.union(self._language.scale_abbreviations))))
            amount = r"\d[\d.,]{0,30}(?<=\d)"
            self._price = re.compile(rf"(?i)([€$£]){amount}(?:[-–]{amount})?(?:[ -](?:{names}))?(?!\w|[.,]\d)")

    @cached_property
    def _verbalizer(self) -> Verbalizer:
        assert self._language is not None
        return Verbalizer(self._language.code)

    def words(self, text: str) -> list[str]:
        """A number keeps its sign, the marks inside it and its full stop. Its % or € becomes the next word."""
        text = without_markup(text)
        if not _HAS_DIGIT.search(text):
            return list(self._words_between(text, 0, len(text)))
        if self._language and self._language.data.decimal.starts_with_mark:
            text = _LEADING_POINT.sub("0.", text)
        if self._price:
            text = self._price.sub(_with_currency_last, text)
        words: list[str] = []
        start = 0
        for found in _NUMBER.finditer(text):
            words += self._words_between(text, start, found.start())
            words += self._number_words(found)
            start = found.end()
        return [*words, *self._words_between(text, start, len(text))]

    def bare_words(self, text: str) -> list[str]:
        return [unmarked(word).rstrip(DOUBTFUL_STOP) for word in self.words(text)]

    def _words_between(self, text: str, start: int, end: int) -> Iterator[str]:
        for found in _ROMAN_OR_CURRENCY.finditer(text, start, end) if self._language else ():
            if found["currency"] or self._is_roman(found):
                yield from self._plain_words(text[start : found.start()]).split()
                yield found[0] + (TIED if _TIE.match(text, found.end()) else "")
                start = found.end()
        yield from self._plain_words(text[start:end]).split()

    def _plain_words(self, text: str) -> str:
        """Respelled in lower case, since the two sides must come out alike however each writes a name."""
        text = text.lower()
        if not text.isascii():
            text = without_stress_marks(in_one_script(text, self._code), self._code)
        return self._normalizer.transcript(text)

    def _is_roman(self, found: re.Match[str]) -> bool:
        """V and I are also words, so their sentence must show it."""
        if found[0] in ("V", "I", "І"):
            return self._verbalizer.is_roman(found.string, found.start(), found.end())
        return roman_value(found[0]) is not None and found[0] != "L"

    def _number_words(self, found: re.Match[str]) -> list[str]:
        number = found["number"].lower().replace("'", "").replace("’", "")
        if sign := found["sign"] or found["inner_sign"]:
            number = sign.replace("−", "-") + number if number[0].isdigit() else number
        if found["stop"] and number.isdecimal():
            following = _NEXT_CHARACTER.match(found.string, found.end("stop"))
            continues = following is not None and (following[1].islower() or following[1] == ",")
            marks_ordinals = self._language is None or self._language.data.ordinal_marks.dot
            number += "." if continues and marks_ordinals else DOUBTFUL_STOP
        elif found["stop"] and _DAY_AND_MONTH.fullmatch(number):
            number += DOUBTFUL_STOP
        symbol = found["currency"] or found["symbol"]
        words = [number, symbol.lower()] if symbol else [number]
        if _TIE.match(found.string, found.end()):
            words[-1] += TIED
        elif _PARTING.match(found.string, found.end()):
            words[-1] += PARTED
        return words
