"""Joins a model's tokens to a language model's words, which may be in another letter case."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from asrkit.base.errors import UserError, some
from asrkit.lm.mismatch import letter_case
from asrkit.search.ctc import CtcTokens, PhoneLexicon
from asrkit.search.settings import SearchSettings

if TYPE_CHECKING:
    from asrkit.lm.automaton import LanguageModel
    from asrkit.search.best_path import BestPath
    from asrkit.search.decoder import Decoder

Recase = Callable[[str], str]

_SAMPLE_WORDS = 2000
_NOTICEABLE = 0.02  # a share of the vocabulary


def case_of(words: Sequence[str]) -> Recase:
    return str.upper if letter_case(words) == "upper" else str.lower


def recased(tokens: CtcTokens, recase: Recase) -> CtcTokens:
    def convert(token: str) -> str:
        if token in (tokens.blank, tokens.word_boundary):
            return token
        converted = recase(token.removesuffix("</w>")) + ("</w>" if token.endswith("</w>") else "")
        return token if converted in (tokens.blank, tokens.word_boundary) else converted

    # A copy would keep the pieces that the original has cached.
    return CtcTokens(**{**tokens.model_dump(), "tokens": tuple(map(convert, tokens.tokens))})


def build_decoder(
    tokens: CtcTokens,
    lm: LanguageModel,
    search: SearchSettings | None,
    *,
    lexicon: PhoneLexicon | None,
    recase: Recase | None,
    frame_seconds: float,
) -> Decoder:
    """`recase` brings words and letters into one case. A lexicon's words are in lower case, and serve any."""
    from asrkit.search.decoder import Decoder

    if recase is not None:
        lm = replace(lm, words=list(map(recase, lm.words)))
    if lexicon is not None:
        lexicon = {word: lexicon[word.lower()] for word in lm.words if word.lower() in lexicon}
        if not lexicon:
            cause = f"the lexicon has no word of the language model, such as {some(lm.words, 3)}"
            raise UserError(cause, "Give a lexicon of 'word token token ...' lines for these words")
        check_phones(tokens, lexicon)
    elif recase is not None:
        tokens = recased(tokens, recase)
    return Decoder.for_ctc(tokens, lm, search, lexicon=lexicon, frame_seconds=frame_seconds)


def vocabulary_without_lm(tokens: CtcTokens, lexicon: PhoneLexicon | None) -> LanguageModel:
    """A lexicon's words. Or else each token by itself, so that the search spells with all of them, signs too."""
    from asrkit.lm.store import without_probabilities

    words = lexicon or dict.fromkeys(filter(tokens.can_spell, map(str.strip, tokens.column_texts())))
    return without_probabilities(list(words))


def decoder_without_lm(
    tokens: CtcTokens, search: SearchSettings | None, *, lexicon: PhoneLexicon | None, frame_seconds: float
) -> BestPath | Decoder:
    """Phones give words only through a search among those of the lexicon."""
    from asrkit.search.best_path import BestPath

    if lexicon is None:
        return BestPath(tokens, frame_seconds)
    words = vocabulary_without_lm(tokens, lexicon)
    return build_decoder(tokens, words, search, lexicon=lexicon, recase=None, frame_seconds=frame_seconds)


def check_phones(tokens: CtcTokens, lexicon: PhoneLexicon) -> None:
    known = set(tokens.tokens)
    pronunciations = [phones for variants in lexicon.values() for phones in variants]
    if not any(map(known.issuperset, pronunciations)):
        unknown = sorted({phone for phones in pronunciations for phone in phones} - known)
        cause = f"every pronunciation in the lexicon has phones that are no tokens: {some(unknown)}"
        raise UserError(cause, "Write it in the model's tokens and their letter case. A model of letters needs none")


def differ_in_case(tokens: CtcTokens, words: Sequence[str]) -> bool:
    """Whether letter case alone keeps the tokens from writing a noticeable share of the words."""
    sample = words[:: 1 + len(words) // _SAMPLE_WORDS]
    lowered = recased(tokens, str.lower)
    lost = [word for word in sample if not tokens.can_spell(word) and lowered.can_spell(word.lower())]
    return len(lost) > _NOTICEABLE * len(sample)
