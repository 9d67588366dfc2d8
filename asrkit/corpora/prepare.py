"""From a corpus in any format to sets of Lhotse manifests with normalised text."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.base.progress import track
from asrkit.base.storage import remove
from asrkit.corpora.added import AddedCorpus, added_corpora
from asrkit.corpora.audio import Audio, BadAudio, is_file, open_audio
from asrkit.corpora.corpus import Command, Corpus, Place
from asrkit.corpora.duplicates import settle_second_transcripts
from asrkit.corpora.layout import is_set_name
from asrkit.corpora.manifests import SET_FILES, write_manifests, write_text
from asrkit.corpora.readers import read_corpus
from asrkit.corpora.real_speech import language_of, respell
from asrkit.corpora.selection import Selected, select
from asrkit.corpora.settings import CorpusSettings, RealSpeechSettings, SourceSettings
from asrkit.corpora.speakers import join_spellings, note_numbered_names
from asrkit.corpora.summary import SUMMARY, SetSize, Summary, describe_skipped
from asrkit.corpora.transcripts import TranscriptCleaner
from asrkit.text.normalizer import TextSettings
from asrkit.text.orthography import words_in_another_script

_log = logging.getLogger(__name__)


def source_files(settings: SourceSettings, source: Path, encoding: str | None = None) -> list[Path]:
    """The transcripts, lists and audio files of a corpus, found without opening any audio."""
    corpus = read_corpus(source, settings, encoding)
    audio = (path for path in corpus.audio.values() if isinstance(path, Path) and is_file(path))
    return sorted({*corpus.files, *audio})


def prepare(
    settings: CorpusSettings,
    source: Path,
    out: Path,
    text: TextSettings,
    *,
    encoding: str | None = None,
    seed: int = 0,
    jobs: int = 1,
    extra_source: Path | None = None,
    real_speech: Sequence[RealSpeechSettings] = (),
    converted_audio: Path | None = None,
    with_lhotse: bool = False,
) -> Summary:
    """Writes every segment to `out`, and those fit for an experiment to `out/<set>`.

    Audio that needs converting goes to `converted_audio`. The manifests point there, so it must not move.
    `with_lhotse` has Lhotse's classes make and validate the manifests, at the cost of importing torch.
    """
    additions = added_corpora(settings.extra, extra_source, real_speech)
    corpus = _cleaned(read_corpus(source, settings, encoding), source, settings, text)
    _refuse_to_overwrite(corpus, out)
    converted = converted_audio or out / "audio"
    selected = select(corpus, _open_all(corpus, converted, jobs), settings, settings, seed)
    own_text = " ".join(segment.text for segment in selected.usable) if additions else ""
    for added in additions:
        corpus, layout = _read_added(added, text, own_text, encoding)
        added.join(select(corpus, _open_all(corpus, converted, jobs), layout, settings, seed), into=selected)
    return _write(selected, out, with_lhotse)


def _read_added(
    added: AddedCorpus, text: TextSettings, own_text: str, encoding: str | None
) -> tuple[Corpus, SourceSettings]:
    """Of a related language nothing is held out, and the returned settings say so."""
    layout = added.layout
    corpus = read_corpus(added.source, layout, encoding)
    if isinstance(layout, RealSpeechSettings):
        language = language_of(corpus, layout, text.language)
        if language != text.language:
            _cleaned(corpus, added.source, layout, TextSettings(language=language))
            respell(corpus, layout, (language, text.language), own_text)
            # Another corpus may have a speaker of the same name.
            corpus.segments = [
                replace(each, speaker=each.speaker and added.prefix + each.speaker) for each in corpus.segments
            ]
            nothing_held_out = {"dev_fraction": 0, "test_fraction": 0, "dev_speakers": []}
            return corpus.renamed(added.prefix), layout.model_copy(update=nothing_held_out)
    return _cleaned(corpus, added.source, layout, text).renamed(added.prefix), layout


def _cleaned(corpus: Corpus, source: Path, layout: SourceSettings, text: TextSettings) -> Corpus:
    for reading in corpus.readings:
        _log.info("%s", reading)
    _require_distinct_ids(corpus)
    settle_second_transcripts(corpus)
    join_spellings(corpus)
    note_numbered_names(corpus)
    _normalize(corpus, layout, text)
    if not corpus.segments:
        cause = "; ".join([f"no transcribed speech in this {corpus.format} corpus", *describe_skipped(corpus.skipped)])
        raise UserError(cause, "Check the path and format", source)
    for note in corpus.notes:
        _log.warning("%s", note)
    return corpus


def _require_distinct_ids(corpus: Corpus) -> None:
    places: dict[str, Place] = {}
    for segment in corpus.segments:
        if segment.id in places:
            cause = f"'{segment.id}' is already a segment, at {places[segment.id]}"
            remedy = (
                "Of two transcripts of one recording keep one; give parts of it their start and end, or their own id"
            )
            raise segment.place.error(cause, remedy)
        places[segment.id] = segment.place


def _normalize(corpus: Corpus, layout: SourceSettings, text: TextSettings) -> None:
    cleaner = TranscriptCleaner(text, layout.keep_spelling)
    spoken = []
    for segment in track(corpus.segments, "Normalising transcripts"):
        segment = cleaner.clean(segment)
        if segment.text:
            spoken.append(segment)
        else:
            corpus.skip(segment, "no words")
    corpus.segments = spoken
    corpus.notes += cleaner.notes()
    if text.language is None and any("digits" in segment.flaws for segment in spoken):
        corpus.notes.append("some transcripts hold digits; name the language (--lang) to have them written as words")
    if foreign := words_in_another_script(word for segment in spoken for word in segment.text.split()):
        corpus.notes.append(f"words with letters of another script than the rest ({len(foreign):,}): {some(foreign)}")


def _refuse_to_overwrite(corpus: Corpus, out: Path) -> None:
    """Kaldi folders and Lhotse manifests have the very names that are written here."""
    target = out.resolve()
    audio_lists = [*target.glob("wav.scp"), *target.glob("*/wav.scp")]
    kaldi_texts = [audio_list.with_name("text") for audio_list in audio_lists]
    for file in corpus.files + kaldi_texts:
        folder = file.parent.parent if is_set_name(file.parent.name) else None
        if file.name in SET_FILES and target in (file.parent, folder):
            raise UserError(f"writing here would overwrite {file}", "Choose another folder", out)


def _open_all(corpus: Corpus, converted: Path, jobs: int) -> dict[str, Audio | BadAudio]:
    def attempt(source: Path | Command) -> Audio | BadAudio:
        try:
            return open_audio(source, converted)
        except BadAudio as fault:
            return fault

    sources = list(dict.fromkeys(corpus.audio[segment.recording] for segment in corpus.segments))
    pool = ThreadPoolExecutor(jobs)
    try:
        results = track(pool.map(attempt, sources), "Checking audio", len(sources))
        opened = dict(zip(sources, results, strict=True))
    finally:
        pool.shutdown(cancel_futures=True)
    return {recording: opened[source] for recording, source in corpus.audio.items() if source in opened}


def _write(selected: Selected, out: Path, with_lhotse: bool) -> Summary:
    sets = defaultdict(list)
    for segment in selected.usable:
        sets[segment.set or ""].append(segment)
    if (out / SUMMARY).is_file():
        for stale in filter(is_set_name, Summary.read(out).sets.keys() - sets.keys()):
            remove(out / stale)
    for name, segments in sets.items():
        write_text(out / name, segments)
        write_manifests(out / name, segments, selected.audio, with_lhotse)
    write_text(out, selected.transcribed)
    write_manifests(out, selected.with_audio, selected.audio, with_lhotse)

    order = sorted(sets, key=lambda name: (not name.startswith("train"), name))
    sizes = {name: SetSize.of(sets[name]) for name in order}
    summary = Summary(sizes, selected.skipped, bool(selected.audio), sorted(selected.real_sets))
    summary.write(out)
    for line in describe_skipped(summary.skipped):
        _log.warning("left out of the sets: %s", line)
    return summary
