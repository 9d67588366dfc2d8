"""A model in one of KenLM's binary formats. Its n-grams may be hashed, so they can be asked for but not listed."""

from __future__ import annotations

import mmap
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from asrkit.base import textio
from asrkit.base.errors import UserError
from asrkit.lm.ngram.trie import LN_10
from asrkit.lm.special_tokens import MARKERS

# As pyctcdecode and Transformers name the list that they keep beside a binary.
WORD_LIST = "unigrams.txt"
_VOCABULARY_BYTES = 1 << 28


def is_kenlm_binary(path: textio.Source) -> bool:
    if not Path(path).is_file():
        return False
    with textio.open_bytes(path) as file:
        return file.read(32).startswith(b"mmap lm http")


class KenlmBinary:
    """A state is KenLM's own, and can be a key. Log probabilities are natural."""

    def __init__(self, path: textio.Source, encoding: str | None = None) -> None:
        try:
            import kenlm
        except ImportError:
            remedy = "Run `pip install ufal-kenlm`, or give the ARPA file"
            raise UserError("a KenLM binary needs the kenlm module", remedy, path) from None
        try:
            self.model = kenlm.Model(str(path))
        except OSError as error:
            cause = f"KenLM cannot load it ({' '.join(str(error.__cause__ or error).split())[-200:]})"
            raise UserError(cause, "Build the binary again, or give the ARPA file", path) from None
        self._path = Path(path)
        self._encoding = encoding
        self._new_state = kenlm.State

    @cached_property
    def tokens(self) -> list[str]:
        """The markers come first. There are no others if the binary was built without its words and has no list."""
        listed = self._own_tokens()
        word_list = self._path.with_name(WORD_LIST)
        if not listed and word_list.is_file():
            listed = [word for word in textio.read_text(word_list, self._encoding).split() if word in self.model]
        return list(dict.fromkeys([*MARKERS, *listed]))

    def _own_tokens(self) -> list[str]:
        """KenLM cannot list its vocabulary, but its binaries end with it: <unk> first, and a NUL after each token."""
        with self._path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            start = data.rfind(b"<unk>\0", max(len(data) - _VOCABULARY_BYTES, 0))
            return data[start:].decode(errors="replace").split("\0")[:-1] if start >= 0 else []

    def unigram_logps(self) -> NDArray[np.float32]:
        empty = self._new_state()
        self.model.NullContextWrite(empty)
        return np.array([self.advance(empty, token)[0] for token in self.tokens], np.float32)

    def start_state(self) -> Any:
        state = self._new_state()
        self.model.BeginSentenceWrite(state)
        return state

    def advance(self, state: Any, token: str) -> tuple[float, Any]:
        after = self._new_state()
        return LN_10 * self.model.BaseScore(state, token, after), after
