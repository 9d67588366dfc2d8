import numpy as np
import pytest

pytest.importorskip("lhotse")

import torch
from hypothesis import given
from hypothesis import strategies as st

from asrkit.acoustic.criteria.criterion import LatticeFreeMmi
from asrkit.acoustic.features.store import FeatureStore
from asrkit.acoustic.set_scores import compute_scores
from asrkit.acoustic.settings import AdaptationSettings, CriterionSettings
from asrkit.acoustic.training.self_training import folds
from asrkit.acoustic.training.trainer import train
from asrkit.acoustic.units.inventory import load_units
from asrkit.search.scores import ScoreStore

ADAPTATION = AdaptationSettings(epochs=4, learning_rate=0.01)


def transcripts(features):
    return {utterance.id: utterance.text.split() for utterance in FeatureStore(features).utterances}


@pytest.fixture
def scores(tmp_path):
    def scores(model, features, first_decode, **options):
        folder = tmp_path / f"scores-{len(list(tmp_path.iterdir()))}"
        compute_scores(model, features, folder, adaptation=ADAPTATION, first_decode=first_decode, **options)
        return ScoreStore(folder)

    return scores


def differing(first, second):
    return {segment for segment in first if not np.array_equal(first[segment], second[segment])}


@given(st.lists(st.integers(), unique=True, min_size=1))
def test_every_segment_is_scored_once_and_never_learnt_from_first(segments):
    parts = list(folds(segments))
    assert sorted(segment for fold in parts for segment in fold.to_score) == sorted(segments)
    assert all(sorted(fold.to_score + fold.to_learn_from) == sorted(segments) for fold in parts)


def test_right_words_teach_a_weak_model(toy, scores, tmp_path):
    model = tmp_path / "weak"
    train(toy.settings(training={"epochs": 1, "learning_rate": 0.003}), toy.dev, toy.dev, model)
    spoken = transcripts(toy.train)
    criterion = LatticeFreeMmi(CriterionSettings(), load_units(model), list(spoken.values()))

    def loss(store):
        graphs = [criterion.graph(words) for words in spoken.values()]
        matrices = [store[segment] for segment in spoken]
        return criterion.loss(torch.tensor(np.concatenate(matrices)), list(map(len, matrices)), graphs, [])

    assert loss(scores(model, toy.train, spoken)) < 0.8 * loss(scores(model, toy.train, None))


def test_a_segments_words_reach_only_its_speakers_other_folds(toy, trained, scores):
    """u00, u02 and u04 are one speaker's. `elsewhere` keeps the set's statistics of letters the same."""
    heard = transcripts(toy.dev)
    with_ab = scores(trained, toy.dev, {**heard, "u00": ["ab"], "elsewhere": ["ac"]})
    with_ac = scores(trained, toy.dev, {**heard, "u00": ["ac"], "elsewhere": ["ab"]})
    assert differing(with_ab, with_ac) == {"u02", "u04"}


@pytest.mark.parametrize("useless", [[], ["7"], ["ab"] * 500], ids=["no words", "unknown letter", "too long"])
def test_a_speaker_with_nothing_to_learn_from_is_scored_as_before_and_listed(toy, trained, scores, caplog, useless):
    found = scores(trained, toy.dev, dict.fromkeys(transcripts(toy.dev), useless))
    assert differing(found, scores(trained, toy.dev, None)) == set()
    assert "6 segments were scored without self-training" in caplog.text


def test_it_runs_on_the_configured_device(toy, trained, scores):
    spoken = transcripts(toy.dev)
    with pytest.importorskip("tests.stand_in_cuda").stand_in_cuda():
        adapted = scores(trained, toy.dev, spoken, device="cuda")
        unadapted = scores(trained, toy.dev, None, device="cuda")
    assert differing(adapted, unadapted) == spoken.keys()
