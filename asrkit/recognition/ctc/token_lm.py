"""Recognises a language model whose units are a CTC model's tokens. The search would take each for a word."""

from __future__ import annotations

import logging
from collections.abc import Sequence

from asrkit.base.errors import UserError, some
from asrkit.formats.ctc.token_files import BOUNDARY_NAMES
from asrkit.search.ctc import CtcTokens, is_marked

_NEARLY_ALL = 0.9
# NeMo trains its n-grams on text in which piece number n is the character with the code n + 100.
_NEMO_OFFSET = 100
_REMEDY = "Train a model of words on its text, with `asrkit lm train`, or decode without one"
_log = logging.getLogger(__name__)


def check_is_over_words(tokens: CtcTokens, words: Sequence[str]) -> None:
    if not words or len(words) > 2 * len(tokens.tokens):
        return
    names = {name.lower() for name in (*tokens.tokens, *BOUNDARY_NAMES)}
    if sum(word.lower() in names for word in words) >= _NEARLY_ALL * len(words):
        cause = f"the language model is over the CTC model's tokens, such as {some(words[-3:])}, and not over words"
        if any(word.lower() in BOUNDARY_NAMES or word == tokens.word_boundary or is_marked(word) for word in words):
            raise UserError(cause, _REMEDY)
        # Words may well be single tokens, as in Chinese or where names are spelled out.
        _log.warning("%s. Unless each token is a word: %s.", cause, _REMEDY[0].lower() + _REMEDY[1:])
    elif any(map(is_marked, tokens.tokens)) and all(_is_nemo_code(word, len(tokens.tokens)) for word in words):
        raise UserError("the language model is over word pieces, coded as NeMo does it, and not over words", _REMEDY)


def _is_nemo_code(word: str, pieces: int) -> bool:
    return len(word) == 1 and 0 <= ord(word) - _NEMO_OFFSET < pieces
