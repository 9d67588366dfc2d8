"""What is asked of the Hugging Face hub, with a folder standing in for it."""

import logging
import shutil
from types import SimpleNamespace

import pytest

from asrkit.acoustic.features.kinds.encoder import EncoderModel
from asrkit.base.errors import UserError
from asrkit.pipeline.config.loading import find_recipe, load_recipe
from asrkit.recognition.ctc.transformers_folder import TransformersFolder
from tests.recognition.ctc_examples import save_tiny_model

library = pytest.importorskip("huggingface_hub")
COMMIT = "ab" * 20


@pytest.fixture
def hub(tmp_path, monkeypatch):
    """Serves `hub.folder` as lab/model into a cache with the library's layout, and lists what it was asked for."""
    hub = SimpleNamespace(folder=tmp_path / "served", asked=[], is_reachable=True)
    save_tiny_model(hub.folder)
    cached = tmp_path / "cache/models--lab--model"

    def list_files(repository, revision):
        if not hub.is_reachable:
            raise OSError("no route to host")
        return [file.name for file in hub.folder.iterdir()]

    def download(repository, revision, allow_patterns):
        hub.asked += allow_patterns
        for folder in ("refs", f"snapshots/{COMMIT}"):
            (cached / folder).mkdir(parents=True, exist_ok=True)
        (cached / "refs/main").write_text(COMMIT)
        for name in allow_patterns:
            shutil.copy(hub.folder / name, cached / "snapshots" / COMMIT)
        return cached / "snapshots" / COMMIT

    monkeypatch.setattr(library.constants, "HF_HUB_CACHE", str(cached.parent))
    monkeypatch.setattr(library, "list_repo_files", list_files)
    monkeypatch.setattr(library, "get_hf_file_metadata", lambda address: SimpleNamespace(size=2e6))
    monkeypatch.setattr(library, "snapshot_download", download)
    return hub


def test_only_what_is_needed_is_downloaded_and_only_once(hub, caplog):
    for name in ("pytorch_model.bin", "tf_model.h5", "own_code.py"):
        (hub.folder / name).touch()
    assert EncoderModel(path="lab/model").local_folder() is None
    with caplog.at_level(logging.INFO, "asrkit"):
        EncoderModel(path="lab/model").files()
    assert sorted(hub.asked) == ["config.json", "model.safetensors", "preprocessor_config.json"]
    assert "Downloading lab/model (6 MB)" in caplog.text
    TransformersFolder(path="lab/model").files()
    assert "vocab.json" in hub.asked
    hub.is_reachable = False
    for name in ("lab/model", f"lab/model@{COMMIT}"):
        assert TransformersFolder(path=name).load("cpu").frame_seconds == 0.04


def test_without_a_network_the_remedy_names_the_cache(hub):
    hub.is_reachable = False
    with pytest.raises(UserError, match=r"no route to host.*Without a network, copy .*cache"):
        EncoderModel(path="lab/model").files()


def test_a_pickle_is_refused_before_it_is_downloaded(hub):
    (hub.folder / "model.safetensors").rename(hub.folder / "pytorch_model.bin")
    with pytest.raises(UserError, match=r"features\.allow_pickle=true"):
        EncoderModel(path="lab/model").files()
    assert not hub.asked
    assert EncoderModel(path="lab/model", allow_pickle=True).files()[-1].name == "pytorch_model.bin"


def test_a_folder_wins_over_a_hub_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert load_recipe(find_recipe("hsb"), ["features.model=lab/model"]).features.model == "lab/model"
    (tmp_path / "lab/model").mkdir(parents=True)
    assert load_recipe(find_recipe("hsb"), ["features.model=lab/model"]).features.model == str(tmp_path / "lab/model")
