"""Starting and restarting do no work that grows with the features, and lose nothing by that."""

import os
import shutil
from itertools import product

import numpy as np
import pytest

pytest.importorskip("lhotse")

from asrkit.acoustic.criteria import criterion as criteria
from asrkit.acoustic.features.store import FeatureStore
from asrkit.acoustic.settings import CriterionSettings, UnitSettings
from asrkit.acoustic.training.surveys import survey
from asrkit.acoustic.units.inventory import build_units
from tests.acoustic.support import train_until


def count_calls(monkeypatch, owner, name):
    calls = []
    original = getattr(owner, name)

    def counted(*arguments):
        calls.append(arguments)
        return original(*arguments)

    monkeypatch.setattr(owner, name, counted)
    return calls


def test_a_restart_touches_only_its_next_batch(toy, tmp_path, monkeypatch):
    arguments = (toy.settings(training={"batch_seconds": 0.1}), toy.train, toy.dev, tmp_path)
    assert train_until(monkeypatch, 2, *arguments) == [0, 1]
    reads = count_calls(monkeypatch, FeatureStore, "__getitem__")
    digests = count_calls(monkeypatch, FeatureStore, "digest")
    graphs = count_calls(monkeypatch, criteria, "transcript_graph")
    assert train_until(monkeypatch, 2, *arguments) == []
    assert (len(reads), len(digests), len(graphs)) == (1, 0, 1)


@pytest.mark.parametrize("change", ["features", "touched", "scope", "cut", "flipped", "empty"])
def test_a_survey_that_is_stale_or_damaged_is_made_again(toy, tmp_path, monkeypatch, change):
    folder = shutil.copytree(toy.dev, tmp_path / "set")
    first = survey("set", FeatureStore(folder), "speaker", tmp_path)
    (features,) = folder.glob("*.f16")
    (stored,) = tmp_path.glob("*.npz")
    content = stored.read_bytes()
    if change == "features":
        features.write_bytes(b"\0\0" + features.read_bytes()[2:])
    elif change == "touched":
        os.utime(features, (0, 0))
    elif change != "scope":
        flipped = content.replace(first.moments.whole.tobytes()[:16], bytes(16))
        stored.write_bytes({"cut": content[:-99], "flipped": flipped, "empty": b""}[change])
    digests = count_calls(monkeypatch, FeatureStore, "digest")
    scope = "utterance" if change == "scope" else "speaker"
    second = survey("set", FeatureStore(folder), scope, tmp_path)
    kept = survey("set", FeatureStore(folder), scope, tmp_path)
    assert len(digests) == 1
    assert (second.digest != first.digest) == (change == "features")
    assert kept.digest == second.digest
    np.testing.assert_equal(vars(kept.moments), vars(second.moments))


@pytest.mark.parametrize("kind", ["graphemes", "phones", "words", "head-body-tail"])
def test_the_fewest_frames_are_those_of_the_graph(tmp_path, kind):
    words = ["ab", "b", "cab"]
    (tmp_path / "lexicon").write_text("ab A B\nab A\nb B <silence>\ncab <silence> C A B\n")
    (tmp_path / "table").write_text("ab 3 a b\ncab 4 c b\nb 1\n")
    settings = UnitSettings(kind=kind, min_context_count=1, word_models=str(tmp_path / "table"))
    sentences = [each for length in range(4) for each in product(words, repeat=length)]
    units = build_units(settings, sentences, tmp_path / "lexicon")
    for criterion in (
        criteria.MaximumLikelihood(CriterionSettings(), units),
        criteria.LatticeFreeMmi(CriterionSettings(), units, sentences),
    ):
        for sentence in sentences:
            assert criterion.min_frames(sentence) == criterion.graph(sentence).min_frames
