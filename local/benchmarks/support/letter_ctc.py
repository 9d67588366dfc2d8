"""A small CTC model of letters for ctc.py: an experiment's trained encoder, fine-tuned under a new last layer."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import torch

from asrkit.acoustic.features.store import FeatureStore
from asrkit.acoustic.model import AcousticModel
from asrkit.acoustic.networks.network import AcousticNetwork
from asrkit.acoustic.settings import TrainingSettings
from asrkit.acoustic.training.optimizer import Optimizer, learning_rate
from asrkit.base.storage import atomic_path
from asrkit.search.ctc import CtcTokens
from asrkit.search.scores import write_scores

BLANK = "<blank>"
BOUNDARY = "|"
EPOCHS = 3
UTTERANCES_IN_BATCH = 8
MAX_GRADIENT_NORM = 5.0
SCORED_SETS = ("dev", "test")


class Features:
    def __init__(self, experiment: Path, set_name: str, model: AcousticModel) -> None:
        self.store = FeatureStore(sorted((experiment / "features" / set_name).glob("*-of-*")))
        self._mean_and_scale = model.normalizer.for_each_utterance(self.store)

    def normalized(self, index: int) -> np.ndarray:
        mean, scale = self._mean_and_scale[index]
        return (self.store[index] - mean) * scale


def train_and_score(experiment: Path, acoustic: str, folder: Path) -> None:
    """Writes `tokens.json`, and the scores of `dev` and `test`."""
    torch.manual_seed(0)
    model = AcousticModel.load(experiment / "acoustic" / acoustic)
    letters = [name for unit, name in enumerate(model.units.names) if unit not in model.units.outputs.pause_units]
    tokens = CtcTokens(tokens=[BLANK, BOUNDARY, *letters], blank=BLANK, word_boundary=BOUNDARY, boundary_required=True)
    trained = model.networks[0]
    network = AcousticNetwork(model.network_settings, trained.features, len(tokens.tokens))
    network.encoder.load_state_dict(trained.encoder.state_dict())
    _train(network, Features(experiment, "train", model), tokens)
    model.networks = [network]
    with atomic_path(folder) as partial:
        partial.mkdir()
        (partial / "tokens.json").write_text(tokens.model_dump_json(), encoding="utf-8")
        for set_name in SCORED_SETS:
            features = Features(experiment, set_name, model)
            with write_scores(partial / set_name) as add:
                for index, utterance in enumerate(features.store.utterances):
                    add(utterance.id, model.score_features(features.normalized(index)))


def _columns(text: str, tokens: CtcTokens) -> list[int]:
    """The last word has a boundary too, as flashlight's lexicons expect."""
    written = "".join(word + BOUNDARY for word in text.split())
    return [tokens.tokens.index(letter) for letter in written if letter in tokens.tokens]


def _batches(utterances: int) -> Iterator[Sequence[int]]:
    rng = random.Random(0)
    for _ in range(EPOCHS):
        order = rng.sample(range(utterances), utterances)
        for first in range(0, utterances, UTTERANCES_IN_BATCH):
            yield order[first : first + UTTERANCES_IN_BATCH]


def _train(network: AcousticNetwork, features: Features, tokens: CtcTokens) -> None:
    settings = TrainingSettings()
    optimizer = Optimizer(network, settings)
    targets = [torch.tensor(_columns(utterance.text, tokens)) for utterance in features.store.utterances]
    batches = list(_batches(len(targets)))
    network.train()
    for step, batch in enumerate(batches):
        inputs = [features.normalized(index) for index in batch]
        lengths = [network.features.output_frames(len(frames)) for frames in inputs]
        loss = torch.nn.functional.ctc_loss(
            torch.nn.utils.rnn.pad_sequence(list(network(inputs).split(lengths))),
            torch.cat([targets[index] for index in batch]),
            input_lengths=lengths,
            target_lengths=[len(targets[index]) for index in batch],
            blank=tokens.tokens.index(BLANK),
            zero_infinity=True,
        )
        network.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), MAX_GRADIENT_NORM)
        optimizer.step(step, learning_rate(settings, step, len(batches)))
        network.constrain()
