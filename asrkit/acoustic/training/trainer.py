"""The one trainer, for all units, networks and criteria."""

from __future__ import annotations

import hashlib
import json
import logging
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import torch

from asrkit.acoustic.criteria.criterion import Criterion, LatticeFreeMmi, MaximumLikelihood
from asrkit.acoustic.features.normalization import FeatureNormalizer
from asrkit.acoustic.features.store import FeatureStore, Folders
from asrkit.acoustic.launch import ProcessGroup, torch_threads
from asrkit.acoustic.model import AcousticModel
from asrkit.acoustic.settings import AcousticSettings, CriterionSettings, TrainingSettings
from asrkit.acoustic.training.checkpoints import Checkpoints, Tensors, checksum
from asrkit.acoustic.training.examples import Examples
from asrkit.acoustic.training.optimizer import learning_rate
from asrkit.acoustic.training.surveys import Survey, clear_surveys, survey
from asrkit.acoustic.training.updates import Updater
from asrkit.acoustic.units.inventory import Sentence, Units, build_units
from asrkit.base.errors import UserError
from asrkit.base.progress import track
from asrkit.base.storage import write_json
from asrkit.lm.automaton import LanguageModel

_log = logging.getLogger(__name__)
_SECONDS_BETWEEN_CHECKPOINTS = 300
# Streams of random numbers. Each draw is seeded by its place in training, so a checkpoint stores no generator.
_WEIGHTS_STREAM = 0
_ORDER_STREAM = 1
_MASKS_STREAM = 2
_DROPOUT_STREAM = 3
_MEMBER_STREAM = 4


def train(
    settings: AcousticSettings,
    train_features: Folders,
    dev_features: Folders,
    out: Path,
    *,
    lexicon: Path | None = None,
    encoding: str | None = None,
    device: str = "cpu",
    seed: int = 0,
    threads: int = 1,
    initial_model: Path | None = None,
    competitors: LanguageModel | None = None,
    checkpoints: Path | None = None,
) -> None:
    """Writes a model and its training curves to `out`, resuming from `checkpoints` if they are of this very run.

    `initial_model` is fine-tuned, and keeps its units, networks and normalisation. `competitors` is the language model
    or grammar from which MCE draws wrong strings. Under torchrun or srun every process calls this; the first writes.
    """
    if settings.criterion.kind == "mce" and initial_model is None:
        raise UserError("MCE can only fine-tune a trained model", "Train with ml or lfmmi first, and start from that")
    seed %= 2**64  # NumPy takes no negative seed
    process_group = ProcessGroup.from_environment()
    folder = checkpoints or out / "checkpoints"
    own_device = process_group.join(device, folder)
    train_store = FeatureStore(train_features)
    dev_store = FeatureStore(dev_features)
    sentences = _transcripts(train_store)
    with torch_threads(threads):
        model = None if initial_model is None else AcousticModel.load(initial_model)
        scope = settings.normalization if model is None else model.normalizer.scope
        train_survey = process_group.from_first(lambda: survey("train", train_store, scope, folder))
        dev_survey = process_group.from_first(lambda: survey("dev", dev_store, scope, folder))
        if model is None:
            normalizer = FeatureNormalizer.estimate(scope, train_survey.moments)
            units = build_units(settings.units, sentences, lexicon, encoding)
            model = AcousticModel(train_store.format, normalizer, units, settings.network, networks=[])
            for member in range(settings.ensemble):
                _seed_torch(_member_seed(seed, member), _WEIGHTS_STREAM)
                model.add_untrained_network()
        criterion = _criterion(settings.criterion, model.units, sentences, competitors)
        train_set = Examples("train", train_store, train_survey.moments, model, criterion, settings)
        train_set.require_some()
        dev_set = Examples("dev", dev_store, dev_survey.moments, model, criterion, settings)
        identity = _identity(settings, seed, model, [train_survey, dev_survey], competitors)
        checkpoints_by_member = [
            Checkpoints(_member_folder(folder, member), identity) for member in range(len(model.networks))
        ]
        parameters = sum(parameter.numel() for network in model.networks for parameter in network.parameters())
        _log.info(
            "Training on %d utterances: %d units, %d outputs, %d parameters",
            len(train_set.usable),
            len(model.units.names),
            model.units.outputs.size,
            parameters,
        )
        epochs_by_member = []
        # A finished network's last checkpoint stays until the end, so a restart does not train it again.
        for member, (network, saved) in enumerate(zip(model.networks, checkpoints_by_member, strict=True)):
            if len(model.networks) > 1:
                _log.info("Network %d of %d", member + 1, len(model.networks))
            updater = Updater(network.to(own_device), criterion, settings.training, process_group)
            own_seed = _member_seed(seed, member)
            run = _TrainingRun(settings.training, updater, train_set, dev_set, saved, process_group, own_seed)
            epochs_by_member.append(run.finish())
    if process_group.rank == 0:
        curves = {
            "criterion": settings.criterion.kind,
            "parameters": parameters,
            "epochs": epochs_by_member[0],
            "skipped": {**train_set.skipped, **dev_set.skipped},
        }
        write_json(out / "curves.json", "training curves", 1, curves)
        model.save(out)
        clear_surveys(folder)
        for saved in reversed(checkpoints_by_member):  # the first one's folder holds the others
            saved.remove()
    process_group.wait()


