"""Slovene tagged by its corpora's authors: parts of SUK, and the spoken SST treebank from ROG."""

from __future__ import annotations

from pathlib import Path

from asrkit.base.storage import atomic_text
from asrkit.base.textio import read_text
from asrkit.corpora.public.sources import find_files, require

SUK = "suk-split"
ROG = "ROG"

_SUBCORPORA = ["ambiga", "elexiswsd", "senticoref", "ssj500k-syn", "ssj500k-tag"]


def _file(sources: Path, subcorpus: str, split: str) -> Path:
    return require(sources / SUK / f"SUK_{split}" / f"SUK_{subcorpus}_ud_{split}.conllu")


def files_for_training(sources: Path) -> list[Path]:
    """The training parts of the two small subcorpora, and the dev parts of all five."""
    small = [_file(sources, subcorpus, "train") for subcorpus in ("ambiga", "elexiswsd")]
    return small + [_file(sources, subcorpus, "dev") for subcorpus in _SUBCORPORA]


def files_for_testing(sources: Path) -> list[Path]:
    return [_file(sources, subcorpus, "test") for subcorpus in _SUBCORPORA]


def _join(paths: list[Path], target: Path) -> None:
    with atomic_text(target) as file:
        for path in paths:
            # A file's last sentence needs its blank line too.
            file.write(read_text(path).rstrip("\n") + "\n\n")


def make(sources: Path, out: Path) -> None:
    # ROG has renamed the folder of these files more than once.
    spoken = find_files(sources / ROG, "**/Rog-*.conllu")
    _join(files_for_training(sources), out / "train.conllu.xz")
    _join(files_for_testing(sources), out / "test.conllu.xz")
    _join(spoken, out / "spoken.conllu.xz")
