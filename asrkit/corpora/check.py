"""The check before training: it names each problem of a prepared corpus."""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, combinations
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.corpora.audio import BAD_AUDIO
from asrkit.corpora.corpus import BAD_TRANSCRIPT
from asrkit.corpora.layout import set_role
from asrkit.corpora.manifests import SEGMENT_TABLE
from asrkit.corpora.settings import CorpusSettings
from asrkit.corpora.summary import SUMMARY, Summary, describe_skipped
from asrkit.corpora.timing import BAD_TIMING
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.formats.segment_table import read_segment_table

_Texts = Mapping[str, Mapping[str, list[str]]]  # the words of each segment of each set

# Short phrases ("yes", "thank you very much") recur in any speech, and are no leak.
_SHORTEST_SHARED_SENTENCE = 5
# A unit of the acoustic model lasts at least 30 ms.
_MOST_LETTERS_A_SECOND = 33
_log = logging.getLogger(__name__)


def check(
    data: Path,
    settings: CorpusSettings,
    can_pronounce: Callable[[str], bool] | None = None,
    required_sets: Sequence[str] = ("train", "dev", "test"),
) -> list[str]:
    """Logs and returns the problems of what `prepare` wrote to `data`. Raises those that no experiment survives."""
    summary = Summary.read(data)
    _require_audio(summary, settings, data)
    require_sets(summary, required_sets)

    texts = _read_texts(data, summary)
    faults = (*BAD_AUDIO, *BAD_TIMING, BAD_TRANSCRIPT)
    problems = describe_skipped(item for item in summary.skipped if item.reason in faults)
    problems += _too_much_text(data, texts)
    if can_pronounce is not None:
        problems += _unpronounceable(texts, can_pronounce)
    problems += _shared(data, texts)
    if problems and settings.strict:
        raise UserError(
            "\n  ".join(["the corpus has problems:", *problems]) + "\n", "Mend them, or unset corpus.strict"
        )
    for problem in problems:
        _log.warning("%s", problem)
    return problems


def require_sets(summary: Summary, names: Sequence[str]) -> None:
    if "train" in names:
        remedy = "Name the sets with corpus.sets, or raise corpus.dev_fraction and corpus.test_fraction"
    else:  # there may be no training speech to hold a share of out
        remedy = "Name the sets with corpus.sets: the weights are tuned on dev, and the systems compared on test"
    for name in names:
        if name not in summary.sets:
            raise UserError(f"the corpus has no usable '{name}' set", remedy)


def warn_of_problems(data: Path) -> None:
    """The part of the check that needs no lexicon, and that `prepare` has not already reported."""
    texts = _read_texts(data, Summary.read(data))
    for problem in (*_too_much_text(data, texts), *_shared(data, texts)):
        _log.warning("%s", problem)


def _read_texts(data: Path, summary: Summary) -> _Texts:
    return {name: read_kaldi_text(data / name / "text") for name in summary.sets}


def _too_much_text(data: Path, texts: _Texts) -> Iterator[str]:
    """Such a segment has the wrong text or the wrong times. It stays, so that no test set changes unasked."""
    for name, text in texts.items():
        found = []
        for segment, info in read_segment_table(data / name / SEGMENT_TABLE).items():
            words = text[segment]
            if info.duration and sum(map(len, words)) > _MOST_LETTERS_A_SECOND * info.duration:
                found.append(f"{segment} ({len(words)} words in {info.duration:g} s)")
        if found:
            cause = f"more text than the audio can hold, at over {_MOST_LETTERS_A_SECOND} letters a second"
            yield f"{name}: {cause} ({len(found):,}): {some(found)}"


def _require_audio(summary: Summary, settings: CorpusSettings, data: Path) -> None:
    bad = [item for item in summary.skipped if item.reason in BAD_AUDIO]
    if not summary.has_audio and not bad:
        raise UserError("the corpus has transcripts but no audio", "Put the audio files where the transcripts say")
    for name, lost in Counter(item.set for item in bad if item.set).items():
        kept = summary.sets[name].segments if name in summary.sets else 0
        total = kept + lost
        if lost > settings.max_bad_audio * total:
            faults = "; ".join(describe_skipped(item for item in bad if item.set == name))
            cause = f"{lost:,} of the {total:,} segments of '{name}' have bad audio: {faults}"
            raise UserError(cause, f"Restore the files listed in {data / SUMMARY}, or raise corpus.max_bad_audio")


def _unpronounceable(texts: _Texts, can_pronounce: Callable[[str], bool]) -> Iterator[str]:
    counts = {name: Counter(chain.from_iterable(text.values())) for name, text in texts.items()}
    vocabulary = set(chain.from_iterable(counts.values()))
    known = set(filter(can_pronounce, vocabulary))
    known_letters = set("".join(known))
    for name, count in counts.items():
        unknown = [word for word, _ in count.most_common() if word not in known]
        if not unknown:
            continue
        problem = f"{name}: words outside the lexicon ({len(unknown):,}): {some(unknown)}"
        if letters := sorted(set("".join(unknown)) - known_letters):
            problem += f"; letters outside it: {some(letters, 30)}"
        yield problem


def _shared(data: Path, texts: _Texts) -> Iterator[str]:
    """Sets of one role, such as test and test_news, may share anything."""
    speakers = {}
    sentences = {}
    for name, text in texts.items():
        table = read_segment_table(data / name / SEGMENT_TABLE)
        speakers[name] = {info.speaker for info in table.values()}
        sentences[name] = {f"'{' '.join(words)}'" for words in text.values() if len(words) >= _SHORTEST_SHARED_SENTENCE}
    for first, second in combinations(texts, 2):
        if set_role(first) == set_role(second):
            continue
        if common := sorted(speakers[first] & speakers[second]):
            yield f"{first} and {second} share speakers ({len(common):,}): {some(common)}"
        if common := sorted(sentences[first] & sentences[second]):
            yield f"{first} and {second} share sentences ({len(common):,}): {some(common, 2)}"
