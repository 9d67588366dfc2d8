"""Matrix products through oneDNN, on the CPU.

torch's own go through MKL, whose version in torch 1.13 is four times as slow on AMD processors. A convolution with a
kernel of 1 is the same product, and reaches oneDNN, which is about as fast as the best on any processor.
"""

from __future__ import annotations

import torch
from torch import nn
from torch.backends import mkldnn
from torch.nn import functional

from asrkit.acoustic.networks.layers import as_frames, as_image


def _suits(tensor: torch.Tensor) -> bool:
    return not tensor.is_cuda and mkldnn.is_available()


def linear(inputs: torch.Tensor, weight: torch.Tensor, bias: torch.Tensor | None = None) -> torch.Tensor:
    if not _suits(inputs):
        return functional.linear(inputs, weight, bias)
    image = as_image(inputs.reshape(1, 1, -1, inputs.shape[-1]).contiguous())
    # Dilating a kernel of 1 changes nothing, except that torch then chooses oneDNN.
    product = functional.conv2d(image, as_image(weight.contiguous()[:, None, None]), bias, dilation=(1, 2))
    return as_frames(product).reshape(*inputs.shape[:-1], -1)


def attention(queries: torch.Tensor, keys: torch.Tensor, values: torch.Tensor) -> torch.Tensor:
    """All are [batch, head, time, channel]."""
    if hasattr(functional, "scaled_dot_product_attention"):  # from torch 2.0
        return functional.scaled_dot_product_attention(queries, keys, values)
    queries = queries * queries.shape[-1] ** -0.5
    if not _suits(queries):
        return (queries @ keys.mT).softmax(-1) @ values
    heads = zip(queries.flatten(0, 1), keys.flatten(0, 1), values.flatten(0, 1), strict=True)
    attended = [linear(linear(query, key).softmax(-1), value.T) for query, key, value in heads]
    return torch.stack(attended).view(queries.shape)


class _Linear(nn.Linear):
    def forward(self, inputs: torch.Tensor) -> torch.Tensor:
        return linear(inputs, self.weight, self.bias)


def reroute_linear_layers(network: nn.Module) -> None:
    for module in network.modules():
        if type(module) is nn.Linear:
            module.__class__ = _Linear
