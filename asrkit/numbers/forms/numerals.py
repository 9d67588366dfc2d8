"""The inflected forms of numerals, for word classes and sentence generators."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from asrkit.base.errors import UserError
from asrkit.numbers.forms.inflection import CASES, GENDERS, NUMBERS, Slot
from asrkit.numbers.forms.speller import Speller, speller

MOST_VARIANTS = 4


class NumeralForm(NamedTuple):
    word: str
    value: int
    kind: str
    slots: tuple[Slot, ...]


def cardinal(language: str, value: int, case: str = "nom", gender: str | None = None) -> str:
    """Without a gender, the form used in counting."""
    _check_form(case, gender)
    return speller(language).cardinal(value, case, gender)


def ordinal(language: str, value: int, case: str = "nom", gender: str = "m", number: str = "sg") -> str:
    if value < 0:
        raise ValueError("an ordinal cannot be negative")
    _check_form(case, gender, number)
    return speller(language).ordinal(value, Slot(case, gender, number))


def _check_form(case: str, gender: str | None, number: str = "sg") -> None:
    for name, given, known in (("case", case, CASES), ("gender", gender or "m", GENDERS), ("number", number, NUMBERS)):
        if given not in known:
            raise UserError(f"no {name} is called '{given}'", f"Choose from: {', '.join(known)}")


def numeral_forms(language: str, kind: Literal["cardinal", "ordinal"], values: Iterable[int]) -> list[NumeralForm]:
    """Every form of these values that is written as one word."""
    spell = speller(language)
    spellings_in = _ordinal_spellings if kind == "ordinal" else _cardinal_spellings
    forms = []
    for value in values:
        slots_of: dict[str, dict[Slot, None]] = {}
        for slot in spell.language.adjective_slots:
            for text in spellings_in(spell, value, slot):
                if " " not in text:
                    slots_of.setdefault(text, {})[slot] = None
        for word, slots in slots_of.items():
            in_each_script = dict.fromkeys((word, spell.language.to_cyrillic(word)))
            forms += [NumeralForm(text, value, kind, tuple(slots)) for text in in_each_script]
    return forms


def _ordinal_spellings(spell: Speller, value: int, slot: Slot) -> list[str]:
    ordinals = spell.language.ordinals
    variants = MOST_VARIANTS
    if tail := value % 100:
        last_word = ordinals.get(tail) or ordinals[tail % 10]
        variants = len(last_word.declension[slot])
    return [spell.ordinal(value, slot, variant) for variant in range(variants)]


def _cardinal_spellings(spell: Speller, value: int, slot: Slot) -> list[str]:
    language = spell.language
    if value in language.scales:
        return language.scales[value].variants(slot)
    own_number = language.counted_slot(language.count_class(value), "dat", "m").number
    if slot.number != own_number:
        return []
    return [spell.cardinal(value, slot.case, slot.gender, variant) for variant in range(MOST_VARIANTS)]
