"""NIST's stm files, as TED-LIUM and the broadcast news evaluations have them.

Channels A and 1 are the first, B and 2 the second, and a `male` or `female` label gives the gender. Of `{ two / choices
}` the first is taken, and an `(optional)` word is kept.
"""

from __future__ import annotations

import re
from pathlib import Path

from asrkit.base.errors import UserError
from asrkit.base.textio import read_lines
from asrkit.corpora.audio import find_audio
from asrkit.corpora.corpus import BAD_TRANSCRIPT, Corpus, Place, Segment, Skipped, merge
from asrkit.corpora.layout import as_set_name
from asrkit.corpora.readers.support.transcript_folders import Folder
from asrkit.corpora.settings import SourceSettings
from asrkit.formats.folders import recording_name
from asrkit.formats.nist import content_lines, parse_stm_line
from asrkit.formats.transcript import TextSegment

_CHANNELS = {"a": 0, "b": 1, "1": 0, "2": 1}
_CHANNELS_FROM_ZERO = {"0": 0, "1": 1}
_NO_SPEAKER = ("unknown", "<na>", "-", "inter_segment_gap")
_TED_LIUM_ID = re.compile(r"(?<!\S)\S+-\d+\.\d+-\d+\.\d+\S*$")  # It ends their lines.


def read(source: Path, settings: SourceSettings, encoding: str | None) -> Corpus:
    folder = Folder(source, (".stm",), settings)
    if not folder.transcripts:
        raise UserError("no .stm files here", "Give an stm file, or the folder that holds them", source)
    transcripts = folder.named(folder.transcripts)
    lists = Corpus()
    sets = folder.read_sets(transcripts, encoding, lists)
    if not sets and source.is_dir():
        sets = {name: set_name for name in transcripts if (set_name := as_set_name(name))}
    corpus = merge({name: _read_file(path, sets.get(name), folder, encoding) for name, path in transcripts.items()})
    corpus.files += lists.files
    folder.list_untranscribed(corpus)
    return corpus


def _read_file(path: Path, set_name: str | None, folder: Folder, encoding: str | None) -> Corpus:
    corpus = Corpus(files=[path])
    lines = _read_lines(path, set_name, corpus, encoding)
    counted_from_zero = {line.recording for line in lines if line.channel == "0"}
    for line in lines:
        recording = recording_name(line.recording)
        if line.is_ignored:
            item = f"{recording} from {line.start:g} s"
            corpus.skipped.append(Skipped(item, set_name or "", "untranscribed section", f"{path}:{line.line}"))
            continue
        if recording not in corpus.audio:
            corpus.audio[recording] = folder.audio_named([recording], path) or find_audio(path.parent / recording)
        channel = (_CHANNELS_FROM_ZERO if line.recording in counted_from_zero else _CHANNELS).get(line.channel.lower())
        corpus.add_part(
            Segment("", recording, "", Place(path), set_name),
            line,
            text=_TED_LIUM_ID.sub("", line.text).strip(),
            channels=None if channel is None else (channel,),
            speaker=None if line.speaker.lower() in _NO_SPEAKER else line.speaker,
            gender=line.gender.partition(",")[0],
        )
    return corpus


def _read_lines(path: Path, set_name: str | None, corpus: Corpus, encoding: str | None) -> list[TextSegment]:
    """A bad line is left out and listed. A file of mostly bad lines is no stm file."""
    lines = []
    faults = []
    for number, text in content_lines(read_lines(path, encoding)):
        try:
            lines.append(parse_stm_line(number, text, str(path)))
        except UserError as fault:
            faults.append(fault)
            detail = f"{path}:{number}: {fault.cause}"
            corpus.skipped.append(Skipped(f"{path.name} line {number}", set_name or "", BAD_TRANSCRIPT, detail))
    if len(faults) > len(lines):
        raise faults[0]
    return lines
