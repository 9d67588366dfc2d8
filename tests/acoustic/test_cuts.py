import subprocess
import sys

import numpy as np
import pytest

pytest.importorskip("lhotse")

from asrkit.acoustic.features.cuts import write_cuts
from asrkit.acoustic.features.extraction import extract_features
from asrkit.acoustic.features.store import FeatureStore
from asrkit.acoustic.settings import FeatureSettings
from tests.pretrained_models import save_tiny_whisper

# As a user's own training code reads cuts.
LHOTSE_ALONE = """
import sys
sys.modules["asrkit"] = None
import lhotse, numpy
from lhotse.dataset import K2SpeechRecognitionDataset
for folder in sys.argv[1:]:
    cuts = lhotse.load_manifest(f"{folder}/cuts.jsonl.gz")
    for cut in cuts:
        lhotse.validate(cut, read_data=True)
    batch = K2SpeechRecognitionDataset()[cuts]
    assert batch["inputs"].shape[0] == len(batch["supervisions"]["text"]) == len(cuts)
    numpy.savez(f"{folder}/loaded.npz", **{cut.id: cut.load_features() for cut in cuts})
"""


def test_lhotse_alone_loads_the_cuts_of_every_kind(toy, tmp_path):
    data = toy.write_set(tmp_path / "data", 3)
    save_tiny_whisper(tmp_path / "whisper")
    kinds = {"mfcc": {}, "fbank": {}, "lpcc": {}, "encoder": {"model": str(tmp_path / "whisper")}}
    for kind, further in kinds.items():
        settings = FeatureSettings(kind=kind, speeds=[0.9, 1], distortion={"copies": 1}, **further)
        extract_features(settings, data, tmp_path / kind / "store", perturb=True)
        write_cuts(data, tmp_path / kind / "store", tmp_path / kind, str(tmp_path / kind))
    subprocess.run([sys.executable, "-c", LHOTSE_ALONE, *(tmp_path / kind for kind in kinds)], check=True)
    for kind in kinds:
        store = FeatureStore(tmp_path / kind / "store")
        loaded = np.load(tmp_path / kind / "loaded.npz")
        assert len(loaded) == len(store) == 12
        for index, name in enumerate(["u00_sp0.9", "u00_sp0.9_distorted1", "u00", "u00_distorted1"]):
            frames = min(len(store[index]), len(loaded[name]))
            assert abs(len(store[index]) - len(loaded[name])) <= 1
            np.testing.assert_array_equal(loaded[name][:frames], store[index][:frames])
