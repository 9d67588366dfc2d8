"""Builds a Transformers network, and fills it with a model's weights.

The library only builds the network, and is never given the folder's path. `from_pretrained` is not used because:

- it unpickles a shard that the index of a safetensors model names, even with `use_safetensors=True`;
- it takes quantised weights for real ones, and leaves random those that it does not find;
- in Transformers 4.44 on torch 1.13, it does not find normalised weights that a newer torch has saved.
"""

from __future__ import annotations

import logging
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import torch
import transformers
from numpy.typing import NDArray
from safetensors.torch import load_file

from asrkit.acoustic.pretrained.folder import CONFIG, PREPROCESSOR, PretrainedModel, is_pickle
from asrkit.acoustic.pretrained.onednn import reroute_linear_layers
from asrkit.base.errors import UserError, some

try:
    from transformers.initialization import no_init_weights
except ImportError:  # before Transformers 5
    from transformers.modeling_utils import no_init_weights

_FILTER_BANK_HOP = 160  # samples, in the inputs of Whisper and wav2vec2-bert
# torch 2.1 renamed the two parts of a normalised weight, and a checkpoint may have either pair of names.
_WEIGHT_NORM_NAMES = {"parametrizations.weight.original0": "weight_g", "parametrizations.weight.original1": "weight_v"}
_ONLY_FOR_TRAINING = "masked_spec_embed"
# Settings that name code to be fetched or imported.
_IGNORED_SETTINGS = ("_", "auto_map", "attn_implementation", "quantization_config")
_EXTRACTORS = {"whisper": "WhisperFeatureExtractor", "wav2vec2-bert": "SeamlessM4TFeatureExtractor"}
_log = logging.getLogger(__name__)

Weights = dict[str, torch.Tensor]


@dataclass(frozen=True)
class LoadedModel:
    network: torch.nn.Module
    extractor: Any  # Transformers' own, from samples to the network's inputs
    hop: int  # samples in a frame of the output
    device: str

    @property
    def sample_rate(self) -> int:
        return int(self.extractor.sampling_rate)

    def weights(self) -> list[torch.Tensor]:
        """In an order that is the same in every version of torch."""
        weights = _used_weights(self.network)
        return [weights[name] for name in sorted(weights, key=_common_name)]

    def inputs(self, waves: list[NDArray[np.float32]], **options: Any) -> Mapping[str, torch.Tensor]:
        inputs = self.extractor(waves, sampling_rate=self.sample_rate, return_tensors="pt", **options)
        return {name: tensor.to(self.device) for name, tensor in inputs.items()}


def load(
    model: PretrainedModel, weights: Weights, build: Callable[[Any], torch.nn.Module], device: str, **changes: Any
) -> LoadedModel:
    """`build` makes the network from the model's config, with the `changes`."""
    try:
        config = transformers.AutoConfig.for_model(**{**_plain(model.config()), **changes})
        with no_init_weights():
            network = build(config).float()
        extractor = _feature_extractor(model, config.model_type)
        hop = _samples_a_frame(config, extractor)
    except (UserError, MemoryError):
        raise
    except Exception as error:  # each version of the library has errors of its own
        cause = f"Transformers {transformers.__version__} cannot build this model ({str(error)[:200]})"
        raise UserError(cause, f"Check {CONFIG} and {PREPROCESSOR}", model.path) from None
    _fill(network, weights, model)
    reroute_linear_layers(network)
    return LoadedModel(network.to(device).eval(), extractor, hop, device)


def _plain(settings: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if not name.startswith(_IGNORED_SETTINGS)}


def _feature_extractor(model: PretrainedModel, model_type: str) -> Any:
    settings = model.preprocessor()
    if settings is None:
        _log.warning("%s has no %s, so the model is taken to want normalised 16 kHz audio", model.path, PREPROCESSOR)
    if model_type == "whisper":
        settings = {**(settings or {}), "feature_size": model.config()["num_mel_bins"]}
    return getattr(transformers, _EXTRACTORS.get(model_type, "Wav2Vec2FeatureExtractor"))(**_plain(settings or {}))


def _samples_a_frame(config: Any, extractor: Any) -> int:
    if config.model_type == "whisper":
        return 2 * _FILTER_BANK_HOP
    takes_filter_banks = config.model_type == "wav2vec2-bert"
    hop = _FILTER_BANK_HOP * extractor.stride if takes_filter_banks else math.prod(config.conv_stride)
    if getattr(config, "add_adapter", False):
        hop *= config.adapter_stride**config.num_adapter_layers
    return hop


def _common_name(name: str) -> str:
    for newer, older in _WEIGHT_NORM_NAMES.items():
        name = name.replace(newer, older)
    return name


def read_weights(model: PretrainedModel) -> Weights:
    weights = {}
    for file in model.weight_files():
        try:
            tensors = torch.load(file, map_location="cpu", weights_only=True) if is_pickle(file) else load_file(file)
            weights.update({_common_name(name): tensor for name, tensor in tensors.items()})
        except MemoryError:
            raise
        except Exception as error:  # each reader has errors of its own
            remedy = "Download them again; a clone without Git LFS has only pointers to them"
            raise UserError(f"the weights cannot be read ({str(error)[:100]})", remedy, file) from None
    return weights


def _used_weights(network: torch.nn.Module) -> Weights:
    return {name: tensor for name, tensor in network.state_dict().items() if not name.endswith(_ONLY_FOR_TRAINING)}


def _fill(network: torch.nn.Module, weights: Weights, model: PretrainedModel) -> None:
    fitting = {}
    unfit = []
    for name, needed in _used_weights(network).items():
        given = weights.get(_common_name(name))
        if given is None or given.shape != needed.shape or given.is_floating_point() != needed.is_floating_point():
            unfit.append(name)
        else:
            fitting[name] = given
    if unfit:
        cause = f"{len(unfit)} weights are missing or do not fit {CONFIG}: {some(unfit, 3)}"
        raise UserError(cause, "Give the files of one model, without quantisation", model.path)
    network.load_state_dict(fitting, strict=False)
