"""From a corpus in any format to sets of Lhotse manifests with normalised text."""

from __future__ import annotations

import logging
from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.base.progress import track
from asrkit.base.storage import remove
from asrkit.corpora.audio import MISSING, Audio, BadAudio, is_file, open_audio
from asrkit.corpora.corpus import Command, Corpus, Place, Segment, Skipped
from asrkit.corpora.duplicates import settle_second_transcripts
from asrkit.corpora.layout import is_set_name, set_role
from asrkit.corpora.manifests import SET_FILES, write_manifests, write_text
from asrkit.corpora.readers import read_corpus
from asrkit.corpora.real_speech import language_of, respell
from asrkit.corpora.settings import CorpusSettings, ExtraCorpusSettings, RealSpeechSettings, SourceSettings
from asrkit.corpora.speakers import join_spellings, note_numbered_names
from asrkit.corpora.split import shared_with_held_out, split_by_speaker
from asrkit.corpora.summary import SUMMARY, SetSize, Summary, describe_skipped
from asrkit.corpora.timing import Fault, contradicts_audio, fit_to_audio, is_cut_already, mark_overlaps, timing_fault
from asrkit.corpora.transcripts import TranscriptCleaner
from asrkit.text.normalizer import TextSettings
from asrkit.text.spelling import words_in_another_script

_log = logging.getLogger(__name__)


@dataclass
class _Prepared:
    transcribed: list[Segment]
    heard: list[Segment]  # those that can be cut from their audio
    usable: list[Segment]  # those of `heard` that are in a set
    audio: dict[str, Audio]
    skipped: list[Skipped]
    real_sets: set[str] = field(default_factory=set)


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
    if extra_source is not None and settings.extra is None:
        raise UserError("a second corpus was given, but not its format", "Set corpus.extra.format", extra_source)
    corpus = _cleaned(read_corpus(source, settings, encoding), source, settings, text)
    _refuse_to_overwrite(corpus, out)
    converted = converted_audio or out / "audio"
    prepared = _select(corpus, _open_all(corpus, converted, jobs), settings, settings, seed)
    if extra_source is not None and settings.extra is not None:
        corpus = read_corpus(extra_source, settings.extra, encoding)
        corpus = _cleaned(corpus, extra_source, settings.extra, text).renamed(f"{settings.extra.name}-")
        extra = _select(corpus, _open_all(corpus, converted, jobs), settings.extra, settings, seed)
        _add_extra(prepared, extra, settings.extra)
    own_text = " ".join(segment.text for segment in prepared.usable) if real_speech else ""
    for number, layout in enumerate(real_speech, 1):
        corpus, layout = _read_real_speech(layout, f"real{number}-", text, own_text, encoding)
        _add_real_speech(prepared, _select(corpus, _open_all(corpus, converted, jobs), layout, settings, seed))
    return _write(prepared, out, with_lhotse)


def _read_real_speech(
    layout: RealSpeechSettings, prefix: str, text: TextSettings, own_text: str, encoding: str | None
) -> tuple[Corpus, RealSpeechSettings]:
    """Of a related language nothing is held out, and the returned settings say so."""
    corpus = read_corpus(layout.source, layout, encoding)
    language = language_of(corpus, layout, text.language)
    is_related = language != text.language
    _cleaned(corpus, layout.source, layout, TextSettings(language=language) if is_related else text)
    if is_related:
        respell(corpus, layout, (language, text.language), own_text)
        layout = layout.model_copy(update={"dev_fraction": 0, "test_fraction": 0, "dev_speakers": []})
        # Another corpus may have a speaker of the same name.
        corpus.segments = [replace(each, speaker=each.speaker and prefix + each.speaker) for each in corpus.segments]
    return corpus.renamed(prefix), layout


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


def _select(
    corpus: Corpus, opened: dict[str, Audio | BadAudio], layout: SourceSettings, settings: CorpusSettings, seed: int
) -> _Prepared:
    """Sorts the segments into sets, leaving out those that an experiment cannot use."""
    audio = {recording: found for recording, found in opened.items() if isinstance(found, Audio)}
    faults = {recording: found for recording, found in opened.items() if isinstance(found, BadAudio)}
    text_alone = not audio and all(fault.reason == MISSING for fault in faults.values())
    if text_alone:
        missing = some([fault.detail for fault in faults.values()], 2)
        _log.warning("no audio was found, so only the text is prepared. Missing: %s", missing)

    segments = _fitted(corpus, audio)
    present = {segment.set for segment in segments if segment.set}
    if "train" not in present:
        segments = [replace(segment, set=segment.set or "train") for segment in segments]
    heard = []
    for segment in segments:
        fault = None if text_alone else _fault(segment, opened[segment.recording])
        if fault:
            corpus.skip(segment, fault.reason, fault.detail)
        else:
            heard.append(segment)
    heard = mark_overlaps(heard)

    usable = []
    for segment in heard:
        if reason := _reason_to_leave_out(segment, settings):
            corpus.skip(segment, reason)
        else:
            usable.append(segment)
    usable = split_by_speaker(usable, present, layout, seed, settings.draw)
    shared = shared_with_held_out(usable, present) if layout.all_validated else {}
    for segment in usable:
        if segment.id in shared:
            corpus.skip(segment, shared[segment.id])
    return _Prepared(segments, heard, [each for each in usable if each.id not in shared], audio, corpus.skipped)


