"""Audio files, each with its transcript in a .txt or .lab file of the same name.

The text lies beside the audio, or at the same place in a parallel tree (wav/s1/1.wav and txt/s1/1.txt). Subfolders that
are not sets are speakers. The file's own id or TIMIT's sample numbers in front of the words are dropped, and a file of
Audacity's labels gives a segment for each.
"""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.base.progress import track
from asrkit.base.textio import numbered_lines
from asrkit.corpora.audio import MISSING
from asrkit.corpora.corpus import BAD_TRANSCRIPT, Corpus, Place, Segment, Skipped, as_id
from asrkit.corpora.duplicates import SECOND_TRANSCRIPT, describe_second_transcript
from asrkit.corpora.layout import as_set_name, shared_depth
from asrkit.corpora.readers.support.transcript_folders import Folder
from asrkit.corpora.settings import SourceSettings
from asrkit.formats.detect import detect_lines
from asrkit.formats.ids import is_named_line
from asrkit.formats.transcript import TextSegment

SUFFIXES = (".lab", ".txt")

_NOT_PLAIN_TEXT = ("srt", "vtt", "whisper", "textgrid", "xml", "rtf", "json", "jsonl", "mlf")
_NOT_A_TRANSCRIPT = re.compile(r"readme|licen[cs]e|copying|notes?$", re.IGNORECASE)
_AUDACITY_LABEL = re.compile(r"\d+[.,]\d+\t\d+[.,]\d+(\t.*)?")
# TIMIT counts samples and HTK tenths of a microsecond.
_COUNTED_SPAN = re.compile(r"\s*\d+\s+\d{4,}\s+(?P<text>\D.*)")


def read(source: Path, settings: SourceSettings, encoding: str | None) -> Corpus:
    folder = Folder(source, SUFFIXES, settings)
    audio = folder.same_named_audio()
    if not audio:
        remedy = "Give a folder in which, for example, 1.txt holds the words of 1.wav"
        raise UserError("no audio file here has a .txt or .lab file of the same name", remedy, source)
    corpus = Corpus()
    transcripts = folder.named(_one_for_each_recording(audio, corpus))
    corpus.files += transcripts.values()
    sets = folder.read_sets(transcripts, encoding, corpus)
    speakers = _speakers(folder, transcripts)
    if speakers:
        corpus.notes.append(f"each subfolder is taken to be one speaker: {some(sorted(set(speakers.values())), 3)}")

    for name, path in track(transcripts.items(), "Reading transcripts"):
        corpus.audio[name] = audio[path]
        whole = Segment(name, name, "", Place(path), sets.get(name), speaker=speakers.get(name))
        _add_segments(whole, list(numbered_lines(path, encoding)), corpus)
    _list_unheard(folder, set(audio), corpus)
    folder.list_untranscribed(corpus)
    return corpus


def _one_for_each_recording(audio: dict[Path, Path], corpus: Corpus) -> list[Path]:
    """A .lab file goes first, as in the Montreal Forced Aligner."""
    chosen: dict[Path, Path] = {}
    others = []
    for path in sorted(audio, key=lambda path: path.suffix.lower() != ".lab"):
        if chosen.setdefault(audio[path], path) != path:
            others.append(path)
            corpus.skipped.append(Skipped(as_id(path.name), "", SECOND_TRANSCRIPT, str(path)))
    if others:
        recording = audio[others[0]]
        corpus.notes.append(describe_second_transcript(recording, chosen[recording], others))
    return sorted(chosen.values())


def _speakers(folder: Folder, transcripts: dict[str, Path]) -> dict[str, str]:
    """The first folder that is named neither for a set nor for a kind of file, if the files have several such."""
    groups = {}
    for name, path in transcripts.items():
        if found := [group for group in folder.groups(path) if not as_set_name(group)]:
            groups[name] = found
    shared = shared_depth(groups.values())
    return {name: found[shared] for name, found in groups.items() if len(found) > shared}


def _add_segments(whole: Segment, lines: list[tuple[int, str]], corpus: Corpus) -> None:
    path = whole.place.path
    texts = [line for _, line in lines]
    found = detect_lines(texts)
    if found.format in _NOT_PLAIN_TEXT:
        corpus.skip(whole, BAD_TRANSCRIPT, f"{path}: {found.description}, not plain text")
    elif texts and all(map(_AUDACITY_LABEL.fullmatch, texts)):
        for number, line in lines:
            start, end, *text = line.split("\t")
            seconds = Place(path, number).seconds
            corpus.add_part(whole, TextSegment(number, " ".join(text), start=seconds(start), end=seconds(end)))
    elif len(texts) > 1 and all(map(_COUNTED_SPAN.fullmatch, texts)):
        corpus.skip(whole, BAD_TRANSCRIPT, f"{path}: HTK labels with times, not plain text")
    else:
        corpus.segments.append(replace(whole, text=_words(" ".join(texts), path.name)))


def _words(text: str, name: str) -> str:
    """Without TIMIT's span or the file's own id in front."""
    span = _COUNTED_SPAN.fullmatch(text)
    if span and text.split()[0] == "0":
        return span["text"]
    return " ".join(text.split()[1:]) if is_named_line([text], name) else text


def _list_unheard(folder: Folder, heard: set[Path], corpus: Corpus) -> None:
    accounted_for = heard.union(corpus.files)
    for path in folder.transcripts:
        if path not in accounted_for and not _NOT_A_TRANSCRIPT.match(path.stem):
            corpus.skipped.append(Skipped(as_id(path.stem), "", MISSING, f"{path}: no audio has this name"))
