"""The acoustic model that aligns: an experiment's, or a CTC model as Transformers saves it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from asrkit.acoustic.pretrained.windows import WINDOW_SECONDS
from asrkit.acoustic.settings import AdaptationSettings
from asrkit.acoustic.units.inventory import load_units
from asrkit.alignment.acoustics import Acoustics, CtcAcoustics, HmmAcoustics
from asrkit.alignment.scores import Scores, blocks
from asrkit.base.digests import Digests, json_digest
from asrkit.base.errors import UserError
from asrkit.formats.ctc.token_files import TOKEN_FILE_NAMES, read_tokens, token_file_in
from asrkit.recognition import experiment_file
from asrkit.recognition.ctc.blank_and_boundary import identify_columns
from asrkit.recognition.ctc.hub_files import is_on_hub
from asrkit.recognition.ctc.matrices import fitting_widths, width_error
from asrkit.recognition.ctc.model import CtcModel
from asrkit.recognition.ctc.settings import USUAL_FRAME_SECONDS, CtcSettings
from asrkit.recognition.ctc.transformers_folder import VOCABULARY, TransformersFolder
from asrkit.recognition.recognizer import choose_system, load_model
from asrkit.search.ctc import CtcTokens
from asrkit.search.settings import FRAME_SECONDS

if TYPE_CHECKING:
    from asrkit.acoustic.model import AcousticModel
    from asrkit.recognition.ctc.transformers_network import TransformersNetwork

# The network cuts a window into utterances itself.
_CTC_WINDOW_SECONDS = 120.0


class Model(ABC):
    """Its network is loaded only for audio, so stored scores need no torch."""

    language: str | None = None
    frame_seconds: float
    window_seconds: float

    @property
    @abstractmethod
    def network(self) -> AcousticModel | TransformersNetwork: ...

    @abstractmethod
    def acoustics(self, words: Sequence[str], scores: Scores) -> Acoustics: ...

    @abstractmethod
    def digest(self) -> str:
        """Changes with the model."""


class _Experiment(Model):
    def __init__(self, root: Path, system: str | None, device: str) -> None:
        settings = experiment_file.read_settings(root)
        self.language = settings["language"]
        self._folder = root / choose_system(root, list(settings["systems"]), system)[1].acoustic
        self._device = device
        self._adaptation = AdaptationSettings(**settings.get("adaptation", {}))
        self._ctc = CtcModel.read(self._folder) if CtcModel.is_in(self._folder) else None
        self.frame_seconds = self._ctc.frame_seconds if self._ctc else FRAME_SECONDS
        self.window_seconds = _CTC_WINDOW_SECONDS if self._ctc else WINDOW_SECONDS
        experiment_file.warn_of_synthetic_speech(root, settings)

    @cached_property
    def network(self) -> AcousticModel | TransformersNetwork:
        return load_model(self._folder, self._device, self._adaptation)

    def acoustics(self, words: Sequence[str], scores: Scores) -> Acoustics:
        if self._ctc:
            acoustics: Acoustics = CtcAcoustics(self._ctc.tokens, self._ctc.lexicon, words)
            outputs = len(self._ctc.tokens.tokens)
        else:
            units = load_units(self._folder)
            acoustics, outputs = HmmAcoustics(units, words), units.outputs.size
        if (width := scores[0:1].shape[1]) != outputs:
            cause = f"the scores have {width:,} columns, and this model has {outputs:,} outputs"
            raise UserError(cause, "Give this model's scores, as [frames, outputs]", self._folder)
        return acoustics

    def digest(self) -> str:
        return Digests().of(self._folder)


class _Published(Model):
    """Or only its token file, for stored scores."""

    def __init__(self, name: str, settings: CtcSettings, device: str) -> None:
        self._settings = settings
        self._device = device
        self._transformers = TransformersFolder(
            path=name, vocab_language=settings.vocab_language, allow_pickle=settings.allow_pickle
        )
        token_file = token_file_in(self._transformers.folder, "Give a model that was fine-tuned for recognition")
        self._listed = read_tokens(token_file, None, settings.vocab_language)
        self._tokens: CtcTokens | None = None
        self.frame_seconds = settings.frame_seconds or USUAL_FRAME_SECONDS
        self.window_seconds = _CTC_WINDOW_SECONDS

    @cached_property
    def network(self) -> TransformersNetwork:
        network = self._transformers.load(self._device)
        self.frame_seconds = network.frame_seconds
        return network

    def acoustics(self, words: Sequence[str], scores: Scores) -> Acoustics:
        width = scores[0:1].shape[1]
        if width not in fitting_widths(self._listed):
            raise width_error(width, self._listed)
        if self._tokens is None or len(self._tokens.tokens) != width:
            wins = np.sum([np.bincount(block.argmax(axis=1), minlength=width) for _, block in blocks(scores)], axis=0)
            self._tokens = identify_columns(self._listed, wins, self._settings, has_lexicon=False)
        return CtcAcoustics(self._tokens, None, words)

    def digest(self) -> str:
        return json_digest([*map(Digests().of, self._transformers.files()), self._listed, self._settings.blank])


def open_model(name: str, system: str | None, ctc: CtcSettings, device: str) -> Model:
    folder = Path(name)
    if is_on_hub(name) or any((folder / file).is_file() for file in TOKEN_FILE_NAMES):
        return _Published(name, ctc, device)
    if not (folder / experiment_file.FILE_NAME).is_file():
        remedy = (
            f"Give an experiment's folder, a CTC model's folder with {VOCABULARY}, or a name on the Hugging Face hub"
        )
        raise UserError("no experiment or model here", remedy, folder)
    if ctc != CtcSettings():
        raise UserError("an experiment knows its own model", "Leave out the settings of a CTC model", folder)
    return _Experiment(folder, system, device)