def _member_seed(seed: int, member: int) -> int:
    """An ensemble's first network is the one that the same seed gives alone."""
    return int(np.random.SeedSequence([seed, _MEMBER_STREAM, member]).generate_state(1)[0]) if member else seed


def _member_folder(checkpoints: Path, member: int) -> Path:
    return checkpoints / f"network-{member + 1}" if member else checkpoints


def _transcripts(store: FeatureStore) -> list[list[str]]:
    """Each counts once, however many versions of it are stored."""
    by_id = {utterance.id: utterance.text.split() for utterance in store.utterances}
    if not any(by_id.values()):
        raise UserError("the training set has no words", "Check the corpus", store.folder)
    return list(by_id.values())


def _criterion(
    settings: CriterionSettings, units: Units, sentences: Sequence[Sentence], competitors: LanguageModel | None
) -> Criterion:
    if settings.kind == "lfmmi":
        return LatticeFreeMmi(settings, units, sentences)
    if settings.kind == "ml":
        return MaximumLikelihood(settings, units)
    from asrkit.acoustic.criteria.mce import MinimumClassificationError, word_loop  # only MCE needs the search

    if competitors is None:
        lexicon, _ = units.lexicon({word for sentence in sentences for word in sentence})
        competitors = word_loop(sorted(lexicon))
    return MinimumClassificationError(settings, units, competitors)


def _identity(
    settings: AcousticSettings, seed: int, model: AcousticModel, surveys: list[Survey], lm: LanguageModel | None
) -> str:
    """A hash of everything that decides the result, so that only this very run resumes from a checkpoint."""
    parts = [settings.without_neutral(), seed, model.units.description(), [each.digest for each in surveys]]
    digest = hashlib.sha256(checksum(model.networks[0].state_dict(), json.dumps(parts)).encode())
    if lm is not None:
        for array in [*lm.automaton, lm.word_token, lm.word_member_logp, "\n".join(lm.words)]:
            digest.update(np.asarray(array).tobytes())
    return digest.hexdigest()


def _shown(loss: float | None) -> str:
    return "none" if loss is None else f"{loss:.4f}"


def _seed_torch(*entropy: int) -> None:
    torch.manual_seed(int(np.random.SeedSequence(entropy).generate_state(1)[0]))


@dataclass
class _Position:
    """What a checkpoint stores besides tensors."""

    step: int = 0
    epoch_loss: float = 0.0
    epoch_items: float = 0.0
    epochs: list[dict[str, Any]] = field(default_factory=list)
    scaler: dict[str, Any] = field(default_factory=dict)


