"""The hidden states of a frozen, pretrained encoder: Whisper, or one of the wav2vec2 family.

They are averaged to the acoustic network's frame rate, which saves a third of the disk. Whisper was trained on windows
of 30 seconds, and hears a short utterance better among others, so utterances are encoded in passages.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from asrkit.acoustic.features.kinds import Array, FeatureExtractor, FeatureFormat, FeatureKind, Passage
from asrkit.acoustic.pretrained import hub
from asrkit.acoustic.pretrained.folder import WAV2VEC2_FAMILY, PretrainedModel
from asrkit.acoustic.settings import FeatureSettings
from asrkit.base.errors import UserError
from asrkit.base.samples import resample
from asrkit.search.settings import FRAME_SECONDS
from asrkit.stack import require_library

# Higher layers keep less of the sounds, and more of what their model was trained to predict.
_USUAL_SHARE_OF_LAYERS = 2 / 3
# For estimates, until a model has been downloaded.
_USUAL_SIZE = 768
_USUAL_WEIGHT_BYTES = 1e9


class EncoderModel(PretrainedModel):
    section = "features"
    model_types = ("whisper", *WAV2VEC2_FAMILY)


class Kind(FeatureKind):
    runs_on_device = True

    def _model(self, revision: str | None = None) -> EncoderModel:
        name = str(self.settings.model)
        path = hub.at_revision(name, revision) if revision else name
        return EncoderModel(path=path, allow_pickle=self.settings.allow_pickle)

    def expected_format(self) -> FeatureFormat:
        model = self._model()
        size = _size(model.config()) if model.local_folder() else _USUAL_SIZE
        return FeatureFormat(self.settings, FRAME_SECONDS, size)

    def extractor(self, device: str, recorded: FeatureFormat | None = None) -> FeatureExtractor:
        model = self._model(recorded.origin.get("revision") if recorded else None)
        extractor = _Extractor(self.settings, model, device)
        if recorded and extractor.format.origin["sha256"] != recorded.origin["sha256"]:
            cause = "this is not the encoder that the acoustic model was trained with: its weights or settings differ"
            raise UserError(cause, "Put that one back, or run the recipe again from stage 1", model.path)
        return extractor

    def passage_seconds(self) -> float:
        return self.settings.window_seconds

    def files(self) -> list[Path]:
        model = self._model()
        _layer(self.settings, model)  # refuses a wrong one before any job is started
        return model.files()

    def memory_bytes(self) -> float:
        model = self._model()
        if model.local_folder() is None:
            return _USUAL_WEIGHT_BYTES
        return sum(file.stat().st_size for file in model.weight_files())


def _size(config: dict[str, Any]) -> int:
    return config.get("d_model") or config.get("hidden_size", _USUAL_SIZE)


def _layer(settings: FeatureSettings, model: EncoderModel) -> int:
    config = model.config()
    layers = config.get("encoder_layers") or config.get("num_hidden_layers")
    if not isinstance(layers, int) or layers < 1:
        raise UserError("the config gives no number of layers", "Give the whole, unchanged model", model.path)
    if settings.layer is None:
        return round(_USUAL_SHARE_OF_LAYERS * layers)
    if settings.layer > layers:
        cause = f"features.layer is {settings.layer}, but this encoder has {layers} layers"
        raise UserError(cause, f"Set it to at most {layers}, or to null", model.path)
    return settings.layer


def _standardized(states: Array) -> Array:
    """Layer normalisation, as the encoder's next layer would apply it. A few states are far larger than the rest."""
    centered = states - states.mean(axis=1, keepdims=True)
    return centered / np.sqrt(centered.var(axis=1, keepdims=True) + 1e-5)


class _Extractor:
    def __init__(self, settings: FeatureSettings, model: EncoderModel, device: str) -> None:
        require_library("transformers")
        from asrkit.acoustic.pretrained.encoders import load_encoder

        self._encoder = load_encoder(model, _layer(settings, model), device)
        self._shift = round(FRAME_SECONDS * self._encoder.loaded.sample_rate)
        origin = {"sha256": self._encoder.digest()}
        if model.is_from_hub:
            origin["revision"] = model.folder.name  # the cache names its folders by commit
        self.format = FeatureFormat(settings, FRAME_SECONDS, _size(model.config()), origin)

    def extract_passages(self, passages: Sequence[Passage]) -> list[Array]:
        rates = (self.format.settings.sample_rate, self._encoder.loaded.sample_rate)
        passages = [[resample(wave, *rates) for wave in passage] for passage in passages]
        all_states = self._encoder.hidden_states([np.concatenate(passage) for passage in passages])
        features = []
        for passage, states in zip(passages, all_states, strict=True):
            states = _standardized(states)
            start = 0
            for wave in passage:
                features.append(self._averaged(states, start, len(wave)))
                start += len(wave)
        return features

    def _averaged(self, states: Array, start: int, samples: int) -> Array:
        """One utterance's frames. Each is the mean of the states that it overlaps, weighted by the overlap."""
        hop = self._encoder.loaded.hop
        frames = max(1, (samples + self._shift // 2) // self._shift)  # as Lhotse counts them
        step = math.gcd(hop, self._shift)
        times = start + step // 2 + np.arange(0, frames * self._shift, step)
        rows = np.minimum(times // hop, len(states) - 1)
        return states[rows.reshape(frames, -1)].mean(axis=1)
