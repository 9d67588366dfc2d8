"""From normalised features to the scores of the HMM outputs, every 30 ms.

All networks use layer normalisation, never batch normalisation. So an utterance's scores do not depend on its batch,
and splitting a batch over processes or pieces leaves the gradient unchanged.
"""

from __future__ import annotations

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn
from torch.nn import functional

from asrkit.acoustic.features.kinds import FeatureFormat
from asrkit.acoustic.networks.conformer import Conformer
from asrkit.acoustic.networks.layers import TimeConvolution, common_length
from asrkit.acoustic.networks.tdnn import Tdnn
from asrkit.acoustic.settings import NetworkSettings

# An encoder takes a list of [frames, inputs] and returns all their frames, one after another, as [frames, width].
# It lays them out on the host, so that a batch costs one copy and the same few operations whatever its size.
_ENCODERS = {"tdnn": Tdnn, "tdnnf": Tdnn, "conformer": Conformer}


class AcousticNetwork(nn.Module):
    """An utterance's scores do not depend on the rest of its batch."""

    def __init__(self, settings: NetworkSettings, features: FeatureFormat, outputs: int) -> None:
        super().__init__()
        self.features = features
        self.encoder: nn.Module = _ENCODERS[settings.kind](settings, features.size, features.subsampling)
        self.output = TimeConvolution(settings.width, outputs)
        nn.init.normal_(self.output.weight, std=0.01 * settings.width**-0.5)  # a flat start
        # Only maximum-likelihood training moves these: the mean posterior, and its scaled log, which scores subtract.
        self.register_buffer("prior", torch.full((outputs,), 1 / outputs))
        self.register_buffer("log_prior", torch.zeros(outputs))

    def forward(self, utterances: list[NDArray[np.float32]]) -> torch.Tensor:
        """[frames of all utterances, output], in float32 even under mixed precision."""
        hidden = self.encoder([self._stacked(frames) for frames in utterances])
        padded = functional.pad(hidden, (0, 0, 0, common_length(len(hidden)) - len(hidden)))
        logits = self.output(padded[None])[0, : len(hidden)]
        return logits.float().log_softmax(-1) - self.log_prior

    def _stacked(self, frames: NDArray[np.float32]) -> NDArray[np.float32]:
        """Puts the feature frames of each output frame side by side."""
        subsampling = self.features.subsampling
        padded = np.pad(frames, ((0, -len(frames) % subsampling), (0, 0))).astype(np.float32, copy=False)
        return padded.reshape(-1, subsampling * frames.shape[1])

    def hidden_matrices(self) -> list[nn.Parameter]:
        """The weights whose updates Muon orthogonalises."""
        return [parameter for parameter in self.encoder.parameters() if parameter.dim() == 2]

    def constrain(self) -> None:
        """To be called after every update."""
        if isinstance(self.encoder, Tdnn):
            self.encoder.constrain()
