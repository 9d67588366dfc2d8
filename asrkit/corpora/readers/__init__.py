"""One module for each format of corpus.

In: a folder or a file, and `SourceSettings`. Out: a `Corpus` of segments with their text as it is written.
Each module has `read(source, settings, encoding) -> Corpus`, and opens no audio.

Read `read_corpus` below first, then the short `an4.py`. `layouts.py` recognises a format that is not named.
"""

from __future__ import annotations

import importlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.corpora.corpus import Corpus
from asrkit.corpora.readers.layouts import DESCRIPTIONS, likely_formats, other_format
from asrkit.corpora.settings import FILE_FORMATS, SourceSettings
from asrkit.formats.detect import detect_format
from asrkit.formats.folders import files_under
from asrkit.formats.markup import label_notes
from asrkit.formats.transcript import counted

_GENDER_WORDS = {
    "male": "m male male_masculine man moški moski muški muž mężczyzna м мужской",
    "female": "f female female_feminine woman w ž z ženski zenski ženska žena k kobieta ж женский",
    "": "unknown other do_not_wish_to_say",
}
_GENDERS = {"": ""} | {word: gender for gender, words in _GENDER_WORDS.items() for word in words.split()}


def read_corpus(source: Path, settings: SourceSettings, encoding: str | None = None) -> Corpus:
    corpus = _read(source, settings, encoding)
    labels = {segment.gender for segment in corpus.segments}
    genders = {label: _GENDERS.get(label.strip().lower()) for label in labels}
    if unknown := sorted(label for label in labels if genders[label] is None):
        corpus.notes.append(f"these genders are not understood, and count as unknown: {some(unknown)}. Write f or m")
    corpus.segments = [replace(segment, gender=genders[segment.gender] or "") for segment in corpus.segments]
    corpus.notes += [f"{source}: {note}" for note in label_notes([segment.text for segment in corpus.segments[:1000]])]
    if corpus.segments and not corpus.readings:
        words = sum(len(segment.text.split()) for segment in corpus.segments)
        size = f"{counted(len(corpus.segments), 'segment')}, {counted(words, 'word')}"
        read_as = f"{DESCRIPTIONS[corpus.format]}, in {counted(len(corpus.files), 'file')}"
        corpus.readings.append(f"{source}: read as {read_as}; ids such as '{corpus.segments[0].id}'; {size}")
    return corpus


def _read(source: Path, settings: SourceSettings, encoding: str | None) -> Corpus:
    if not source.exists():
        raise UserError("no such file or folder", "Give the path of the corpus", source)
    source = source.resolve()
    if settings.lhotse is not None:
        _require_fitting_settings("lhotse", settings, source)
        return replace(_reader("lhotse_parts")(source, settings, encoding), format="lhotse")
    # "transcriber" is also what a recipe gets that names no format.
    is_unnamed = settings.format == "auto" or (settings.format == "transcriber" and not _may_be_transcriber(source))
    name = _recognise(source, encoding) if is_unnamed else settings.format
    _require_fitting_settings(name, settings, source)
    try:
        corpus = _reader(name)(source, settings, encoding)
    except UserError as error:
        if is_unnamed or not (remedy := _wrong_format_remedy(error, source, name, encoding)):
            raise
        raise UserError(error.cause, remedy, error.path, error.line) from None
    corpus.format = name
    if is_unnamed and settings.format != "auto":
        corpus.notes.append(f"no Transcriber files here, so this is read as {DESCRIPTIONS[name]}. {_how_to_name(name)}")
    return corpus


def _reader(name: str) -> Callable[[Path, SourceSettings, str | None], Corpus]:
    return importlib.import_module(f"{__name__}.{name}").read


def _may_be_transcriber(source: Path) -> bool:
    if source.is_dir():
        return any(path.suffix.lower() == ".trs" for path in files_under(source))
    is_xml = detect_format(source).format == "xml"
    return ".trs" in source.name.lower() or (is_xml and source.suffix.lower() not in (".eaf", ".exb"))


def _recognise(source: Path, encoding: str | None) -> str:
    formats = likely_formats(source, encoding)
    if len(formats) == 1:
        return formats[0]
    if formats:
        found = " and ".join(f"{DESCRIPTIONS[name]} ({name})" for name in formats)
        raise UserError(f"there are {found} here", _how_to_name(formats[0]), source)
    if other := other_format(source):
        description, remedy = other
        raise UserError(f"this looks like {description}, which is not read as a corpus", remedy, source)
    cause = "no corpus is recognised here"
    if not source.is_dir():
        cause = f"this looks like {detect_format(source, encoding).description}, and not like a corpus"
    remedy = f"Give a table with the columns audio and text, or name the format: {', '.join(DESCRIPTIONS)}"
    raise UserError(cause, remedy, source)


def _wrong_format_remedy(error: UserError, source: Path, given: str, encoding: str | None) -> str | None:
    formats = likely_formats(source, encoding)
    if given in formats:
        return None
    if formats:
        return f"This looks like {DESCRIPTIONS[formats[0]]}. {_how_to_name(formats[0])}"
    # A fault inside one of the folder's files shows that the reader found files of its own.
    if str(error.path) == str(source) and (other := other_format(source)):
        description, remedy = other
        return f"This looks like {description}. {remedy}"
    return None


def _how_to_name(name: str) -> str:
    return f"Name the format, as in `asrkit prepare {name} SOURCE OUT` (in a recipe: --set corpus.format={name})"


def _require_fitting_settings(name: str, settings: SourceSettings, source: Path) -> None:
    if settings.tiers and name != "textgrid":
        raise UserError(f"only TextGrids have tiers, and this is read as {name}", "Drop --tiers (corpus.tiers)", source)
    if settings.transcripts != "*" and name not in FILE_FORMATS:
        cause = f"--transcripts (corpus.transcripts) chooses among {', '.join(FILE_FORMATS)} files, not in {name}"
        raise UserError(cause, "Drop it, and choose with --sets (corpus.sets)", source)
