"""Time-delay networks, plain and factorised.

The factorised form is that of Povey et al. (2018), "Semi-orthogonal low-rank matrix factorization for deep neural
networks", with its floating scale.
"""

from __future__ import annotations

from itertools import cycle, islice

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn

from asrkit.acoustic.networks.front import SpectrumFront
from asrkit.acoustic.networks.layers import TimeConvolution, as_frames, as_image, common_length
from asrkit.acoustic.settings import NetworkSettings
from asrkit.acoustic.transfer import to_device

_DILATIONS = (1, 2, 4)


class TdnnBlock(nn.Module):
    def __init__(self, settings: NetworkSettings, dilation: int) -> None:
        super().__init__()
        self.norm = nn.LayerNorm(settings.width)
        self.convolution = TimeConvolution(settings.width, settings.width, kernel=3, dilation=dilation)

    def forward(self, hidden: torch.Tensor, mask: torch.Tensor) -> torch.Tensor:
        return as_frames(self.convolution.convolve(as_image(self.norm(hidden)) * mask)).relu()


class FactorizedBlock(nn.Module):
    def __init__(self, settings: NetworkSettings, dilation: int) -> None:
        super().__init__()
        self.norm = nn.LayerNorm(settings.width)
        self.narrow = TimeConvolution(settings.width, settings.bottleneck, kernel=3, dilation=dilation, bias=False)
        self.widen = TimeConvolution(settings.bottleneck, settings.width, kernel=3)

    def forward(self, hidden: torch.Tensor, mask: torch.Tensor) -> torch.Tensor:
        narrowed = self.narrow.convolve(as_image(self.norm(hidden)) * mask)
        return as_frames(self.widen.convolve(narrowed * mask)).relu()


def _excess_over_semi_orthogonal(weight: torch.Tensor) -> torch.Tensor:
    """One step away from rows that are orthogonal and of equal length, whatever that length is. Takes a stack too."""
    gram = weight @ weight.mT
    trace = gram.diagonal(dim1=-2, dim2=-1).sum(-1, dtype=torch.float64).float()
    scale = gram.square().sum((-2, -1)) / trace
    return (gram @ weight / scale[..., None, None] - weight) / 4


class Tdnn(nn.Module):
    """Lays a batch end to end with blank gaps, so that utterances of unequal length waste no work."""

    def __init__(self, settings: NetworkSettings, features: int, stacked: int) -> None:
        super().__init__()
        block = FactorizedBlock if settings.kind == "tdnnf" else TdnnBlock
        self.front = SpectrumFront(features, stacked, settings.front_channels) if settings.front_channels else None
        inputs = self.front.outputs if self.front else stacked * features
        self.input = TimeConvolution(inputs, settings.width, kernel=3)
        dilations = islice(cycle(_DILATIONS), settings.layers)
        self.blocks = nn.ModuleList(block(settings, dilation) for dilation in dilations)
        self.norm = nn.LayerNorm(settings.width)
        self.dropout = nn.Dropout(settings.dropout)

    def forward(self, utterances: list[NDArray[np.float32]]) -> torch.Tensor:
        packed, mask, speech_rows = to_device(_end_to_end(utterances), self.input.weight.device)
        frames = self.front(packed[None], mask[None]) if self.front else packed[None]
        # Blocks take [1, 1, time, channel]. Their residual sum stays precise under mixed precision.
        hidden = self.input(frames).relu().float()[None]
        for block in self.blocks:
            hidden = hidden + self.dropout(block(hidden, mask))
        return self.norm(hidden)[0, 0].index_select(0, speech_rows)

    @torch.no_grad()
    def constrain(self) -> None:
        """Moves the bottlenecks towards being semi-orthogonal, on a GPU all at once."""
        weights: list[torch.Tensor] = [
            block.narrow.weight for block in self.blocks if isinstance(block, FactorizedBlock)
        ]
        if not weights:
            return
        if weights[0].is_cuda:
            excesses = list(_excess_over_semi_orthogonal(torch.stack(weights)).unbind())
        else:
            excesses = [_excess_over_semi_orthogonal(weight) for weight in weights]
        torch._foreach_sub_(weights, excesses)


def _end_to_end(utterances: list[NDArray[np.float32]]) -> list[NDArray]:
    """The frames with their gaps, a mask that is 1 on speech, and the rows that are speech."""
    # The mask blanks the gaps before every convolution, and none reaches across one.
    gap = max(_DILATIONS)
    length = common_length(sum(len(frames) + gap for frames in utterances))
    packed = np.zeros((length, utterances[0].shape[1]), np.float32)
    mask = np.zeros(length, np.float32)
    start = 0
    for frames in utterances:
        packed[start : start + len(frames)] = frames
        mask[start : start + len(frames)] = 1
        start += len(frames) + gap
    return [packed, mask, np.flatnonzero(mask).astype(np.int32)]
