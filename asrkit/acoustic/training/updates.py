"""One update of the network: over several processes, in mixed precision, and in pieces if memory runs out.

Each wait for a GPU leaves it idle, so an update has three: for the features, for the graphs, and for the totals. Every
decision is taken from those totals, which are sums over all processes, so that no process can decide differently.
"""

from __future__ import annotations

import logging
import math
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

import numpy as np
import torch
from torch.nn.parallel import DistributedDataParallel

from asrkit.acoustic.criteria.criterion import Criterion
from asrkit.acoustic.launch import ProcessGroup
from asrkit.acoustic.networks.network import AcousticNetwork
from asrkit.acoustic.settings import TrainingSettings
from asrkit.acoustic.training.examples import Example
from asrkit.acoustic.training.optimizer import Optimizer, gradients_of
from asrkit.acoustic.training.precision import LossScaler, half_precision_type
from asrkit.base.errors import UserError
from asrkit.search.settings import FRAME_SECONDS

_log = logging.getLogger(__name__)
_MAX_GRADIENT_NORM = 5.0
_PRIOR_MOMENTUM = 0.95
_MAX_FAILURES_IN_A_ROW = 30
# The wording of torch on a GPU, of torch on the CPU, and of k2.
_OUT_OF_MEMORY = ("out of memory", "can't allocate memory", "bad_alloc")


class SummedLoss(NamedTuple):
    loss: float
    items: float  # frames or utterances, as the criterion counts


# A batch's totals are one tensor, so that one exchange sums them over all processes. These index it.
_LOSS = 0
_ITEMS = 1
_TOO_LONG = 2  # processes in which one utterance alone does not fit in memory
_FIRST_POSTERIOR = 3


def _summed_loss(totals: Sequence[float]) -> SummedLoss:
    if totals[_TOO_LONG]:
        raise UserError("one utterance alone does not fit in memory", "Lower training.max_seconds")
    return SummedLoss(loss=totals[_LOSS], items=totals[_ITEMS])


class _Gradient(NamedTuple):
    """What is known of the gradient that a batch has left in the parameters."""

    summed: SummedLoss
    posteriors: torch.Tensor
    loss_is_finite: bool
    is_finite: bool
    factor: float  # undoes the loss scaling, and limits the norm


