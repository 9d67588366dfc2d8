"""The Conformer, with layer normalisation throughout and attention that fades with distance.

The blocks are those of Gulati et al. (2020), "Conformer: convolution-augmented Transformer for speech recognition".
The penalty on distance is that of Press, Smith and Lewis (2022), "Train short, test long", in both directions.
"""

from __future__ import annotations

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn
from torch.nn import functional

from asrkit.acoustic.networks.front import SpectrumFront
from asrkit.acoustic.networks.layers import TimeConvolution
from asrkit.acoustic.settings import NetworkSettings
from asrkit.acoustic.transfer import to_device

_KERNEL = 15
_EXPANSION = 4


def _feed_forward(width: int) -> nn.Module:
    inner = _EXPANSION * width
    return nn.Sequential(nn.LayerNorm(width), TimeConvolution(width, inner), nn.SiLU(), TimeConvolution(inner, width))


class SelfAttention(nn.Module):
    def __init__(self, width: int, heads: int) -> None:
        super().__init__()
        self.heads = heads
        self.norm = nn.LayerNorm(width)
        self.project = TimeConvolution(width, 3 * width)
        self.merge = TimeConvolution(width, width)

    def forward(self, hidden: torch.Tensor, bias: torch.Tensor) -> torch.Tensor:
        projected = self.project(self.norm(hidden)).unflatten(2, (3, self.heads, -1))
        query, key, value = projected.permute(2, 0, 3, 1, 4)  # each [batch, head, time, channel]
        scaled_query = query * query.shape[-1] ** -0.5
        weights = (scaled_query @ key.transpose(2, 3) + bias).softmax(-1)
        attended = weights.to(value.dtype) @ value
        return self.merge(attended.transpose(1, 2).flatten(2))


class Convolution(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.gate = nn.Sequential(nn.LayerNorm(width), TimeConvolution(width, 2 * width), nn.GLU())
        self.depthwise = nn.Conv1d(width, width, _KERNEL, padding=_KERNEL // 2, groups=width)
        self.merge = nn.Sequential(nn.LayerNorm(width), nn.SiLU(), TimeConvolution(width, width))

    def forward(self, hidden: torch.Tensor, mask: torch.Tensor) -> torch.Tensor:
        gated = self.gate(hidden) * mask  # so that padding does not leak into an utterance's last frames
        convolved = self.depthwise(gated.transpose(1, 2)).transpose(1, 2)
        return self.merge(convolved.float())


class ConformerBlock(nn.Module):
    def __init__(self, settings: NetworkSettings) -> None:
        super().__init__()
        self.before = _feed_forward(settings.width)
        self.after = _feed_forward(settings.width)
        self.attention = SelfAttention(settings.width, settings.heads)
        self.convolution = Convolution(settings.width)
        self.norm = nn.LayerNorm(settings.width)
        self.dropout = nn.Dropout(settings.dropout)

    def forward(self, hidden: torch.Tensor, mask: torch.Tensor, bias: torch.Tensor) -> torch.Tensor:
        hidden = hidden + self.dropout(self.before(hidden)) / 2
        hidden = hidden + self.dropout(self.attention(hidden, bias))
        hidden = hidden + self.dropout(self.convolution(hidden, mask))
        return self.norm(hidden + self.dropout(self.after(hidden)) / 2)


class Conformer(nn.Module):
    def __init__(self, settings: NetworkSettings, features: int, stacked: int) -> None:
        super().__init__()
        self.heads = settings.heads
        self.front = SpectrumFront(features, stacked, settings.front_channels) if settings.front_channels else None
        inputs = self.front.outputs if self.front else stacked * features
        self.input = TimeConvolution(inputs, settings.width, kernel=3)
        self.blocks = nn.ModuleList(ConformerBlock(settings) for _ in range(settings.layers))

    def forward(self, utterances: list[NDArray[np.float32]]) -> torch.Tensor:
        padded, lengths, speech_rows = to_device(_side_by_side(utterances), self.input.weight.device)
        times = torch.arange(padded.shape[1], device=padded.device)
        is_speech = times < lengths[:, None]
        # A linear penalty on distance is the only sense of position. It keeps a flat start's alignments local.
        slopes = 2 ** -torch.linspace(1, 5, self.heads, device=padded.device)
        distance_bias = -slopes[:, None, None] * (times[:, None] - times).abs()
        padding_bias = torch.where(is_speech, 0.0, -torch.inf)[:, None, None]
        bias = distance_bias + padding_bias  # [batch, head, query, key]
        frames = self.front(padded, is_speech) if self.front else padded
        hidden = functional.silu(self.input(frames)).float()
        for block in self.blocks:
            hidden = block(hidden, is_speech[..., None], bias)
        return hidden.flatten(0, 1).index_select(0, speech_rows)


def _side_by_side(utterances: list[NDArray[np.float32]]) -> list[NDArray]:
    """The frames as [batch, time, channel], the lengths, and which of all batch by time rows are speech."""
    lengths = np.array([len(frames) for frames in utterances], np.int32)
    is_speech = np.arange(lengths.max()) < lengths[:, None]
    padded = np.zeros((*is_speech.shape, utterances[0].shape[1]), np.float32)
    padded[is_speech] = np.concatenate(utterances)
    return [padded, lengths, np.flatnonzero(is_speech).astype(np.int32)]
