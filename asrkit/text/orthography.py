"""Spellings that would make a second word of one: stress marks, and letters that only look right."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cache

# Acute, grave, circumflex, macron, double grave, inverted breve, and the dot under a close vowel.
_STRESS_MARKS = "\u0301\u0300\u0302\u0304\u030f\u0311\u0323"
_CYRILLIC_VOWELS = "аеёиоуыэюяіїєъАЕЁИОУЫЭЮЯІЇЄЪ"
# In these languages no mark on a Latin vowel or r makes another letter. In Czech, Slovak, Polish and Sorbian it does.
_STRESS_ON_LATIN = ("sl", "hr", "sr", "bs")
# Bulgarian and Macedonian tell words apart with ѝ and ѐ.
_STRESS_ON_ALL_CYRILLIC = ("ru", "uk", "be", "sr")

_ALWAYS_CYRILLIC = ("ru", "uk", "be", "bg", "mk")
_LATIN_TWINS = "aceopxyëABCEHKMOPTXË"
_CYRILLIC_TWINS = "асеорхуёАВСЕНКМОРТХЁ"
# Latin letters, and the twins that they have in some Cyrillic alphabets only.
_FURTHER_TWINS = {"uk": ("iIïÏ", "іІїЇ"), "be": ("iI", "іІ"), "sr": ("jJ", "јЈ"), "mk": ("jJsS", "јЈѕЅ")}

_WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f])*")
# In lower case, because a capital may well be meant, as in vitamin C.
_ONE_LETTER_WORD = re.compile(r"\b[aceioyасеіоу]\b")
_CYRILLIC = re.compile(r"[\u0400-\u04ff]")
_LATIN = re.compile(r"[A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u1e00-\u1eff]")
# Speech synthesisers take the stress as a + before the vowel, and keyboards give it as a ´ behind.
_TYPED_STRESS = re.compile(rf"(?<![\d+])\+(?=[{_CYRILLIC_VOWELS}])|(?<=[{_CYRILLIC_VOWELS}])´")
_MARKED_CYRILLIC = re.compile(rf"(?<=[{_CYRILLIC_VOWELS}рР])[{_STRESS_MARKS}]+")
_MARKED_LATIN = re.compile(rf"(?<=[aeiourəAEIOUR])[{_STRESS_MARKS}]+")
_GRAVE_LETTERS = str.maketrans("ѐѝЀЍӣӯ", "еиЕИиу")


def without_stress_marks(text: str, language: str | None) -> str:
    if text.isascii():
        return text
    if _CYRILLIC.search(text):
        # The text is composed, so й, ё, ѓ and ќ are single characters and have no mark to lose.
        text = _MARKED_CYRILLIC.sub("", _TYPED_STRESS.sub("", text))
        if language in _STRESS_ON_ALL_CYRILLIC:
            text = text.translate(_GRAVE_LETTERS)
    if language in _STRESS_ON_LATIN and _has_latin_stress(text):
        return _without_latin_marks(text)
    return text


def _has_latin_stress(text: str) -> bool:
    """The accent in a name such as José, alone in its sentence, is spelling."""
    if _without_latin_marks(text) == text:
        return False
    first, *others = _WORD.findall(text) or [""]
    common_words = [first, *(word for word in others if not word.istitle())]
    return any(_without_latin_marks(word) != word for word in common_words)


def _without_latin_marks(text: str) -> str:
    return unicodedata.normalize("NFC", _MARKED_LATIN.sub("", unicodedata.normalize("NFD", text)))


def in_one_script(text: str, language: str | None) -> str:
    """Replaces letters such as a Latin o in a Cyrillic word, or the other way round, with their twins."""
    cyrillic_letters = len(_CYRILLIC.findall(text))
    latin_letters = len(_LATIN.findall(text)) if cyrillic_letters else 0
    if not latin_letters:
        return text
    is_cyrillic = cyrillic_letters > latin_letters or language in _ALWAYS_CYRILLIC
    mended = _WORD.sub(lambda word: _word_in_one_script(word[0], is_cyrillic, language), text)
    # A one-letter preposition or conjunction, unless the text quotes words of the other script.
    other_script = _LATIN if is_cyrillic else _CYRILLIC
    if other_script.search(_ONE_LETTER_WORD.sub("", mended)):
        return mended
    to_cyrillic, to_latin = _twins(language)
    return _ONE_LETTER_WORD.sub(lambda word: word[0].translate(to_cyrillic if is_cyrillic else to_latin), mended)


@cache
def _twins(language: str | None) -> tuple[dict[int, int], dict[int, int]]:
    """The translation tables to Cyrillic and to Latin."""
    further_latin, further_cyrillic = _FURTHER_TWINS.get(language or "", ("", ""))
    to_cyrillic = str.maketrans(_LATIN_TWINS + further_latin, _CYRILLIC_TWINS + further_cyrillic)
    to_latin = str.maketrans(_CYRILLIC_TWINS + "іІјЈѕЅ", _LATIN_TWINS + "iIjJsS")
    return to_cyrillic, to_latin


def _word_in_one_script(word: str, text_is_cyrillic: bool, language: str | None) -> str:
    to_cyrillic, to_latin = _twins(language)
    if not (_CYRILLIC.search(word) and _LATIN.search(word)):
        return word
    # An á in a Cyrillic word is a stressed а.
    as_cyrillic = _without_latin_marks(word).translate(to_cyrillic)
    as_latin = word.translate(to_latin)
    can_be_cyrillic = not _LATIN.search(as_cyrillic)
    can_be_latin = not _CYRILLIC.search(as_latin)
    if can_be_cyrillic and (text_is_cyrillic or not can_be_latin):
        return as_cyrillic
    return as_latin if can_be_latin else word


def words_in_another_script(words: Iterable[str]) -> list[str]:
    """The words with letters that are not of the script of most letters, the most frequent first."""
    counts = Counter(words)
    scripts = {word: [_script(letter) for letter in word if _is_letter(letter)] for word in counts}
    letters: Counter[str] = Counter()
    for word, count in counts.items():
        for script in scripts[word]:
            letters[script] += count
    if len(letters) < 2:
        return []
    ((main_script, _),) = letters.most_common(1)
    return [word for word, _ in counts.most_common() if set(scripts[word]) - {main_script}]


def _is_letter(character: str) -> bool:
    return unicodedata.category(character) in ("Ll", "Lu")


@cache
def _script(letter: str) -> str:
    return unicodedata.name(letter, "").partition(" ")[0]
