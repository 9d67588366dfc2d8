import importlib
from pathlib import Path

import pytest

SCRIPTS = Path(__file__).parents[2] / "local/data"


class Clones:
    """Made-up files in the layouts of the public repositories, and the script that reads them."""

    def __init__(self, folder, main):
        self.sources = folder / "my sources"
        self.out = folder / "data"
        self._main = main

    def write(self, name, text=""):
        path = self.sources / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def run(self, *names):
        return self._main([*names, "--sources", str(self.sources), "--out", str(self.out)])

    def make(self, name):
        assert self.run(name) == 0
        return self.out / name


@pytest.fixture
def clones(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(SCRIPTS)
    return Clones(tmp_path, importlib.import_module("make_data").main)
