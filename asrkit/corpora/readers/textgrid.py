"""Praat's TextGrids, each with the audio file of the same name. `asrkit.formats.tiers` finds the tiers of speech."""

from __future__ import annotations

from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.base.progress import track
from asrkit.base.textio import decode_bytes, read_bytes
from asrkit.corpora.audio import find_audio
from asrkit.corpora.corpus import Corpus, Place, Segment, Skipped, as_id
from asrkit.corpora.readers.support.transcript_folders import Folder
from asrkit.corpora.settings import SourceSettings
from asrkit.corpora.speakers import is_placeholder
from asrkit.formats.textgrid import parse_textgrid
from asrkit.formats.tiers import choose_tiers, speaker_tier, speech_segments

MAX_BYTES = 1 << 27

_CHOOSE_TIERS = "Name the tiers of speech with --tiers (in a recipe: corpus.tiers)"


def read(source: Path, settings: SourceSettings, encoding: str | None) -> Corpus:
    folder = Folder(source, (".textgrid",), settings)
    if not folder.transcripts:
        raise UserError("no .TextGrid files here", "Give a TextGrid, or the folder that holds them", source)
    corpus = Corpus(files=list(folder.transcripts))
    transcripts = folder.named(folder.transcripts)
    sets = folder.read_sets(transcripts, encoding, corpus)
    audio = folder.same_named_audio()
    used: set[str] = set()
    unused: set[str] = set()
    for name, path in track(transcripts.items(), "Reading TextGrids"):
        corpus.audio[name] = audio.get(path) or find_audio(path.with_suffix(""))
        data = read_bytes(path, MAX_BYTES)
        if data.startswith(b"ooBinaryFile"):
            raise UserError("this is Praat's binary form", "Open it in Praat, and choose Save as text file", path)
        tiers = parse_textgrid(decode_bytes(data, encoding, path), str(path))
        speech = choose_tiers(tiers, settings.tiers, str(path), _CHOOSE_TIERS)
        if not speech:
            corpus.skipped.append(Skipped(name, sets.get(name, ""), "no tier of speech", str(path)))
        whole = Segment(name, name, "", Place(path), sets.get(name))
        for interval in speech_segments(speech, tiers):
            corpus.add_part(whole, interval, speaker=_speaker_name(interval.speaker, name))
        not_speech = [tier for tier in tiers if tier not in speech]
        used.update(tier.name for tier in speech)
        unused.update(tier.name for tier in not_speech if not speech or tier is not speaker_tier(not_speech))

    if not used:
        cause = f"no tier holds speech; those with text are: {some(sorted(unused)) or 'none'}"
        raise UserError(cause, _CHOOSE_TIERS, source)
    if len(used | unused) > 1 and not settings.tiers:
        others = f", and not {some(sorted(unused))}" if unused else ""
        corpus.notes.append(f"these tiers are read as speech: {some(sorted(used))}{others}. {_CHOOSE_TIERS}")
    folder.list_untranscribed(corpus)
    return corpus


def _speaker_name(name: str, recording: str) -> str | None:
    """`A` and `speaker 1` are someone else in each file, and so are Mary and John, the names that Praat proposes."""
    if not name:
        return None
    is_local = is_placeholder(name) or len(name) == 1 or name in ("Mary", "John")
    return as_id(f"{recording}-{name}" if is_local else name)
