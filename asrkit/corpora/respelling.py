"""Transcripts of a related language in the letters of the recipe's own, so that its speech can train the model.

conf/respelling.yaml has the rules, and explains them.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

from asrkit.base.resources import CONF
from asrkit.base.yaml_file import YamlDocument

TABLE = CONF / "respelling.yaml"
# A rarer letter is taken to come from names and loans.
_OWN_LETTER_SHARE = 0.001


def parse_rules(text: str) -> list[tuple[str, str]]:
    return [(old, new) for old, _, new in (rule.partition("=") for rule in text.split())]


def rewriter(rules: Iterable[tuple[str, str]]) -> Callable[[str], str]:
    """Rewrites a word in one pass."""
    replacements = dict(rules)
    longest_first = sorted(filter(None, replacements), key=len, reverse=True)
    pattern = re.compile("|".join(map(re.escape, longest_first)) or "(?!)")
    return lambda word: pattern.sub(lambda found: replacements[found[0]], f"^{word}$").strip("^$")


@dataclass(frozen=True)
class Orthography:
    code: str
    letters: str
    to_sounds: str | None = None
    from_sounds: str | None = None

    def _rules_from_sounds(self) -> list[tuple[str, str]]:
        if self.from_sounds != "inverse":
            return parse_rules(self.from_sounds or "")
        plain = [(letters, sounds) for letters, sounds in parse_rules(self.to_sounds or "") if letters.isalpha()]
        return [(sounds, letters) for letters, sounds in reversed(plain)]

    def writer(self) -> Callable[[str], str]:
        """From sounds to letters."""
        own_rules = self._rules_from_sounds()
        write = rewriter(own_rules)
        nearest = [(sound, write(near)) for sound, near in parse_rules(_table()["nearest"])]
        return rewriter([*nearest, *own_rules])


@cache
def _table() -> dict:
    return YamlDocument.read(TABLE).content


def _orthographies() -> list[Orthography]:
    return [Orthography(**entry) for entry in _table()["languages"]]


def _telling_letters(letters: Iterable[str]) -> set[str]:
    return {letter for letter in letters if letter.isalpha() and not letter.isascii()}


def _common_letters(text: str) -> set[str]:
    counts = Counter(filter(str.isalpha, text.lower()))
    least = _OWN_LETTER_SHARE * counts.total()
    return {letter for letter, count in counts.items() if count >= least}


def likely_languages(text: str) -> list[str]:
    """Those with the smallest alphabet that has all the text's common letters, and few others."""
    found = _telling_letters(_common_letters(text))
    unused = {}
    for orthography in _orthographies():
        own = _telling_letters(orthography.letters)
        if found <= own and 2 * len(found) >= len(own):
            unused[orthography.code] = len(own - found)
    return [code for code, count in unused.items() if count == min(unused.values())]


def orthography_of(language: str | None, text: str) -> Orthography | None:
    """None for a language without rules. The text decides between a language's scripts."""
    letters = _common_letters(text)
    known = [each for each in _orthographies() if each.code == language and each.to_sounds is not None]
    return max(known, key=lambda each: len(letters.intersection(each.letters)), default=None)


def respeller(source: Orthography, target: Orthography) -> Callable[[str], str]:
    """For words in lower case."""
    read = rewriter(parse_rules(source.to_sounds or ""))
    write = target.writer()
    return lambda word: write(read(word))
