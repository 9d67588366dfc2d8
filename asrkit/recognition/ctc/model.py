"""`ctc.json`: what an experiment keeps of an outside CTC model, in the place of a trained acoustic model."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from asrkit.base.errors import UserError
from asrkit.base.settings import Settings
from asrkit.base.storage import read_json, write_json
from asrkit.recognition.ctc.letter_case import build_decoder, decoder_without_lm, recased
from asrkit.recognition.ctc.token_lm import check_is_over_words
from asrkit.recognition.ctc.transformers_folder import TransformersFolder
from asrkit.search.ctc import CtcTokens
from asrkit.search.settings import SearchSettings

if TYPE_CHECKING:
    from asrkit.lm.automaton import LanguageModel
    from asrkit.recognition.ctc.transformers_network import TransformersNetwork
    from asrkit.search.best_path import BestPath
    from asrkit.search.decoder import Decoder

_FILE_NAME = "ctc.json"
_FORMAT = ("CTC model", 1)


class CtcModel(Settings):
    """An experiment's transcripts are in lower case, so words and letters are matched in that."""

    tokens: CtcTokens
    frame_seconds: float
    lexicon: dict[str, list[tuple[str, ...]]] | None
    transformers: TransformersFolder | None  # None for stored scores

    @staticmethod
    def is_in(folder: Path) -> bool:
        return (folder / _FILE_NAME).is_file()

    @classmethod
    def read(cls, folder: Path) -> CtcModel:
        return cls(**read_json(folder / _FILE_NAME, *_FORMAT)["model"])

    def write(self, folder: Path) -> None:
        write_json(folder / _FILE_NAME, *_FORMAT, {"model": self.model_dump(mode="json")})

    def can_write(self) -> Callable[[str], bool]:
        """A test of whether a word in lower case can be recognised."""
        if self.lexicon is None:
            return recased(self.tokens, str.lower).can_spell
        known = set(self.tokens.tokens)
        return {word for word, variants in self.lexicon.items() if any(map(known.issuperset, variants))}.__contains__

    def decoder(self, lm: LanguageModel, search: SearchSettings) -> Decoder:
        if self.lexicon is None and lm.has_unknown_token:
            check_is_over_words(self.tokens, lm.words)
        return build_decoder(
            self.tokens, lm, search, lexicon=self.lexicon, recase=str.lower, frame_seconds=self.frame_seconds
        )

    def decoder_without_lm(self) -> BestPath | Decoder:
        return decoder_without_lm(self.tokens, None, lexicon=self.lexicon, frame_seconds=self.frame_seconds)

    def network(self, device: str) -> TransformersNetwork:
        if self.transformers is None:
            cause = "this experiment was made from stored scores, and needs a model to score new audio"
            remedy = "Run its recipe with ctc.model, or score the audio with your model and use `asrkit decode`"
            raise UserError(cause, remedy)
        return self.transformers.load(device)