@dataclass
class _TrainingRun:
    settings: TrainingSettings
    updater: Updater
    train_set: Examples
    dev_set: Examples
    checkpoints: Checkpoints
    process_group: ProcessGroup
    seed: int

    def __post_init__(self) -> None:
        self._weights: Tensors = self.updater.network.state_dict()
        self._weight_sums = {name: torch.zeros_like(tensor) for name, tensor in self._weights.items()}
        self._averaged_epochs = min(self.settings.average_epochs, self.settings.epochs)
        groups = {"network": self._weights, "sum": self._weight_sums, "optimizer": self.updater.optimizer.tensors}
        # All that a checkpoint holds. These are the live tensors, so copying into them restores the run.
        self._tensors: Tensors = {}
        for group, tensors in groups.items():
            self._tensors.update({f"{group}.{name}": tensor for name, tensor in tensors.items()})
        self._position = _Position()
        self._saved_at = time.monotonic()

    def finish(self) -> list[dict[str, Any]]:
        """Trains to the end, leaves the averaged weights in the network, and returns each epoch's losses."""
        self._resume()
        for epoch in range(len(self._position.epochs), self.settings.epochs):
            started = time.monotonic()
            self._train_epoch(epoch)
            self._close_epoch(epoch)
            losses = self._position.epochs[-1]
            _log.info(
                "Epoch %d of %d: train loss %s, dev loss %s, %.0f s",
                epoch + 1,
                self.settings.epochs,
                _shown(losses["train_loss"]),
                _shown(losses["dev_loss"]),
                time.monotonic() - started,
            )
        for name, total in self._weight_sums.items():
            self._weights[name].copy_(total / self._averaged_epochs)
        return self._position.epochs

    def _resume(self) -> None:
        newest = self.process_group.from_first(self.checkpoints.newest)
        if newest:
            tensors, notes = newest
            for name, tensor in self._tensors.items():
                tensor.copy_(tensors[name])
            self._position = _Position(**notes)
            self.updater.scaler.restore(self._position.scaler)
            _log.info("Resuming after update %d", self._position.step)

    def _save(self) -> None:
        if self.process_group.rank == 0:
            self._position.scaler = self.updater.scaler.state()
            self.checkpoints.write(self._position.step, self._tensors, asdict(self._position))
        self._saved_at = time.monotonic()

    def _own_share(self, batch: list[int]) -> list[int]:
        return batch[self.process_group.rank :: self.process_group.size]

    def _train_epoch(self, epoch: int) -> None:
        position = self._position
        balanced = self.settings.speaker_balance > 0
        batches = self.train_set.batches(np.random.default_rng([self.seed, _ORDER_STREAM, epoch]), balanced=balanced)
        already_done = position.step - epoch * len(batches)  # more than 0 after resuming
        for batch in track(batches[already_done:], f"Epoch {epoch + 1}"):
            if time.monotonic() - self._saved_at > _SECONDS_BETWEEN_CHECKPOINTS:
                self._save()
            # An utterance that recurs within an epoch needs other masks each time.
            masking_seed = (self.seed, _MASKS_STREAM, position.step if balanced else epoch)
            examples = [self.train_set.load(index, masking_seed) for index in self._own_share(batch)]
            _seed_torch(self.seed, _DROPOUT_STREAM, position.step, self.process_group.rank)
            rate = learning_rate(self.settings, position.step, self.settings.epochs * len(batches))
            loss, items = self.updater.update(examples, position.step, rate)
            position.step += 1
            position.epoch_loss += loss
            position.epoch_items += items

    def _close_epoch(self, epoch: int) -> None:
        position = self._position
        if not position.epoch_items:
            raise UserError("training has diverged", "Lower training.learning_rate, or turn off mixed_precision")
        dev_loss = self._dev_loss()
        train_loss = position.epoch_loss / position.epoch_items
        position.epochs.append({"epoch": epoch + 1, "train_loss": train_loss, "dev_loss": dev_loss})
        position.epoch_loss = 0.0
        position.epoch_items = 0.0
        if epoch >= self.settings.epochs - self._averaged_epochs:
            for name, total in self._weight_sums.items():
                total += self._weights[name]
        self._save()

    def _dev_loss(self) -> float | None:
        """None if no dev utterance is usable."""
        parts = []
        for batch in self.dev_set.batches(np.random.default_rng(0)):
            examples = [self.dev_set.load(index) for index in self._own_share(batch)]
            parts.append(self.updater.evaluate(examples))
        if not parts:
            return None
        return sum(part.loss for part in parts) / sum(part.items for part in parts)
