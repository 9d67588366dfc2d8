"""Slovene news: NTREX's translations, and SentiCoref with automatic tags and no sentence breaks."""

from __future__ import annotations

import re
import shutil
from pathlib import Path

from asrkit.base.progress import track
from asrkit.base.storage import atomic_text
from asrkit.base.textio import read_text
from asrkit.corpora.public import suk
from asrkit.corpora.public.sources import find_files, require, table_rows

NTREX = "NTREX"
SENTICOREF = "slovene-coreference-resolution"

_SENTICOREF_SENTENCE = re.compile(r"^# sent_id = senticoref([0-9]+)\.", re.MULTILINE)


def _unquoted(field: str) -> str:
    """A field with a quotation mark may be quoted as in CSV."""
    if len(field) > 2 and field.startswith('"') and field.endswith('"'):
        return field[1:-1].replace('""', '"')
    return field


def _write_senticoref(sources: Path, target: Path) -> None:
    documents = find_files(sources / SENTICOREF / "data/senticoref_pos_stanza", "[0-9]*.tsv")
    documents.sort(key=lambda path: len(path.stem))  # the names are numbers, and the sort is stable
    with atomic_text(target) as file:
        for document in track(documents, target.name):
            print(f"# newdoc id = {document.stem}", file=file)
            for form, tag, lemma in table_rows(document, ["token", "tag", "lemma"]):
                print(_unquoted(form), _unquoted(lemma), tag.removeprefix("mte:"), sep="\t", file=file)
            print(file=file)


def _documents_in_suk(sources: Path) -> list[int]:
    """A tagger that is trained on the news and tested on SUK must leave these out."""
    paths = suk.files_for_training(sources) + suk.files_for_testing(sources)
    return sorted({int(number) for path in paths for number in _SENTICOREF_SENTENCE.findall(read_text(path))})


def make(sources: Path, out: Path) -> None:
    shutil.copy(require(sources / NTREX / "NTREX-128/newstest2019-ref.slv.txt"), out / "ntrex.sl.txt")
    _write_senticoref(sources, out / "senticoref.tagged.tsv.gz")
    with atomic_text(out / "docs-also-in-suk.txt") as file:
        file.writelines(f"{number}\n" for number in _documents_in_suk(sources))
