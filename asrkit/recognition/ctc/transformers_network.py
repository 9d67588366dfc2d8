"""Scores audio with a Transformers CTC model."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
import torch
import transformers
from numpy.typing import NDArray

from asrkit.acoustic.pretrained.folder import PretrainedModel
from asrkit.acoustic.pretrained.loading import load, read_weights
from asrkit.base.errors import UserError
from asrkit.base.samples import mono, resample
from asrkit.recognition.ctc.matrices import Matrix, log_posteriors
from asrkit.recognition.ctc.utterances import utterances
from asrkit.recognition.recording import Recording

_SHORTEST_SECONDS = 0.2  # the convolutions need some samples


class TransformersNetwork:
    def __init__(self, model: PretrainedModel, device: str) -> None:
        weights = read_weights(model)
        if "lm_head.weight" not in weights:
            cause = "the model has no CTC output layer, so it was pretrained but not fine-tuned"
            raise UserError(cause, "Give a model that was fine-tuned for recognition", model.path)
        # An adapter brings its own output layer.
        self.width = len(weights["lm_head.weight"])
        build = partial(transformers.AutoModelForCTC.from_config, trust_remote_code=False)
        self._loaded = load(model, weights, build, device, vocab_size=self.width)
        self.frame_seconds = self._loaded.hop / self._loaded.sample_rate

    def score(self, samples: NDArray[Any], sample_rate: int) -> Matrix:
        """[frame, token] log posteriors, for samples from -1 to 1, as [sample] or [channel, sample]."""
        own_rate = self._loaded.sample_rate
        wave = resample(mono(samples), sample_rate, own_rate)
        hop = self._loaded.hop
        *pieces, last = utterances(Recording.in_memory(wave, own_rate).reader(), own_rate, hop)
        parts = [_with_length(self._score_whole(piece), len(piece) // hop) for piece in pieces]
        return np.concatenate([*parts, self._score_whole(last)])

    @torch.no_grad()
    def _score_whole(self, wave: NDArray[np.float32]) -> Matrix:
        missing = max(round(_SHORTEST_SECONDS * self._loaded.sample_rate) - len(wave), 0)
        inputs = self._loaded.inputs([np.pad(wave, (0, missing))])
        logits = self._loaded.network(**inputs, return_dict=True).logits[0]
        return log_posteriors(logits.cpu().numpy(), "the model")


def _with_length(scores: Matrix, frames: int) -> Matrix:
    """The convolutions lose a frame at the end of each piece, and later times would drift."""
    return np.pad(scores[:frames], ((0, max(frames - len(scores), 0)), (0, 0)), "edge")
