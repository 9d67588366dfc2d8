"""`experiment.json`: the recipe, with every default filled in, as it was last run in a folder."""

import logging
from pathlib import Path
from typing import Any

from asrkit.base.storage import read_json, write_json

FILE_NAME = "experiment.json"
_FORMAT = ("experiment", 1)
_log = logging.getLogger(__name__)


def read_settings(root: Path) -> dict[str, Any]:
    return read_json(root / FILE_NAME, *_FORMAT)["settings"]


def write_settings(root: Path, settings: dict[str, Any]) -> None:
    write_json(root / FILE_NAME, *_FORMAT, {"settings": settings})


def warn_of_synthetic_speech(root: Path, settings: dict[str, Any]) -> None:
    if not settings.get("synthetic"):
        return
    corpus = settings["corpus"]
    is_partly = (corpus.get("extra") and corpus.get("source")) or settings["synthetic"].get("real_speech")
    if settings["features"]["kind"] == "encoder":
        fault = (
            f"was trained {'partly ' if is_partly else ''}on synthetic speech. Its pretrained encoder lets it "
            "recognise people, but expect many errors"
        )
    elif is_partly:
        fault = "was trained partly on synthetic speech, so it may recognise people poorly"
    else:
        fault = "was trained on synthetic speech, so it cannot recognise people"
    _log.warning("%s: this model %s. For real recordings, train on real speech in their language.", root, fault)
