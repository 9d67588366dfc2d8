"""Convolutions over time and frequency, in front of a network.

A formant lies higher in one voice than in another. These layers share their weights along the frequency axis, so they
need not see every voice to learn that.
"""

from __future__ import annotations

import torch
from torch import nn
from torch.nn import functional

from asrkit.acoustic.networks.layers import as_frames, as_image

_KERNEL = 3
_FREQUENCY_STRIDE = 2


class _Layer(nn.Module):
    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        # A matrix, as the optimiser expects of hidden weights.
        fan_in = _KERNEL * _KERNEL * inputs
        self.weight = nn.Parameter(torch.randn(outputs, fan_in) * (2 / fan_in) ** 0.5)
        self.bias = nn.Parameter(torch.zeros(outputs))

    def forward(self, image: torch.Tensor) -> torch.Tensor:
        weight = as_image(self.weight.view(len(self.weight), _KERNEL, _KERNEL, -1))
        return functional.conv2d(image, weight, self.bias, stride=(1, _FREQUENCY_STRIDE), padding=_KERNEL // 2).relu()


class SpectrumFront(nn.Module):
    """From [batch, time, stacked frames] to [batch, time, `outputs`]."""

    def __init__(self, features: int, stacked: int, channels: int) -> None:
        super().__init__()
        self.stacked = stacked
        self.layers = nn.ModuleList([_Layer(stacked, channels), _Layer(channels, channels)])
        bins = features
        for _ in self.layers:
            bins = (bins + _FREQUENCY_STRIDE - 1) // _FREQUENCY_STRIDE
        self.outputs = bins * channels

    def forward(self, frames: torch.Tensor, is_speech: torch.Tensor) -> torch.Tensor:
        """`is_speech` is [batch, time]. The rest is kept blank, so that no utterance reaches into another."""
        image = frames.unflatten(2, (self.stacked, -1)).transpose(1, 2)  # [batch, channel, time, frequency]
        image = image.contiguous(memory_format=torch.channels_last)
        mask = is_speech[:, None, :, None]
        for layer in self.layers:
            image = layer(image) * mask
        return as_frames(image).flatten(2)
