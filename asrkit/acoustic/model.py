"""A trained acoustic model: its folder, and its scores for features or raw samples.

The folder holds no pickle, and no path but that of an encoder that was given as a folder:

    model.json              feature and network settings, normalisation statistics, and which encoder is needed
    units.json              unit names, their outputs, and pronunciations; readable without torch
    weights.safetensors     the network, with a checksum. An ensemble's others are weights-2.safetensors and so on
    curves.json             training and dev loss by epoch, and the skipped utterances
"""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray

from asrkit.acoustic.adaptation import Adapter
from asrkit.acoustic.features.kinds import FeatureExtractor, FeatureFormat, kind_of
from asrkit.acoustic.features.normalization import FeatureNormalizer, Moments
from asrkit.acoustic.features.resampling import resampled
from asrkit.acoustic.networks.network import AcousticNetwork
from asrkit.acoustic.settings import AdaptationSettings, FeatureSettings, NetworkSettings
from asrkit.acoustic.training.checkpoints import read_tensors, write_tensors
from asrkit.acoustic.units.inventory import Units, load_units
from asrkit.base.errors import UserError
from asrkit.base.storage import read_json, write_json
from asrkit.stack import require_device

_KIND = "acoustic model"
# A model is written in the oldest version that holds it, so that older releases refuse only what they cannot use.
_SINGLE_VERSION = 1
_ENSEMBLE_VERSION = 2
_ENCODER_VERSION = 3
_DESCRIPTION_FILE = "model.json"
# Long input is scored in windows of output frames, with a margin wider than any TDNN sees.
_WINDOW = 1500
_MARGIN = 180


@dataclass
class AcousticModel:
    features: FeatureFormat
    normalizer: FeatureNormalizer
    units: Units
    network_settings: NetworkSettings
    networks: list[AcousticNetwork]  # several of them are an ensemble
    adaptation: AdaptationSettings = field(default_factory=AdaptationSettings)  # the recipe's, and not stored here

    def add_untrained_network(self) -> AcousticNetwork:
        network = AcousticNetwork(self.network_settings, self.features, self.units.outputs.size)
        self.networks.append(network)
        return network

    @classmethod
    def load(cls, folder: Path, device: str = "cpu", adaptation: AdaptationSettings | None = None) -> AcousticModel:
        require_device(device)
        folder = Path(folder)
        stored = read_json(folder / _DESCRIPTION_FILE, _KIND, _ENCODER_VERSION)
        try:
            model = cls(
                features=FeatureFormat.from_stored(FeatureSettings(**stored["features"]), stored),
                normalizer=FeatureNormalizer(**stored["normalization"]),
                units=load_units(folder),
                network_settings=NetworkSettings(**stored["network"]),
                networks=[],
                adaptation=adaptation or AdaptationSettings(),
            )
            for member in range(max(1, stored.get("ensemble", 1))):
                weights, _ = read_tensors(_weights_file(folder, member))
                model.add_untrained_network().load_state_dict(weights)
        except (KeyError, TypeError, ValueError, RuntimeError) as error:
            raise UserError("the files of this model do not fit together", "Train it again", folder) from error
        for network in model.networks:
            network.to(device)
        return model

    def save(self, folder: Path) -> None:
        """The description goes last, so that a folder that has it is complete."""
        (folder / _DESCRIPTION_FILE).unlink(missing_ok=True)
        self.units.save(folder)
        for member, network in enumerate(self.networks):
            write_tensors(_weights_file(folder, member), network.state_dict())
        description: dict[str, Any] = {
            "features": self.features.settings.without_neutral(),
            "network": self.network_settings.without_neutral(),
            "normalization": asdict(self.normalizer),
        }
        version = _SINGLE_VERSION
        if len(self.networks) > 1:
            description["ensemble"] = len(self.networks)
            version = _ENSEMBLE_VERSION
        if further := self.features.beyond_settings():
            description |= further
            version = _ENCODER_VERSION
        write_json(folder / _DESCRIPTION_FILE, _KIND, version, description)

    @cached_property
    def extractor(self) -> FeatureExtractor:
        """Loaded at its first use, since stored features do without it."""
        device = str(self.networks[0].log_prior.device)
        return kind_of(self.features.settings).extractor(device, self.features)

    @cached_property
    def adapter(self) -> Adapter:
        """The first network chooses the warps for all."""
        first = self.networks[0]
        log_prior = first.log_prior.cpu().numpy()
        spectrum = kind_of(self.features.settings).spectrum()
        return Adapter(
            self.adaptation, spectrum, self.features.frame_seconds, partial(_network_scores, first), log_prior
        )

    def score(self, samples: NDArray[Any], sample_rate: int) -> NDArray[np.float32]:
        """[frame, output] for samples from -1 to 1, as [sample] or [channel, sample]."""
        (features,) = self.extractor.extract_passages([[resampled(samples, sample_rate, self.features.settings)]])
        mean, scale = self.normalizer.mean_and_scale(Moments.of(features))
        centered = features - mean
        warp = self.adapter.best_warp([(centered, scale)])
        return self.score_features(self.adapter.warped(centered, warp) * scale)

    def score_features(self, normalized: NDArray[np.float32]) -> NDArray[np.float32]:
        """An ensemble's score is the mean of its networks' logarithms, so each can veto an output."""
        return np.mean([_network_scores(network, normalized) for network in self.networks], axis=0)


def _weights_file(folder: Path, member: int) -> Path:
    return folder / (f"weights-{member + 1}.safetensors" if member else "weights.safetensors")


@torch.no_grad()
def _network_scores(network: AcousticNetwork, normalized: NDArray[np.float32]) -> NDArray[np.float32]:
    network.eval()
    subsampling = network.features.subsampling
    windows = []
    for start in range(0, network.features.output_frames(len(normalized)), _WINDOW):
        left_margin = min(start, _MARGIN)
        with_margins = normalized[(start - left_margin) * subsampling : (start + _WINDOW + _MARGIN) * subsampling]
        scores = network([with_margins])
        windows.append(scores[left_margin : left_margin + _WINDOW].cpu().numpy())
    return np.concatenate(windows)
