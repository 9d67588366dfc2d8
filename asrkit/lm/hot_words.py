"""Hot words (contextual biasing): words that a user expects, such as names, and that the search should favour.

A hot word that the model lacks joins the class <unk>. Each is raised to a least unigram probability, and gains a boost
besides, in every context alike. Common words are left alone, so that a phrase does not spread its "of" and "the".
"""

from __future__ import annotations

import logging
import os
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from asrkit.base import textio
from asrkit.base.errors import UserError, some
from asrkit.lm.automaton import LanguageModel
from asrkit.lm.mismatch import letter_case
from asrkit.lm.settings import DEFAULT_HOT_WORD_BOOST
from asrkit.lm.special_tokens import UNKNOWN_TOKEN, is_word

MAX_BOOST = 100.0
_MAX_FILE_BYTES = 1 << 24
_LEAST_LOGP = float(np.log(1e-4))
_COMMON_LOGP = float(np.log(1e-3))
_WORD = re.compile(r"[^\s,;]+")
_EDGE_PUNCTUATION = '.:!?"„“”»«()'
_RECASE: dict[str, Callable[[str], str]] = {"lower": str.lower, "upper": str.upper, "mixed": str}
_log = logging.getLogger(__name__)


class HotWords:
    def __init__(
        self, source: textio.Source | Iterable[str], boost: float = DEFAULT_HOT_WORD_BOOST, encoding: str | None = None
    ) -> None:
        """From a file or from strings, of words or phrases."""
        if not 0 <= boost <= MAX_BOOST:
            raise UserError(f"the hot words' boost is {boost:g}", f"Give 0 to {MAX_BOOST:g}")
        self.boost = boost
        if isinstance(source, str | os.PathLike):
            text = textio.read_text(source, encoding, _MAX_FILE_BYTES)
        else:
            text = unicodedata.normalize("NFC", "\n".join(source))
        found = (word.strip(_EDGE_PUNCTUATION) for word in _WORD.findall(text))
        self.words = list(dict.fromkeys(word for word in found if word and is_word(word)))
        if not self.words:
            _log.warning("the list of hot words is empty")

    def added_to(
        self, lm: LanguageModel, lm_weight: float, recase: Callable[[str], str] | None = None
    ) -> LanguageModel:
        """For a search with this LM weight. Hot words take the model's case, unless `recase` gives both one."""
        if not lm.has_unknown_token:
            raise UserError("a grammar has no place for hot words", "Write them into the grammar, or use an n-gram")
        known = lm.words if recase is None else list(map(recase, lm.words))
        recase = recase or _RECASE[letter_case(known)]
        wanted = dict.fromkeys(map(recase, self.words))
        new = sorted(wanted.keys() - known)
        words = known + new
        word_token = np.append(lm.word_token, np.full(len(new), UNKNOWN_TOKEN, np.int32))
        member_logp = np.append(lm.word_member_logp, np.zeros(len(new), np.float32))
        # The automaton's first arcs are the unigrams, in the order of the tokens.
        unigram = lm.automaton.arc_logp[word_token] + member_logp
        is_hot = np.fromiter(map(wanted.__contains__, words), bool, len(words))
        # A model without probabilities gives every word 0, and so knows of no common ones.
        is_hot[: len(known)] &= (unigram[: len(known)] < _COMMON_LOGP) | (unigram[: len(known)] == 0)
        rise = np.maximum(_LEAST_LOGP - unigram, 0)
        # <unk> may be far likelier than any one word that it stands for.
        rise[len(known) :] = _LEAST_LOGP - unigram[len(known) :]
        bonus = np.where(is_hot, rise + self.boost / lm_weight, 0)
        _log.info("%d hot words, of which %d are new to the search: %s", len(wanted), len(new), some(new) or "none")
        return replace(
            lm,
            words=words,
            word_token=word_token,
            word_member_logp=member_logp,
            word_bonus=bonus.astype(np.float32),
            hot_word_boost=self.boost,
        )
