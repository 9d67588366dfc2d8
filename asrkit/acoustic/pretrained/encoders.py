"""A frozen encoder, built and run only up to the layer whose hidden states are wanted."""

from __future__ import annotations

import hashlib
import json
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
import transformers
from numpy.typing import NDArray
from torch.nn import functional

from asrkit.acoustic.pretrained import onednn
from asrkit.acoustic.pretrained.folder import PretrainedModel
from asrkit.acoustic.pretrained.loading import LoadedModel, Weights, load, read_weights
from asrkit.acoustic.pretrained.windows import windows

# A GPU takes this much audio at once. A CPU gains nothing from batches.
_BATCH_SECONDS = 240
# These change the hidden states, and leave the weights' shapes alone.
_DECIDING_CONFIG = ("model_type", "do_stable_layer_norm", "num_attention_heads", "encoder_attention_heads")

Array = NDArray[np.float32]


class Encoder(ABC):
    def __init__(self, model: PretrainedModel, layer: int, device: str) -> None:
        self._config = model.config()
        self.loaded = self._load(model, read_weights(model), layer, device)

    @abstractmethod
    def _load(self, model: PretrainedModel, weights: Weights, layer: int, device: str) -> LoadedModel: ...

    @abstractmethod
    def _run(self, batch: list[Array]) -> torch.Tensor:
        """[wave, frame, channel], for waves of one length."""

    def digest(self) -> str:
        """Of all that decides the hidden states. It stays the same when a model is saved again or moved."""
        settings = [self._config.get(key) or None for key in _DECIDING_CONFIG]
        settings += [self.loaded.sample_rate, bool(getattr(self.loaded.extractor, "do_normalize", False))]
        digest = hashlib.sha256(json.dumps(settings).encode())
        for tensor in self.loaded.weights():
            digest.update(tensor.cpu().contiguous().numpy().data)
        return digest.hexdigest()

    def hidden_states(self, waves: Sequence[Array]) -> list[Array]:
        """[frame, channel] for each wave, of any length."""
        windows_by_wave = [windows(len(wave), self.loaded.sample_rate, self.loaded.hop) for wave in waves]
        pieces = [wave[window.samples] for wave, own in zip(waves, windows_by_wave, strict=True) for window in own]
        states = iter(self._in_batches(pieces))
        return [np.concatenate([next(states)[window.kept_frames] for window in own]) for own in windows_by_wave]

    @torch.no_grad()
    def _in_batches(self, waves: list[Array]) -> list[Array]:
        """Each wave is filled up to whole seconds and batched only with its equals, so no batch changes its states."""
        rate = self.loaded.sample_rate
        by_seconds = defaultdict(list)
        for index, wave in enumerate(waves):
            by_seconds[max(1, -(-len(wave) // rate))].append(index)
        states: dict[int, Array] = {}
        for seconds, indexes in by_seconds.items():
            size = 1 if self.loaded.device == "cpu" else _BATCH_SECONDS // seconds
            for first in range(0, len(indexes), size):
                batch = indexes[first : first + size]
                padded = [np.pad(waves[index], (0, seconds * rate - len(waves[index]))) for index in batch]
                states.update(zip(batch, self._run(padded).cpu().numpy(), strict=True))
        return [states[index] for index in range(len(waves))]


def _under(prefixes: Sequence[str], weights: Weights) -> Weights:
    """The weights of one part of a model. A checkpoint's names start with whatever surrounded that part."""
    for prefix in prefixes:
        if part := {name.removeprefix(prefix): tensor for name, tensor in weights.items() if name.startswith(prefix)}:
            return part
    return weights


class WhisperEncoder(Encoder):
    """Transformers' own forward pass takes nothing shorter than 30 seconds, so its layers are called from here."""

    def _load(self, model: PretrainedModel, weights: Weights, layer: int, device: str) -> LoadedModel:
        from transformers.models.whisper import modeling_whisper

        own = _under(["model.encoder.", "encoder."], weights)
        # The published configs have both names, and in Transformers 5 the second one wins.
        return load(model, own, modeling_whisper.WhisperEncoder, device, encoder_layers=layer, num_hidden_layers=layer)

    def _run(self, batch: list[Array]) -> torch.Tensor:
        network = self.loaded.network
        log_mel = self.loaded.inputs(batch, padding="longest")["input_features"]
        hidden = functional.gelu(network.conv2(functional.gelu(network.conv1(log_mel)))).mT.contiguous()
        hidden = hidden + network.embed_positions.weight[: hidden.shape[1]]
        for layer in network.layers:
            hidden = hidden + _self_attention(layer.self_attn, layer.self_attn_layer_norm(hidden))
            hidden = hidden + layer.fc2(layer.activation_fn(layer.fc1(layer.final_layer_norm(hidden))))
        return hidden


def _self_attention(block: Any, hidden: torch.Tensor) -> torch.Tensor:
    projections = (block.q_proj, block.k_proj, block.v_proj)
    by_head = [project(hidden).unflatten(2, (block.num_heads, -1)).transpose(1, 2) for project in projections]
    return block.out_proj(onednn.attention(*by_head).transpose(1, 2).flatten(2))


class Wav2Vec2Encoder(Encoder):
    def _load(self, model: PretrainedModel, weights: Weights, layer: int, device: str) -> LoadedModel:
        def build(config: Any) -> torch.nn.Module:
            return transformers.AutoModel.from_config(config, trust_remote_code=False)

        model_type = self._config["model_type"]
        own = _under([f"{model_type.replace('-', '_')}."], weights)
        return load(model, own, build, device, num_hidden_layers=layer, add_adapter=False)

    def _run(self, batch: list[Array]) -> torch.Tensor:
        # Some of these networks normalise their last layer's output, and here that is a layer in the middle.
        outputs: list[Any] = []
        last_layer = self.loaded.network.encoder.layers[-1]
        hook = last_layer.register_forward_hook(lambda module, inputs, output: outputs.append(output))
        try:
            self.loaded.network(**self.loaded.inputs(batch))
        finally:
            hook.remove()
        return outputs[0][0] if isinstance(outputs[0], tuple) else outputs[0]


def load_encoder(model: PretrainedModel, layer: int, device: str) -> Encoder:
    family = WhisperEncoder if model.config()["model_type"] == "whisper" else Wav2Vec2Encoder
    return family(model, layer, device)