class Updater:
    """Each process passes its own share of a batch, which may be empty. All get the gradient of the whole."""

    def __init__(
        self, network: AcousticNetwork, criterion: Criterion, settings: TrainingSettings, process_group: ProcessGroup
    ) -> None:
        self.network = network
        self._criterion = criterion
        self._process_group = process_group
        self._device = network.log_prior.device
        self.optimizer = Optimizer(network, settings)
        half = half_precision_type(settings, self._device, process_group)
        self._precision: Callable = partial(torch.autocast, self._device.type, half) if half else nullcontext
        self.scaler = LossScaler(enabled=half == torch.float16)
        self._parallel = DistributedDataParallel(network, broadcast_buffers=False) if process_group.size > 1 else None
        # One over a batch's nominal frames: a constant, so that pieces and processes add up to the same gradient.
        self._loss_weight = FRAME_SECONDS / settings.batch_seconds
        self._piece_frames = math.inf  # until memory runs out
        self._failures = 0

    def update(self, examples: Sequence[Example], step: int, rate: float) -> SummedLoss:
        """An update that is not finite is skipped, and counts no items."""
        gradient = self._gradient_in_range(examples)
        if not gradient.is_finite:
            _log.warning("Skipped update %d: its loss or gradient is not finite", step + 1)
            self._failures += 1
            if self._failures == _MAX_FAILURES_IN_A_ROW:
                raise UserError("training has diverged", "Lower training.learning_rate, or turn off mixed_precision")
            return SummedLoss(loss=0, items=0)
        self._failures = 0
        torch._foreach_mul_(gradients_of(self.network.parameters()), gradient.factor)
        self.optimizer.step(step, rate)
        self.network.constrain()
        self._update_prior(gradient.posteriors)
        self.scaler.count_update()
        return gradient.summed

    def _gradient_in_range(self, examples: Sequence[Example]) -> _Gradient:
        """A batch whose gradient overflows float16 is run again at a lower scale, so finding the scale loses none."""
        scaler_before = self.scaler.state()
        gradient = self._measured_gradient(examples)
        while gradient.loss_is_finite and not gradient.is_finite and self.scaler.lower():
            gradient = self._measured_gradient(examples)
        if not gradient.is_finite:
            self.scaler.restore(scaler_before)  # the scale was not at fault
        return gradient

    def _measured_gradient(self, examples: Sequence[Example]) -> _Gradient:
        totals = self.compute_gradient(examples)
        norms = torch._foreach_norm(gradients_of(self.network.parameters()))
        norm = torch.stack(norms).norm() / self.scaler.scale
        clipping = _MAX_GRADIENT_NORM / (norm + 1e-6)
        *host_totals, host_norm, host_clipping = torch.cat([totals, torch.stack([norm, clipping])]).tolist()
        loss_is_finite = all(map(math.isfinite, host_totals))
        return _Gradient(
            summed=_summed_loss(host_totals),
            posteriors=totals[_FIRST_POSTERIOR:],
            loss_is_finite=loss_is_finite,
            is_finite=loss_is_finite and math.isfinite(host_norm),
            factor=min(host_clipping, 1.0) / self.scaler.scale,
        )

    def compute_gradient(self, examples: Sequence[Example]) -> torch.Tensor:
        """Leaves the gradient in the parameters, times the scaler's scale. Returns the totals of all processes."""
        self.network.train()
        totals = self._in_pieces(examples)
        if self._parallel is not None:
            # DDP reduces during a backward pass. One that cannot run out of memory keeps the processes in step.
            with self._precision():
                blank = self._parallel([np.zeros((1, self.network.features.size), np.float32)])
            (blank.sum() * 0).backward()
        return self._process_group.sum(totals)

    @torch.no_grad()
    def evaluate(self, examples: Sequence[Example]) -> SummedLoss:
        self.network.eval()
        totals = self._process_group.sum(self._in_pieces(examples))
        return _summed_loss(totals.tolist())

    def _in_pieces(self, examples: Sequence[Example]) -> torch.Tensor:
        outputs = len(self.network.log_prior)
        while True:
            # A failed backward pass leaves part of a gradient behind, so every attempt starts from nothing.
            self.network.zero_grad(set_to_none=True)
            totals = torch.zeros(_FIRST_POSTERIOR + outputs, dtype=torch.float64, device=self._device)
            try:
                for piece in _split(examples, self._piece_frames):
                    totals += self._run(piece)
                return totals
            except (RuntimeError, MemoryError) as error:
                if not _is_out_of_memory(error):
                    raise
            if len(piece) == 1:
                # The others are about to wait for this process, so all raise the error together, from the totals.
                totals[_TOO_LONG] = 1
                for parameter in self.network.parameters():
                    parameter.grad = torch.zeros_like(parameter)
                return totals
            self._piece_frames = sum(len(example.features) for example in piece) / 2
            _log.warning("Out of memory: batches now run in pieces of %d feature frames", self._piece_frames)
            torch.cuda.empty_cache()

    def _run(self, piece: Sequence[Example]) -> torch.Tensor:
        """Adds the piece's gradient to the parameters', and returns its totals."""
        lengths = [self.network.features.output_frames(len(example.features)) for example in piece]
        with self._parallel.no_sync() if self._parallel is not None else nullcontext():
            with self._precision():
                scores = self.network([example.features for example in piece])
            # k2 aborts on scores that are not finite. It gets zeros instead, and the totals have the update skipped.
            is_finite = scores.detach().sum().isfinite()
            graphs = [example.graph for example in piece]
            transcripts = [example.words for example in piece]
            loss = self._criterion.loss(torch.where(is_finite, scores, 0.0), lengths, graphs, transcripts)
            if loss.requires_grad:
                # DDP takes the mean over processes, where the sum is wanted.
                (loss * self._loss_weight * (self._process_group.size * self.scaler.scale)).backward()
        posteriors = torch.zeros_like(self.network.log_prior)
        if self._criterion.prior_scale is not None:
            posteriors = (scores.detach() + self.network.log_prior).exp().sum(0)
        counts = loss.new_zeros(_FIRST_POSTERIOR)
        counts[_LOSS] = torch.where(is_finite, loss.detach(), math.nan)
        counts[_ITEMS].fill_(self._criterion.count(lengths))
        return torch.cat([counts, posteriors])

    def _update_prior(self, posteriors: torch.Tensor) -> None:
        if self._criterion.prior_scale is not None:
            shares = (posteriors / posteriors.sum()).float()
            prior = self.network.prior.lerp_(shares, 1 - _PRIOR_MOMENTUM)
            # The floor keeps an output that is never used from scoring high everywhere.
            self.network.log_prior.copy_(self._criterion.prior_scale * (prior + 0.01 / len(prior)).log())


def _is_out_of_memory(error: Exception) -> bool:
    return isinstance(error, MemoryError) or any(wording in str(error) for wording in _OUT_OF_MEMORY)


def _split(examples: Sequence[Example], max_frames: float) -> list[list[Example]]:
    pieces: list[list[Example]] = []
    frames = 0
    for example in examples:
        frames += len(example.features)
        if not pieces or frames > max_frames:
            pieces.append([])
            frames = len(example.features)
        pieces[-1].append(example)
    return pieces
