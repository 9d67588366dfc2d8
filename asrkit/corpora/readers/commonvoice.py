"""One language of Mozilla Common Voice: clips/ with train.tsv, dev.tsv and test.tsv, or with validated.tsv alone."""

from __future__ import annotations

from pathlib import Path, PurePosixPath

from asrkit.base.errors import UserError
from asrkit.corpora.corpus import Corpus, Place, Segment, as_id
from asrkit.corpora.layout import find_sets
from asrkit.corpora.readers.support.audio_rows import read_listing
from asrkit.corpora.settings import SourceSettings

# Client ids are 128 hexadecimal digits; this many tell them apart.
_SPEAKER_CHARACTERS = 16


def read(source: Path, settings: SourceSettings, encoding: str | None) -> Corpus:
    folder = source if source.is_dir() else source.parent
    official = [path for name in ("train", "dev", "test") if (path := source / f"{name}.tsv").is_file()]
    tables: dict[str | None, Path] = {**find_sets(folder, settings, official)}  # type: ignore[dict-item]
    if not tables:
        tables = {None: source / "validated.tsv" if source.is_dir() else source}
        if not tables[None].is_file():
            raise UserError("no train.tsv or validated.tsv here", "Give the language's folder, with clips/", source)
    listed = list(tables.items())
    validated = folder / "validated.tsv"
    adds_validated = settings.all_validated and None not in tables and not settings.sets and validated.is_file()
    if adds_validated:
        listed.append(("train", validated))
    corpus = Corpus(files=[table for _, table in listed])
    for name, table in listed:
        in_other_tables = set(corpus.audio) if adds_validated and table == validated else set()
        listing = read_listing(table, encoding)
        corpus.readings.append(listing.describe())
        for clip in listing.segments:
            place = Place(table, clip.line)
            file = PurePosixPath(clip.recording)
            key = as_id(file.stem)
            if key in in_other_tables:
                continue
            # The first releases leave the suffix out.
            corpus.add_audio(key, folder / "clips" / (file if file.suffix else f"{file}.mp3"), place)
            speaker = clip.speaker[:_SPEAKER_CHARACTERS] if len(clip.speaker) == 128 else clip.speaker
            corpus.segments.append(
                Segment(key, key, clip.text, place, name, speaker=speaker or None, gender=clip.gender)
            )
    return corpus
