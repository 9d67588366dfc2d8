"""Recognising a corpus's format from its files. What one text file is, `asrkit.formats.detect` decides."""

from __future__ import annotations

from collections import Counter
from pathlib import Path

from asrkit.corpora.readers import lhotse, pairs, table
from asrkit.corpora.readers.support.audio_rows import is_listing
from asrkit.corpora.readers.support.transcript_folders import Folder, is_audio
from asrkit.corpora.settings import SourceSettings
from asrkit.formats.detect import detect_format
from asrkit.formats.folders import files_under, format_suffix, is_output

DESCRIPTIONS = {
    "transcriber": "Transcriber files",
    "an4": "a corpus in AN4's Sphinx layout",
    "kaldi": "a Kaldi data folder",
    "lhotse": "Lhotse manifests",
    "commonvoice": "Common Voice",
    "table": "a table or JSON lines",
    "pairs": "audio with text files of the same name",
    "textgrid": "Praat TextGrids",
    "stm": "NIST stm files",
}
_BY_SUFFIX = {"trs": "transcriber", "textgrid": "textgrid", "stm": "stm"}

_AS_TABLE = "Make a table with the columns audio and text, and start and end if they are needed"
_UNPACK = "Unpack it, and give the folder"
# Formats that are not read, by how their files' names end: what they are, and what to do.
_NOT_READ = {
    (".eaf",): ("ELAN's format", "In ELAN, choose Export As Praat TextGrid"),
    (".exb",): ("EXMARaLDA's format", "In its Partitur-Editor, export a Praat TextGrid"),
    (".cha",): ("CHAT, as CHILDES and TalkBank use it", "Convert it with CLAN's chat2praat"),
    (".trans.txt",): ("LibriSpeech's layout", "Run `lhotse prepare librispeech`, and give its manifests"),
    (".parquet", ".arrow"): ("a packed Hugging Face dataset", "Save it as audio files with a metadata.csv"),
    (".srt", ".vtt"): ("subtitles", _AS_TABLE),
    (".ctm",): ("NIST ctm, which has words but no segments", "Give the stm file"),
    (".rttm",): ("RTTM, which has speakers but no words", _AS_TABLE),
    (".mlf",): ("an HTK master label file", _AS_TABLE),
    (".xlsx", ".xls", ".ods"): ("a spreadsheet", "Save it as CSV"),
    (".docx", ".doc", ".odt", ".pdf", ".rtf"): ("a word processor's document", "Save it as plain text"),
    (".xml", ".tei"): ("XML other than Transcriber's, such as TEI", _AS_TABLE),
    (".zip", ".tar", ".tgz", ".tar.gz", ".tar.bz2", ".tar.xz", ".7z"): ("an archive", _UNPACK),
}


def likely_formats(source: Path, encoding: str | None) -> list[str]:
    """One format if the files leave no doubt, several if they do, and none if they fit no reader."""
    if not source.is_dir():
        return _formats_of_file(source, encoding)
    if layout := _fixed_layout(source):
        return [layout]
    suffixes = {path.suffix.lower().removeprefix(".") for path in files_under(source)}
    formats = [name for suffix, name in _BY_SUFFIX.items() if suffix in suffixes]
    if table.find_tables(source, encoding):
        formats.append("table")
    elif Folder(source, pairs.SUFFIXES, SourceSettings()).same_named_audio():
        formats.append("pairs")
    return formats


def _fixed_layout(folder: Path) -> str | None:
    """The formats whose files have fixed names."""
    if any(folder.glob("etc/*.fileids")):
        return "an4"
    if any(any(folder.glob(pattern)) for pattern in ("wav.scp", "*/wav.scp", "data/*/wav.scp")):
        return "kaldi"
    subfolders = [path for path in folder.glob("*/") if not is_output(path)]
    if any(map(lhotse.find_manifests, [folder, *subfolders])):
        return "lhotse"
    if _is_common_voice(folder):
        return "commonvoice"
    return None


def _is_common_voice(folder: Path) -> bool:
    return (folder / "clips").is_dir() and (folder / "validated.tsv").is_file()


def _formats_of_file(path: Path, encoding: str | None) -> list[str]:
    suffix = format_suffix(path)
    if suffix in _BY_SUFFIX:
        return [_BY_SUFFIX[suffix]]
    if lhotse.is_manifest(path):
        return ["lhotse"]
    if suffix == "tsv" and _is_common_voice(path.parent):
        return ["commonvoice"]
    if f".{suffix}" in pairs.SUFFIXES and Folder(path, pairs.SUFFIXES, SourceSettings()).same_named_audio():
        return ["pairs"]
    found = detect_format(path, encoding).format
    if found in ("textgrid", "stm"):
        return [found]
    is_table = found in ("table", "json", "jsonl") or suffix in ("csv", "tsv", "jsonl")
    # With a tab after the file's name, a table is also Kaldi text.
    if is_table or (
        found in ("kaldi", "lines") and path.name not in ("text", "wav.scp") and is_listing(path, encoding)
    ):
        return ["table"]
    return []


def other_format(source: Path) -> tuple[str, str] | None:
    """For a source that fits no reader: what it looks like, and what to do."""
    files = files_under(source) if source.is_dir() else [source]
    if not source.is_dir() and (source.parent / "wav.scp").is_file():
        return "one file of a Kaldi data folder", "Give the folder"
    found: Counter[tuple[str, str]] = Counter()
    for endings, advice in _NOT_READ.items():
        found[advice] += sum(path.name.lower().endswith(endings) for path in files)
    advice, count = found.most_common(1)[0]
    if count:
        return advice
    if files and all(map(is_audio, files)):
        return "audio without transcripts", "Put each file's words in a .txt file of the same name, or in a table"
    return None
