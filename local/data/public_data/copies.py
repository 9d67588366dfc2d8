"""The data sets that asrkit reads as they are published, so that only the right files need copying."""

from __future__ import annotations

import shutil
from pathlib import Path

from asrkit.base.storage import atomic_text
from asrkit.corpora.public.sources import find_files, require, table_rows
from asrkit.corpora.public.suk import ROG

COMMON_VOICE = "rsample-100-cv-corpus-6.1-2020-12-11"
SCTK = "SCTK"

_COMMON_VOICE_HEADER = [
    "client_id",
    "path",
    "sentence",
    "up_votes",
    "down_votes",
    "age",
    "gender",
    "accent",
    "locale",
    "segment",
]
# Ten of ROG's 57 recordings were not in the copy that was measured.
_UNMEASURED_RECORDINGS = {
    "Rog-Art-J-Gvecg-P500014",
    "Rog-Art-J-Gvecg-P500028",
    "Rog-Art-J-Gvecg-P500054",
    "Rog-Art-J-Gvecg-P500063",
    "Rog-Art-N-G5097-P600096",
    "Rog-Art-N-G6007-P600702",
    "Rog-Art-N-G6060-P606001",
    "Rog-Art-N-G6100-P610002",
    "Rog-Art-P-G7002-P700444",
    "Rog-Art-P-G7155-P700259",
}
_SCLITE_EXAMPLES = ["csrnab.ref", "csrnab.hyp", "lvc_ref.stm", "lvc_hyp.ctm", "test.ukranian.ref", "test.ukranian.hyp"]


def make_common_voice(sources: Path, out: Path) -> None:
    """Speakers are numbered as they appear, and lose their age, gender and accent."""
    published = sources / COMMON_VOICE / "sl"
    speakers: dict[str, str] = {}
    with atomic_text(out / "validated.tsv") as file:
        print(*_COMMON_VOICE_HEADER, sep="\t", file=file)
        for fields in table_rows(published / "validated.tsv", _COMMON_VOICE_HEADER):
            row = dict(zip(_COMMON_VOICE_HEADER, fields, strict=True))
            speaker = speakers.setdefault(row["client_id"], f"speaker{len(speakers) + 1}")
            row.update(client_id=speaker, age="", gender="", accent="")
            print(*row.values(), sep="\t", file=file)
    shutil.copytree(require(published / "clips"), out / "clips")


def make_rog(sources: Path, out: Path) -> None:
    """Each recording has two transcripts, and `std` is the one in standard spelling."""
    for path in find_files(sources / ROG, "**/*-std.trs"):
        if path.name.removesuffix("-std.trs") not in _UNMEASURED_RECORDINGS:
            shutil.copy(path, out)


def make_sclite(sources: Path, out: Path) -> None:
    for name in _SCLITE_EXAMPLES:
        shutil.copy(require(sources / SCTK / "src/sclite/testdata" / name), out)
