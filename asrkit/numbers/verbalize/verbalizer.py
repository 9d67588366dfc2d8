"""Digits in running text to words. Everything else in the line is left as it is.

Trying a date, a year, a unit and then a plain number follows Chaloupka (2017), "Digits to Words Converter for Slavic
Languages in Systems of Automatic Speech Recognition", section 3.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from asrkit.numbers.forms.language import load_language
from asrkit.numbers.forms.notation import ROMAN_LETTERS, SPACE, VULGAR_FRACTIONS
from asrkit.numbers.forms.speller import speller
from asrkit.numbers.pattern_counts import with_main_patterns
from asrkit.numbers.settings import NumberSettings
from asrkit.numbers.verbalize.choice import Chooser
from asrkit.numbers.verbalize.context.grammar import grammar
from asrkit.numbers.verbalize.learning import ContextModel
from asrkit.numbers.verbalize.readers.amounts import AmountReader
from asrkit.numbers.verbalize.readers.calendar import CalendarReader
from asrkit.numbers.verbalize.readers.clock import ClockReader
from asrkit.numbers.verbalize.readers.reader import LETTER, RANGE_GAP, Conversion
from asrkit.numbers.verbalize.readers.roman import RomanReader
from asrkit.numbers.verbalize.readers.sequences import SequenceReader

_DIGITS = f"0-9{VULGAR_FRACTIONS}"
# A digit, or a word of Roman letters. One class of characters comes first, since that is much the fastest to search.
_NUMBER_START = re.compile(rf"[{_DIGITS}{ROMAN_LETTERS}](?:(?<=[{_DIGITS}])|(?<!\w.)[{ROMAN_LETTERS}]*(?!\w))")
_TOKEN_REST = re.compile(r"\S*")
# Tokens that are left whole: addresses, paths, file names and terminal colour codes.
_ADDRESS = re.compile(
    r"\x1b|://|www\.|\w@\w|\\|(?:^|[(\"])[~.]*/\w+/|^#\w|&#"
    r"|\w\.(?:com|org|net|info|eu|html?|php|pdf|txt|docx?|xlsx?|jpe?g|png|mp[34]|zip)\b",
    re.IGNORECASE,
)
# A4, file_2, COVID-19.
_NAME_BEFORE = re.compile(rf"(?:{LETTER}|_|{LETTER}[-‑]|\d)$")
_ADDRESS_BYTE = "(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])"
# An IP address, or three groups with hyphens, as in an ISBN.
_CODE = re.compile(rf"{_ADDRESS_BYTE}(?:\.{_ADDRESS_BYTE}){{3}}(?![0-9]|[.,][0-9])|[0-9]+(?:-[0-9]+){{2}}")
_REST_OF_NAME = re.compile(r".\w*(?:[-‑.,:/+][0-9]\w*|[-‑.]\w+)*")
_TIMES_GAP = re.compile(rf"{SPACE}?[xх×]{SPACE}?")
_CYRILLIC = re.compile("[Ѐ-ӿ]")
_LATIN = re.compile("[A-Za-zČĆŽŠĐčćžšđ]")


class Verbalizer:
    """Call it with a line. `counts` holds how many numbers were `converted`, `doubtful` and `not numbers`."""

    def __init__(
        self, language: str, settings: NumberSettings | None = None, context_model: ContextModel | None = None
    ) -> None:
        self._language = load_language(language)
        self._settings = with_main_patterns(self._language, settings or NumberSettings())
        self._grammar = grammar(language)
        spell = speller(language, self._settings.unit_order)
        choose = Chooser(spell, context_model)
        self._calendar = CalendarReader(spell, self._settings, choose)
        self._clock = ClockReader(spell, self._settings, choose)
        self._amounts = AmountReader(spell, self._settings, choose)
        self._sequences = SequenceReader(spell, self._settings, choose)
        self._roman = RomanReader(spell, self._settings, choose)
        self._range_starts = self._language.folded_set(self._language.data.range.start)
        self._range_middles = self._language.folded_set(self._language.data.range.between)
        self.counts: Counter[str] = Counter()

    def __call__(self, line: str) -> str:
        if not _NUMBER_START.search(line):
            return line
        return converted(line, self.conversions(line))

    def conversions(self, line: str) -> Iterator[Conversion]:
        """What replaces each number, and each dash between two."""
        in_script = self.script_of(line)
        previous: Conversion | None = None
        for reading in self._readings(line):
            if not reading.sure:
                self.counts["doubtful"] += 1
                if self._settings.ambiguous == "keep":
                    previous = None
                    continue
            self.counts["converted"] += 1
            if previous and (link := self._link(line, previous, reading)):
                yield Conversion(previous.end, reading.start, f" {in_script(link)} ", reading.kind)
            before = " " if previous and previous.end == reading.start else ""
            # Words must not run into a word that touched the digits: 2.člen.
            touches_word = line[reading.end : reading.end + 1].isalpha()
            after = " " if touches_word and (line[reading.end - 1] == "." or reading.kind == "time") else ""
            yield reading._replace(text=before + in_script(reading.text) + after)
            previous = reading

    def is_ordinal(self, line: str, start: int) -> bool:
        """Whether the dot after the digits or the Roman numeral at `start` belongs to it, and so ends no sentence."""
        found = _NUMBER_START.match(line, start)
        if found and line[start] in ROMAN_LETTERS:
            reading = self._roman.numeral(line, start, found.end())
        else:
            reading = self._read(line, start, None)
        return reading is not None and line[reading.end - 1] == "."

    def is_roman(self, line: str, start: int, end: int) -> bool:
        """Whether the words around these capitals show them to be a Roman numeral."""
        return self._roman.numeral(line, start, end) is not None

    def script_of(self, line: str) -> Callable[[str], str]:
        """What turns number words into the line's own script or orthography."""
        second = self._language.data.second_spelling
        if second and re.search(second.signs, line, re.IGNORECASE):
            return self._language.in_second_spelling
        return self._language.to_cyrillic if self._wants_cyrillic(line) else str

    def _wants_cyrillic(self, line: str) -> bool:
        if not self._language.data.cyrillic or self._settings.script:
            return self._settings.script == "cyrillic"
        cyrillic = len(_CYRILLIC.findall(line))
        return 2 * cyrillic >= len(_LATIN.findall(line))

    def _readings(self, line: str) -> Iterator[Conversion]:
        position = token_end = 0
        previous = None
        while digit := _NUMBER_START.search(line, position):
            start = digit.start()
            if line[start] in ROMAN_LETTERS:
                # Most such letters are words, initials or names, and are not counted as numbers left alone.
                reading = self._roman.numeral(line, start, digit.end())
                position = reading.end if reading else digit.end()
                if reading:
                    yield reading
                    previous = reading
                continue
            if start >= token_end:
                token_start = line.rfind(" ", token_end, start) + 1 or token_end
                token_end = _end(_TOKEN_REST, line, start)
                token = line[token_start:token_end].rsplit(maxsplit=1)[-1]
                if not token.isdecimal() and _ADDRESS.search(token):
                    self.counts["not numbers"] += 1
                    position = token_end
                    continue
            if reading := self._read(line, start, previous):
                yield reading
                position = reading.end
                previous = reading
            else:
                self.counts["not numbers"] += 1
                position = _end(_REST_OF_NAME, line, start)

    def _read(self, line: str, start: int, previous: Conversion | None) -> Conversion | None:
        calendar = self._calendar
        sequences = self._sequences
        if line[start] in VULGAR_FRACTIONS:
            return sequences.fraction(line, start)
        follows_number = previous is not None and start - previous.end == 1
        if not follows_number and _NAME_BEFORE.search(line, max(start - 2, 0), start):
            return None
        if reading := calendar.date(line, start) or sequences.groups(line, start):
            return reading
        if _CODE.match(line, start):
            return None
        return (
            sequences.race_time(line, start)
            or self._clock.time(line, start, previous)
            or calendar.year(line, start, previous)
            or sequences.score(line, start, previous)
            or sequences.fraction(line, start)
            or self._amounts.amount(line, start, previous.end if previous else 0)
        )

    def _link(self, line: str, first: Conversion, second: Conversion) -> str | None:
        """The word for the dash of a range, or for the sign in 3 x 4."""
        data = self._language.data
        if _TIMES_GAP.fullmatch(line, first.end, second.start):
            return data.words.times.split()[0]
        gap = RANGE_GAP.fullmatch(line, first.end, second.start)
        if not gap or first.kind != second.kind or first.kind in ("sequence", "score"):
            return None
        if len(gap[0]) > 1 and first.kind == "amount" and _leading(line, first) > _leading(line, second):
            return None
        left = self._grammar.tokens.surroundings(line, first.start, first.end).left
        anchor = self._grammar.governors.anchor(left).word
        if anchor in self._range_middles:
            return data.words.conjunction
        return data.range.end if anchor in self._range_starts else data.range.plain


def converted(line: str, conversions: Iterable[Conversion], start: int = 0, end: int | None = None) -> str:
    """line[start:end], with the words of the conversions."""
    pieces = []
    for conversion in conversions:
        pieces += [line[start : conversion.start], conversion.text]
        start = conversion.end
    return "".join(pieces) + line[start:end]


def _end(pattern: re.Pattern[str], line: str, start: int) -> int:
    found = pattern.match(line, start)
    return found.end() if found else start + 1


def _leading(line: str, reading: Conversion) -> int:
    digits = re.search("[0-9]{1,18}", re.sub(r"[.\s]", "", line[reading.start : reading.end]))
    return int(digits[0]) if digits else 0
