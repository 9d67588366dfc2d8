"""Which column is the blank, and which the word boundary.

Names alone mislead: `<pad>` is the blank of wav2vec2, but a fairseq model has both it and its blank `<s>`. A CTC
model's blank is the best token in more frames than any other, so the scores confirm a name or speak against it.

If the scores have one column more than there are tokens, and the last is the best most often, that is the blank, as in
NeMo. The word boundary is `|`, a space, <space> or <wb>; pieces that mark words need none.
"""

from __future__ import annotations

import logging
import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from asrkit.base.errors import UserError
from asrkit.formats.ctc.token_files import BOUNDARY_NAMES
from asrkit.recognition.ctc.matrices import width_error
from asrkit.recognition.ctc.settings import NO_BOUNDARY, ColumnSettings, how_to_set
from asrkit.search.ctc import CtcTokens

_BLANK_NAME = re.compile(r"[<\[](ctc_)?(blank|blk)[>\]]", re.IGNORECASE)
_OFTEN_THE_BLANK = re.compile(r"[<\[](pad|s|b|eps|epsilon)[>\]]|", re.IGNORECASE)
_SOMETIMES_THE_BLANK = ("_", "-", "ε")
_ADDED_BLANK = "<blank>"
_MARKED_PIECE = re.compile(r"▁.+|##[^#].*|.*[^@]@@|.+</w>")
# Shares of the frames in which a token is the best.
_USUAL_FOR_A_BLANK = 0.1
_HARDLY_EVER = 0.01
_USUAL_FOR_A_BOUNDARY = 0.02
# Fewer frames say nothing against a name.
_FEWEST_FRAMES = 30
_log = logging.getLogger(__name__)


class _Columns:
    """Each column's token, with the share of the frames in which it is the best."""

    def __init__(self, tokens: Sequence[str], wins: NDArray[np.int64]) -> None:
        self.tokens = tokens
        self.has_evidence = wins.sum() >= _FEWEST_FRAMES
        self.commonest = tokens[int(wins.argmax())]
        self.share = dict.fromkeys(tokens, 0.0)
        for token, won in zip(tokens, wins.tolist(), strict=True):
            self.share[token] += won / max(wins.sum(), 1)

    def describe(self, token: str) -> str:
        return f"'{token}' is the best token in {100 * self.share[token]:.0f} % of the frames"


def identify_columns(
    tokens: Sequence[str],
    wins: NDArray[np.int64],
    settings: ColumnSettings,
    *,
    has_lexicon: bool,
    declared_blank: str | None = None,
) -> CtcTokens:
    """`wins` counts the frames in which each column is the best. `declared_blank` is a model's own word on it."""
    blank = settings.blank
    if len(wins) > len(tokens):
        tokens = _with_added_blank(tokens, wins, blank)
        blank = _ADDED_BLANK
    columns = _Columns(tokens[: len(wins)], wins)
    if blank is None:
        blank = _find_blank(columns, declared_blank)
    else:
        _check_blank(columns, blank)
    boundary = settings.word_boundary
    if boundary is None:
        boundary = _find_boundary(columns, blank, has_lexicon)
    elif boundary == NO_BOUNDARY:
        boundary = None
    is_required = boundary is not None and not (has_lexicon or settings.optional_boundary)
    found = CtcTokens(tokens=tuple(columns.tokens), blank=blank, word_boundary=boundary, boundary_required=is_required)
    if settings.blank is None or settings.word_boundary is None:
        shown = NO_BOUNDARY if boundary is None else f"'{boundary}'"
        _log.info("blank: '%s' (column %d); word boundary: %s", blank, columns.tokens.index(blank), shown)
    return found


def _is_named_like_a_blank(token: str) -> bool:
    return bool(_BLANK_NAME.fullmatch(token) or _OFTEN_THE_BLANK.fullmatch(token))


