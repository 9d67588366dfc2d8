"""What the readers of all kinds of number share."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from asrkit.numbers.forms.inflection import CASES, Lexeme, Slot
from asrkit.numbers.forms.language import abbreviations
from asrkit.numbers.forms.notation import SPACE, notation
from asrkit.numbers.forms.schema import Case
from asrkit.numbers.forms.speller import Speller
from asrkit.numbers.pattern_counts import main_patterns
from asrkit.numbers.readings.amounts import amounts
from asrkit.numbers.readings.calendar import calendar
from asrkit.numbers.readings.lattice import Part
from asrkit.numbers.settings import NumberSettings
from asrkit.numbers.verbalize.choice import Chooser
from asrkit.numbers.verbalize.context.grammar import grammar
from asrkit.numbers.verbalize.context.surroundings import DASHES, Surroundings, clause, token_at

DASH = f"[{DASHES}]"
RANGE_GAP = re.compile(rf"{SPACE}?{DASH}{SPACE}?")
LETTER = r"[^\W\d_]"
# Nothing that would make the digits part of something longer.
NUMBER_BOUNDARY = r"(?!\w|[.,][0-9])"
NEXT_WORD = re.compile(rf"{SPACE}*({LETTER}+(?:['’ʼ]{LETTER}+)*)")
_AFTER_DOT = re.compile(r"""\s*[("„“»«']?(?P<first>.?)(?P<second>.?)""")
_LONGEST_OPENING_PHRASE = 6


class Conversion(NamedTuple):
    """Words for line[start:end]."""

    start: int
    end: int
    text: str
    kind: str  # two readings of one kind around a dash are a range
    sure: bool = True


class Number(NamedTuple):
    """A number as it stands in a line, at line[start:end]."""

    whole: int
    fraction: str  # the digits after the decimal mark
    start: int
    end: int


def any_of(texts: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(texts, key=len, reverse=True))) or "(?!)"


class Reader:
    def __init__(self, spell: Speller, settings: NumberSettings, choose: Chooser) -> None:
        self.spell = spell
        self.settings = settings
        self.choose = choose
        self.language = spell.language
        self.data = self.language.data
        self.notation = notation(self.language.code)
        self.amounts = amounts(self.language.code)
        self.calendar = calendar(self.language.code)
        self._chosen = main_patterns(self.language, settings)
        self.grammar = grammar(self.language.code)
        self.tokens = self.grammar.tokens
        self.governors = self.grammar.governors
        self._abbreviations = abbreviations(self.language.code)
        self.unit = re.compile(
            rf"{SPACE}?({any_of(self.language.units)})(?:(?<=\.)|(?![\w²³]|[-/.]{LETTER})|(?<=[%€$£]))"
        )

    def say(self, readings: Part, case: str = "nom") -> str:
        """The reading that the settings, and otherwise the heaviest patterns, pick."""
        return readings.say(case, self._chosen)

    def decimal(self, number: Number, case: str) -> str:
        return self.say(self.amounts.decimal(number.whole, number.fraction), case)

    def around(self, line: str, start: int, end: int) -> Surroundings:
        return self.tokens.surroundings(line, start, end)

    def keeping_full_stop(self, line: str, start: int, end: int) -> int:
        """Where the reading of line[start:end] ends. Its last dot stays in the text if it also ends the sentence."""
        following = _AFTER_DOT.match(line, end)
        if line[end - 1] != "." or following is None:
            return end
        if not following["first"]:
            return end - 1
        if not following["first"].isupper():
            return end
        # A currency's country follows its abbreviation: 500 долл. США.
        last_word = line[start : end - 1].rpartition(" ")[2].lower()
        if following["second"].isupper() and last_word in self._abbreviations:
            return end
        return end if self._opens_sentence(self.around(line, start, end).left) else end - 1

    def _opens_sentence(self, left: Sequence[str]) -> bool:
        """Whether the words before a number are only the start of a clause, which has no verb yet: W 2017 r. Polska."""
        words = clause(left)
        if not words or len(words) > _LONGEST_OPENING_PHRASE or self.grammar.verbs.among(words):
            return False
        if self.tokens.prepositions.keys().isdisjoint(words[-2:]) or self.tokens.is_content_word(words[-1]):
            return False
        after_conjunction = words[-1] not in self.tokens.prepositions
        return after_conjunction or token_at(left, len(words)) in ("", ".", "!", "?")

    def next_word(self, line: str, position: int) -> str:
        found = NEXT_WORD.match(line, position)
        return self.language.fold(found[1]) if found else ""

    def cases_of(self, words: Sequence[Lexeme], number: str) -> dict[str, list[str]]:
        cases: dict[str, list[str]] = {}
        for word in words:
            for case in CASES:
                for form in word.variants(Slot(case, "m", number)):
                    cases.setdefault(self.language.fold(form), []).append(case)
        return cases

    def by_word(self, words_by_case: Mapping[Case, str]) -> dict[str, str]:
        return {word: case for case, text in words_by_case.items() for word in self.language.folded_set(text)}

    def governed_case(
        self, left: Sequence[str], possible: Sequence[str], default: str, special: Mapping[str, str]
    ) -> str:
        """The first possible case of those that the preposition takes, and the default."""
        anchor = self.governors.anchor(left).word
        ranked = (special.get(anchor), *self.tokens.prepositions.get(anchor, ()), default)
        return next((case for case in ranked if case and case in possible), possible[0])
