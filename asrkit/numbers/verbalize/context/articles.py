"""Where a Bulgarian or Macedonian numeral has the definite article, which its digits do not show."""

from __future__ import annotations

from asrkit.numbers.forms.language import Language
from asrkit.numbers.forms.schema import Article
from asrkit.numbers.verbalize.context.surroundings import Surroundings, Tokens, token_at

# Variants of a form. Only the Bulgarian masculine has a full article, which marks the subject.
BARE = 0
_DEFINITE = 1
_FULL = 2
_LARGEST_DEFINITE_COUNT = 10


class Articles:
    """Its methods give the variant to say."""

    def __init__(self, language: Language, tokens: Tokens, rule: Article) -> None:
        self._tokens = tokens
        words = language.folded_set
        self._and = language.data.words.conjunction
        self._ones = language.folded_forms(language.cardinals[1]) | {"1"}
        self._bare_before = words(rule.bare_before) | language.folded_forms(*language.months)
        self._bare_after = words(rule.bare_after)
        self._endings = tuple(words(rule.endings))
        self._cardinal_after = words(rule.cardinal_after)
        self._superlative = rule.superlative

    def of_ordinal(self, around: Surroundings, has_full_article: bool) -> int:
        """An ordinal with a noun picks out one thing, so it mostly has the article."""
        if self._has_determiner(around) or token_at(around.right, 0) in self._bare_before:
            return BARE
        opens_clause = not token_at(around.left, 0).isalpha()
        return _FULL if has_full_article and opens_clause else _DEFINITE

    def of_cardinal(self, value: int, around: Surroundings, has_noun: bool) -> int:
        """The two largest, one of the three, both."""
        following = token_at(around.right, 0)
        if not 1 < value <= _LARGEST_DEFINITE_COUNT or self._has_determiner(around) or following in self._tokens.links:
            return BARE
        if following.startswith(self._superlative):
            return _DEFINITE
        before, earlier = token_at(around.left, 0), token_at(around.left, 1)
        is_group = before in self._tokens.partitives and earlier in self._ones
        position = 1 if before in self._tokens.prepositions else 0
        opens_clause = not token_at(around.left, position + 1)[:1].isalnum()
        is_both = value == 2 and token_at(around.left, position) == self._and and opens_clause
        return _DEFINITE if has_noun and (is_group or is_both or before in self._cardinal_after) else BARE

    def _has_determiner(self, around: Surroundings) -> bool:
        """Only the first word of a phrase has the article."""
        before = token_at(around.left, 0)
        is_adjective = self._tokens.is_content_word(before) and self._tokens.analyse(before).kind == "adjective"
        return before in self._bare_after or (is_adjective and before.endswith(self._endings))
