"""The parts that weigh forms, put together once for each language."""

from __future__ import annotations

from functools import cache

from asrkit.numbers.forms.language import Language, load_language
from asrkit.numbers.verbalize.context.cardinals import Cardinals
from asrkit.numbers.verbalize.context.government import Governors
from asrkit.numbers.verbalize.context.ordinals import Ordinals
from asrkit.numbers.verbalize.context.phrases import (
    NounPhrases,
)
from asrkit.numbers.verbalize.context.surroundings import (
    Tokens,
)
from asrkit.numbers.verbalize.context.verbs import Verbs


class Grammar:
    def __init__(self, language: Language) -> None:
        self.language = language
        self.tokens = Tokens(language)
        self.verbs = Verbs(language, self.tokens)
        self.governors = Governors(language, self.tokens, self.verbs)
        self.phrases = NounPhrases(language, self.tokens, self.verbs)
        self.cardinals = Cardinals(language, self.tokens, self.verbs, self.governors, self.phrases)
        self.ordinals = Ordinals(language, self.tokens, self.governors, self.phrases)


@cache
def grammar(code: str) -> Grammar:
    return Grammar(load_language(code))
