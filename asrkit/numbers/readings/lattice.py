"""A word lattice, as parts in a row and parts side by side. It can say one reading, list them all, or match words.

Listed readings agree in case and gender. Matching is more lenient and takes each word in any form, since digits show
no ending that a speaker could contradict.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import prod
from typing import NamedTuple

from asrkit.numbers.forms.inflection import GENDERS, Slot
from asrkit.numbers.forms.language import Language
from asrkit.numbers.forms.numerals import MOST_VARIANTS
from asrkit.numbers.forms.parsing import Parser
from asrkit.numbers.forms.speller import Speller, speller

Option = str | bool
# The option to take for some patterns. The others get their heaviest.
Chosen = Mapping[str, Option]
ANY_GENDER = (None, *GENDERS)


class Reading(NamedTuple):
    """One way to say a number."""

    text: str
    patterns: tuple[tuple[str, Option], ...] = ()  # each pattern that had a choice, with the option taken
    weight: float = 1.0  # the product of those options' shares


class Part(ABC):
    @abstractmethod
    def ends(self, words: Sequence[str], start: int) -> Collection[int]:
        """Every position at which a reading that begins at `start` can end. The words are folded."""

    @abstractmethod
    def readings(self, case: str) -> Iterable[Reading]:
        """Every reading in a sentence that asks for `case`."""

    @abstractmethod
    def say(self, case: str, chosen: Chosen) -> str:
        """The usual reading under the chosen patterns."""


class Words(Part):
    """Any of some phrases, of which the first is usual. An empty one makes the part optional."""

    def __init__(self, language: Language, texts: Iterable[str]) -> None:
        self._texts = list(dict.fromkeys(texts))
        self._phrases = {tuple(language.fold(text).replace("-", " ").split()) for text in self._texts}
        self._lengths = {len(phrase) for phrase in self._phrases}

    def ends(self, words: Sequence[str], start: int) -> list[int]:
        possible = (start + length for length in self._lengths)
        return [end for end in possible if end <= len(words) and tuple(words[start:end]) in self._phrases]

    def readings(self, case: str) -> Iterable[Reading]:
        return map(Reading, self._texts)

    def say(self, case: str, chosen: Chosen) -> str:
        return self._texts[0]


@dataclass(frozen=True)
class Declined(Part):
    """A noun or an adjective: the form that each case asks for, and all the forms that are matched."""

    form_in: Callable[[str], str]
    any_form: Words

    def ends(self, words: Sequence[str], start: int) -> list[int]:
        return self.any_form.ends(words, start)

    def readings(self, case: str) -> Iterable[Reading]:
        return [Reading(self.form_in(case))]

    def say(self, case: str, chosen: Chosen) -> str:
        return self.form_in(case)


@dataclass(frozen=True)
class Integer(Part):
    """A cardinal or an ordinal. Its many forms are spelled only when asked for, and are matched by adding them up."""

    parser: Parser
    value: int
    kind: str = "cardinal"
    genders: tuple[str | None, ...] = ANY_GENDER  # the first is usual; None is the form used in counting
    variants: int = MOST_VARIANTS  # of each form, that are listed
    in_hundreds: bool = False

    def ends(self, words: Sequence[str], start: int) -> list[int]:
        found = self.parser.integers(words, start)
        ends = [integer.end for integer in found if integer.value == self.value and integer.kind == self.kind]
        if start + 1 in ends and words[start] in self.parser.plural_scales:
            # "Millions" is no exact number.
            ends.remove(start + 1)
        return ends

    def readings(self, case: str) -> Iterable[Reading]:
        return _spelled_out(self, case)

    def spell_out(self, case: str) -> Iterator[Reading]:
        language = self.parser.language
        spellings = []
        for order, conjunction in product(language.patterns["unit_order"], language.patterns["conjunction"]):
            spell = speller(language.code, order, conjunction)
            spellings.append(({"unit_order": order, "conjunction": conjunction}, self._forms(spell, case)))
        for options, forms in spellings:
            # A pattern that makes no difference to this value says nothing of how often it is used.
            rivals = [other for other, other_forms in spellings if other_forms != forms]
            decisive = [name for name in options if any(_differ_only_in(name, options, other) for other in rivals)]
            patterns = tuple((name, options[name]) for name in decisive)
            weight = prod(_share(language.patterns[name], option) for name, option in patterns)
            yield from (Reading(text, patterns, weight) for text in forms)

    def _forms(self, spell: Speller, case: str) -> list[str]:
        if self.in_hundreds:
            return [spell.in_hundreds(self.value)]
        forms = product(self.genders, range(self.variants))
        if self.kind == "ordinal":
            numbers = ("sg", "pl") if self.genders == ANY_GENDER else ("sg",)
            slots = [(Slot(case, gender or "m", number), variant) for gender, variant in forms for number in numbers]
            return list(dict.fromkeys(spell.ordinal(self.value, slot, variant) for slot, variant in slots))
        texts = [spell.cardinal(self.value, case, gender, variant) for gender, variant in forms]
        if self.genders == ANY_GENDER and self.value > 1 and (collective := spell.collective(self.value, case)):
            texts.append(collective)
        return list(dict.fromkeys([*texts, *map(spell.colloquial, texts)]))

    def say(self, case: str, chosen: Chosen) -> str:
        spell = speller(self.parser.language.code, chosen.get("unit_order"), chosen.get("conjunction"))
        if self.in_hundreds:
            return spell.in_hundreds(self.value)
        if self.kind == "ordinal":
            return spell.ordinal(self.value, Slot(case, self.genders[0] or "m"))
        return spell.cardinal(self.value, case, self.genders[0])


@lru_cache(1 << 12)
def _spelled_out(integer: Integer, case: str) -> tuple[Reading, ...]:
    return tuple(dict.fromkeys(integer.spell_out(case)))


class Row(Part):
    """One part after another. None stands for a part that the language or the number lacks."""

    def __init__(self, *parts: Part | None) -> None:
        self.parts = [part for part in parts if part]

    def ends(self, words: Sequence[str], start: int) -> Collection[int]:
        positions: Collection[int] = (start,)
        for part in self.parts:
            positions = {end for position in positions for end in part.ends(words, position)}
            if not positions:
                break
        return positions

    def readings(self, case: str) -> Iterator[Reading]:
        for row in product(*(dict.fromkeys(part.readings(case)) for part in self.parts)):
            text = " ".join(reading.text for reading in row if reading.text)
            patterns = tuple(pattern for reading in row for pattern in reading.patterns)
            yield Reading(text, patterns, prod(reading.weight for reading in row))

    def say(self, case: str, chosen: Chosen) -> str:
        return " ".join(filter(None, (part.say(case, chosen) for part in self.parts)))


class Either(Part):
    """Variants too alike to have names. The first is usual."""

    def __init__(self, *parts: Part | None) -> None:
        self.parts = [part for part in parts if part]

    def ends(self, words: Sequence[str], start: int) -> list[int]:
        return [end for part in self.parts for end in part.ends(words, start)]

    def readings(self, case: str) -> Iterator[Reading]:
        return (reading for part in self.parts for reading in part.readings(case))

    def say(self, case: str, chosen: Chosen) -> str:
        return self.parts[0].say(case, chosen)


class Choice(Either):
    """The options of a pattern. Only those with a part and a weight are kept, or else the first with a part."""

    def __init__(self, pattern: str, weights: Mapping[Option, float], options: Mapping[Option, Part | None]) -> None:
        possible = {option: part for option, part in options.items() if part}
        self.pattern = pattern
        self.weights = {option: weights[option] for option in possible if option in weights}
        self.weights = self.weights or {next(iter(possible)): 1.0}
        self.options = {option: possible[option] for option in self.weights}
        super().__init__(*self.options.values())

    def readings(self, case: str) -> Iterator[Reading]:
        for option, part in self.options.items():
            own = ((self.pattern, option),) if len(self.options) > 1 else ()
            share = _share(self.weights, option)
            yield from (Reading(text, own + patterns, share * weight) for text, patterns, weight in part.readings(case))

    def say(self, case: str, chosen: Chosen) -> str:
        option = chosen.get(self.pattern)
        if option not in self.options:
            option = max(self.weights, key=self.weights.__getitem__)
        return self.options[option].say(case, chosen)


@dataclass(frozen=True)
class InCase(Part):
    """A part whose case does not follow the sentence."""

    case: str
    part: Part

    def ends(self, words: Sequence[str], start: int) -> Collection[int]:
        return self.part.ends(words, start)

    def readings(self, case: str) -> Iterable[Reading]:
        return self.part.readings(self.case)

    def say(self, case: str, chosen: Chosen) -> str:
        return self.part.say(self.case, chosen)


@dataclass(frozen=True)
class EndingIn(Part):
    """The readings of a part that end as written: 5-м is пятом or пятым."""

    language: Language
    endings: tuple[str, ...]
    part: Part

    def ends(self, words: Sequence[str], start: int) -> list[int]:
        return [end for end in self.part.ends(words, start) if words[end - 1].endswith(self.endings)]

    def readings(self, case: str) -> Iterator[Reading]:
        fold = self.language.fold
        return (reading for reading in self.part.readings(case) if fold(reading.text).endswith(self.endings))

    def say(self, case: str, chosen: Chosen) -> str:
        return next((reading.text for reading in self.readings(case)), self.part.say(case, chosen))


NOTHING = Row()


def optional(part: Part | None) -> Part:
    """Usually left out."""
    return Either(NOTHING, part)


def _share(weights: Mapping[Option, float], option: Option) -> float:
    return weights[option] / sum(weights.values())


def _differ_only_in(pattern: str, first: Chosen, second: Chosen) -> bool:
    return [name for name in first if first[name] != second[name]] == [pattern]
