"""Says why a vocabulary lacks a text's words, when the two are written differently."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import islice

from asrkit.base.errors import some
from asrkit.lm.special_tokens import is_word

_SAMPLE_WORDS = 5000
_NOTICEABLE = 0.02  # a share of the words
_USUAL = 0.1
_EXAMPLES = 3
_EDGE_PUNCTUATION = re.compile(r'^["„“»«(]|[.,;:!?"”“»«)]$')
_DIGIT = re.compile(r"\d")
_NORMALIZE = "Normalise the text as the model's was, for instance with --normalize --lang L"


def explain_mismatch(words: Sequence[str], vocabulary: Collection[str]) -> list[str]:
    """The causes of the unknown ones among a text's `words`, each with a remedy. Rare words alone need none."""
    words = list(filter(is_word, _sample(words)))
    unknown = [word for word in words if word not in vocabulary]
    noticeable = _NOTICEABLE * len(words)
    if len(unknown) <= noticeable:
        return []
    known = _sample(vocabulary)
    if (script := main_script(known)) and (other := main_script(unknown)) not in (script, None):
        foreign = [word for word in unknown if main_script([word]) == other]
        if len(foreign) > _USUAL * len(words):
            cause = f"the model is in {script} script, but the text has {other} words, such as {_examples(foreign)}"
            return [f"{cause}. Transliterate the text."]

    causes = []
    if letter_case(known) != letter_case(words):
        misspelt = _known_if_respelt(unknown, vocabulary, str.casefold)
        if len(misspelt) > noticeable:
            remedy = _NORMALIZE if letter_case(known) == "lower" else "Write the text as the model does"
            causes.append(
                f"the model is in {letter_case(known)} case and the text in {letter_case(words)} case. {remedy}."
            )
    for what, pattern in (("punctuation", _EDGE_PUNCTUATION), ("digits", _DIGIT)):
        found = list(filter(pattern.search, unknown))
        if len(found) > noticeable and _share(pattern.search, known) < _NOTICEABLE:
            causes.append(f"the text has {what}, as in {_examples(found)}, and the model has none. {_NORMALIZE}.")
    if _share(_EDGE_PUNCTUATION.search, known) > _USUAL and not any(map(_EDGE_PUNCTUATION.search, words)):
        causes.append("the model's words have punctuation, and the text has none. Train it with --normalize.")
    if any(map(_has_accent, known)) != any(map(_has_accent, words)):
        misspelt = _known_if_respelt(unknown, vocabulary, _without_accents)
        if len(misspelt) > noticeable:
            causes.append(f"words such as {_examples(misspelt)} differ from the model's in accents. Spell both alike.")
    if not causes and 2 * len(unknown) > len(words):
        cause = f"the model lacks most of the words, such as {_examples(unknown)}"
        causes.append(f"{cause}. Check that both have the same language, encoding and units.")
    return causes


def letter_case(words: Iterable[str]) -> str:
    """One of lower, upper and mixed. A few exceptions, such as noise tags, do not count."""
    cased = [word for word in _sample(list(words)) if word.lower() != word.upper()]
    if _share(lambda word: not word.islower(), cased) < _NOTICEABLE:
        return "lower"
    return "upper" if _share(str.isupper, cased) > 1 - _USUAL else "mixed"


def main_script(words: Iterable[str]) -> str | None:
    """That of most letters, such as "Latin" or "Cyrillic"."""
    scripts: Counter[str] = Counter()
    for letter, count in Counter("".join(_sample(list(words)))).items():
        if letter.isalpha():
            script, _, _ = unicodedata.name(letter, "unknown").partition(" ")
            scripts[script.capitalize()] += count
    return max(scripts, key=scripts.__getitem__, default=None)


def _sample(words: Collection[str]) -> list[str]:
    """Evenly spaced, because a vocabulary is sorted."""
    return list(islice(words, 0, None, 1 + len(words) // _SAMPLE_WORDS))


def _share(test: Callable[[str], object], words: Sequence[str]) -> float:
    return sum(1 for word in words if test(word)) / max(len(words), 1)


def _examples(words: Iterable[str]) -> str:
    return some([repr(word[:40]) for word, _ in Counter(words).most_common(_EXAMPLES)])


def _known_if_respelt(unknown: Sequence[str], vocabulary: Iterable[str], respell: Callable[[str], str]) -> list[str]:
    respelt = set(map(respell, vocabulary))
    return [word for word in unknown if respell(word) in respelt]


def _without_accents(word: str) -> str:
    if word.isascii():
        return word
    return "".join(letter for letter in unicodedata.normalize("NFD", word) if not unicodedata.combining(letter))


def _has_accent(word: str) -> bool:
    return _without_accents(word) != word