def _fitted(corpus: Corpus, audio: dict[str, Audio]) -> list[Segment]:
    """The segments, each with an end if it has audio."""
    segments_per_recording = Counter(segment.recording for segment in corpus.segments)
    fitted = []
    cut_already = []
    contradicted = []
    for segment in corpus.segments:
        if found := audio.get(segment.recording):
            is_only_row = corpus.format == "table" and segments_per_recording[segment.recording] == 1
            if is_only_row and is_cut_already(segment, found):
                cut_already.append(segment.place)
                segment = replace(segment, start=0.0, end=None)
            if contradicts_audio(segment, found):
                contradicted.append(f"{segment.place} ({segment.stated_duration:g} s, not {found.duration:g} s)")
            segment = fit_to_audio(segment, found)
        fitted.append(segment)
    if cut_already:
        cause = "times lie outside a file of just their length, so the whole file is taken"
        _log.warning("%s (%d): %s", cause, len(cut_already), some(cut_already, 2))
    if contradicted:
        cause = "a duration is not that of the audio, and without a start the whole file is taken"
        _log.warning("%s (%d): %s", cause, len(contradicted), some(contradicted, 2))
    return fitted


def _fault(segment: Segment, opened: Audio | BadAudio) -> Fault | None:
    if isinstance(opened, BadAudio):
        return Fault(opened.reason, opened.detail)
    return timing_fault(segment, opened)


def _reason_to_leave_out(segment: Segment, settings: CorpusSettings) -> str | None:
    if segment.set is None:
        return "in no set"
    if segment.duration > settings.max_seconds:
        return f"longer than {settings.max_seconds:g} s"
    return next((flaw for flaw in segment.flaws if flaw in settings.leave_out), None)


def _add_recordings(prepared: _Prepared, other: _Prepared) -> None:
    prepared.transcribed += other.transcribed
    prepared.heard += other.heard
    prepared.audio |= other.audio


def _add_real_speech(prepared: _Prepared, real: _Prepared) -> None:
    """Its training speech joins the synthetic, and its dev and test sets take the place of theirs."""
    _add_recordings(prepared, real)
    prepared.skipped += real.skipped
    new_sets = {each.set for each in real.usable if each.set and set_role(each.set) != "train"} - prepared.real_sets
    prepared.usable = [segment for segment in prepared.usable if segment.set not in new_sets] + real.usable
    prepared.real_sets |= new_sets


def _add_extra(prepared: _Prepared, extra: _Prepared, settings: ExtraCorpusSettings) -> None:
    _add_recordings(prepared, extra)
    prepared.skipped += [item._replace(set=_extra_set(item.set, settings)) for item in extra.skipped]
    wanted = {word.lower() for word in settings.words}
    for segment in extra.usable:
        name = _extra_set(segment.set or "", settings)
        if name == "train" or not wanted or wanted.issuperset(segment.text.split()):
            prepared.usable.append(replace(segment, set=name))
        else:
            prepared.skipped.append(
                Skipped(segment.id, name, "other words than corpus.extra.words", str(segment.place))
            )


def _extra_set(name: str, settings: ExtraCorpusSettings) -> str:
    return name if name in ("train", "") else f"{name}_{settings.name}"


def _write(prepared: _Prepared, out: Path, with_lhotse: bool) -> Summary:
    sets = defaultdict(list)
    for segment in prepared.usable:
        sets[segment.set or ""].append(segment)
    if (out / SUMMARY).is_file():
        for stale in filter(is_set_name, Summary.read(out).sets.keys() - sets.keys()):
            remove(out / stale)
    for name, segments in sets.items():
        write_text(out / name, segments)
        write_manifests(out / name, segments, prepared.audio, with_lhotse)
    write_text(out, prepared.transcribed)
    write_manifests(out, prepared.heard, prepared.audio, with_lhotse)

    order = sorted(sets, key=lambda name: (not name.startswith("train"), name))
    sizes = {name: SetSize.of(sets[name]) for name in order}
    summary = Summary(sizes, prepared.skipped, bool(prepared.audio), sorted(prepared.real_sets))
    summary.write(out)
    for line in describe_skipped(summary.skipped):
        _log.warning("left out of the sets: %s", line)
    return summary