def _with_added_blank(tokens: Sequence[str], wins: NDArray[np.int64], given: str | None) -> list[str]:
    """NeMo's list lacks its blank, the last column. A list that has lost some other token must not pass for one."""
    with_blank = {"first": [_ADDED_BLANK, *tokens], "last": [*tokens, _ADDED_BLANK]}
    mismatch = width_error(len(wins), tokens)
    if any(map(_BLANK_NAME.fullmatch, tokens)):
        raise mismatch
    if given in with_blank:
        return with_blank[given]
    if given not in tokens:
        if wins.argmax() == len(tokens) and not _is_named_like_a_blank(tokens[-1]):
            return with_blank["last"]
        if wins.argmax() == 0 and not (_is_named_like_a_blank(tokens[0]) or tokens[0] in _SOMETIMES_THE_BLANK):
            cause = f"{mismatch.cause}, and the first column looks like a blank that they lack"
            raise UserError(cause, f"If it is, give {how_to_set('blank', 'first')}")
    remedy = f"{mismatch.remedy}. If only the blank is missing, give --blank first or {how_to_set('blank', 'last')}"
    raise UserError(mismatch.cause, remedy)


def _find_blank(columns: _Columns, declared: str | None) -> str:
    named = [token for token in columns.share if _is_named_like_a_blank(token)]
    if columns.commonest in (*named, *_SOMETIMES_THE_BLANK):
        return columns.commonest
    # In quick speech, or where pauses are filled with the boundary, the blank may come second.
    frequent = [token for token in named if columns.share[token] >= _USUAL_FOR_A_BLANK]
    if len(frequent) == 1:
        return frequent[0]
    certain = list(filter(_BLANK_NAME.fullmatch, named)) or named
    if len(certain) == 1 and not columns.has_evidence:
        return certain[0]
    if declared is not None:
        _check_blank(columns, declared)
        return declared
    cause = f"the blank is in doubt: {columns.describe(columns.commonest)}, but is not named like one"
    if certain:
        cause += f", and {columns.describe(certain[0])}"
    remedy = (
        f"Check that the tokens are this model's, and name its blank, as in {how_to_set('blank', columns.commonest)}"
    )
    raise UserError(cause, remedy)


def _check_blank(columns: _Columns, blank: str) -> None:
    commonest = columns.commonest
    if blank not in columns.share:
        remedy = f"{columns.describe(commonest)}; if that is the blank, give {how_to_set('blank', commonest)}"
        raise UserError(f"the blank '{blank}' is not among the tokens", remedy)
    if not columns.has_evidence or blank == commonest or columns.share[blank] >= _USUAL_FOR_A_BLANK:
        return
    cause = f"'{blank}' does not look like the blank: {columns.describe(blank)}, and {columns.describe(commonest)}"
    if columns.share[blank] < _HARDLY_EVER and _is_named_like_a_blank(commonest):
        raise UserError(cause, f"Give {how_to_set('blank', commonest)}")
    _log.warning("%s. Check the blank and the order of the tokens.", cause)


def _find_boundary(columns: _Columns, blank: str, has_lexicon: bool) -> str | None:
    others = [token for token in columns.share if token != blank]
    if any(map(_MARKED_PIECE.fullmatch, others)):
        return None
    named = [token for token in others if token.lower() in BOUNDARY_NAMES]
    if len(named) > 1 and not any(columns.share[token] for token in named):
        cause = f"the word boundary is in doubt: these scores use neither '{named[0]}' nor '{named[-1]}'"
        raise UserError(cause, f"Name it, as in {how_to_set('word_boundary', named[-1])}")
    if named:
        return max(named, key=columns.share.__getitem__)
    signs = [token for token in others if not token.isalnum() and token != "'"]
    likeliest = max(signs, key=columns.share.__getitem__, default=None)
    # Phones are written with all kinds of signs.
    if has_lexicon or likeliest is None or columns.share[likeliest] < _USUAL_FOR_A_BOUNDARY:
        return None
    cause = f"the word boundary is in doubt: {columns.describe(likeliest)}, but is not named like one"
    raise UserError(cause, f"Give {how_to_set('word_boundary', likeliest)}, or '{NO_BOUNDARY}' if the model has none")
