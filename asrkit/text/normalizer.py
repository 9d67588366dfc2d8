"""From written text to what is said: sentences of lower-case words, without digits or punctuation."""

from __future__ import annotations

import multiprocessing
import re
import unicodedata
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache
from itertools import chain, islice
from pathlib import Path

from asrkit.base import storage, textio
from asrkit.base.progress import track
from asrkit.formats.markup import without_tags
from asrkit.numbers import LANGUAGES, ContextModel, Verbalizer, abbreviations
from asrkit.text.prose import prose_blocks
from asrkit.text.settings import TextSettings

_DOCUMENT_MARKER = "# newdoc id"
_FEWEST_BLOCKS_FOR_WORKERS = 4
_UNKNOWN_WORD = "<unk>"
_CLOSERS = "\"'”“»«’)\\]"
_OPENERS = "\"'„“»«‘(\\[\\-–— "
_BREAK = re.compile(rf"[.!?…](?<![.!?…].)[.!?…]*[{_CLOSERS}]*\s+(?=[{_OPENERS}]{{0,4}}(\w))")
_LONGEST_WORD = 40
# Combining accents and the vowel signs of other scripts are parts of words, although \w does not match them.
_MARKS = "".join(sign for sign in map(chr, range(0x300, 0x1E00)) if unicodedata.category(sign).startswith("M"))
_WORD = re.compile(rf"\w[\w{_MARKS}]*(?:'\w[\w{_MARKS}]*)*")
_DIGIT_TOKEN = re.compile(r"[\d²³¹¼-¾⅐-⅞]")
_DIGIT_GROUPS = re.compile(r"[.,:](?<=\d.)(?=\d)")
_REPLACED = {"’": "'", "ʼ": "'", "_": " ", "\u00ad": "", "\u200b": "", "\u200d": "", "\u2060": ""}


@dataclass(frozen=True)
class TextCounts:
    sentences: int = 0
    words: int = 0
    converted: int = 0
    doubtful: int = 0
    dropped: int = 0


@cache
def _abbreviations(language: str | None) -> frozenset[str]:
    return abbreviations(language) if language in LANGUAGES else frozenset(("mr", "mrs", "ms", "dr", "prof", "st"))


_verbalizer = cache(Verbalizer)


def split_sentences(line: str, language: str | None = None) -> list[str]:
    """A sentence ends before a capital or a digit, except after an abbreviation, an initial or an ordinal."""
    sentences = []
    start = 0
    for found in _BREAK.finditer(line):
        if found[1].islower() or (found[0].rstrip() == "." and _dot_continues(line, start, found, language)):
            continue
        sentences.append(line[start : found.end()].strip())
        start = found.end()
    sentences.append(line[start:].strip())
    return [sentence for sentence in sentences if sentence]


def _dot_continues(line: str, start: int, dot: re.Match[str], language: str | None) -> bool:
    words = line[max(start, dot.start() - _LONGEST_WORD) : dot.start()].split()
    word = words[-1].lstrip('("„“»«') if words else ""
    if word[-1:].isdecimal():
        # The number of a list item, or a day or month inside a date.
        if len(words) == 1 or (dot[1].isdecimal() and len(word.rpartition(".")[2]) <= 2):
            return True
        is_short = word.isascii() and word.isdecimal() and len(word) <= 3
        return is_short and language in LANGUAGES and _verbalizer(language).is_ordinal(line, dot.start() - len(word))
    return word.lower() in _abbreviations(language) or (len(word) == 1 and word.isupper())


class Normalizer:
    """`counts` holds how many numbers were `converted` and `doubtful`, and how many tokens with digits `dropped`."""

    def __init__(self, settings: TextSettings) -> None:
        self._language = language = settings.language
        self._marks_numbers = settings.digits == "unknown"
        self._verbalize = None
        self.counts: Counter[str] = Counter()
        if settings.digits == "verbalize" and language in LANGUAGES:
            model = ContextModel.load(settings.context_model, language) if settings.context_model else None
            self._verbalize = Verbalizer(language, settings.numbers, model)
            self._verbalize.counts = self.counts

    def transcript(self, text: str) -> str:
        return self._words(self._verbalize(text) if self._verbalize else text)

    def sentences(self, line: str) -> list[str]:
        # Splitting comes first, so that all settings of `digits` give the same sentences.
        return [words for words in map(self.transcript, split_sentences(line, self._language)) if words]

    def _words(self, text: str) -> str:
        text = text.lower()
        for old, new in _REPLACED.items():
            if old in text:
                text = text.replace(old, new)
        if not _DIGIT_TOKEN.search(text):
            return " ".join(_WORD.findall(text))
        words = _WORD.findall(_DIGIT_GROUPS.sub("", text))
        kept: list[str] = []
        for word in words:
            if word.isalpha() or not _DIGIT_TOKEN.search(word):
                kept.append(word)
                continue
            self.counts["dropped"] += 1
            # One mark for a date, or for a number that is written in groups.
            if self._marks_numbers and kept[-1:] != [_UNKNOWN_WORD]:
                kept.append(_UNKNOWN_WORD)
        return "" if kept == [_UNKNOWN_WORD] else " ".join(kept)


def _is_text(line: str) -> bool:
    return bool(line) and not line.isspace() and not line.startswith(_DOCUMENT_MARKER)


def _normalize_block(normalizer: Normalizer, block: str) -> tuple[str, Counter[str]]:
    normalizer.counts.clear()
    lines = without_tags(block.replace("</s>", "\n")).split("\n")
    sentences = [sentence for line in lines if _is_text(line) for sentence in normalizer.sentences(line)]
    text = "".join(f"{sentence}\n" for sentence in sentences)
    return text, normalizer.counts + Counter(sentences=len(sentences), words=text.count(" ") + len(sentences))


_worker_normalizer = cache(Normalizer)


def _normalize_in_worker(settings: TextSettings, block: str) -> tuple[str, Counter[str]]:
    return _normalize_block(_worker_normalizer(settings), block)


def _normalized(blocks: Iterable[str], settings: TextSettings, jobs: int) -> Iterator[tuple[str, Counter[str]]]:
    """In order, with only a few blocks in memory."""
    normalizer = Normalizer(settings)
    rest = iter(blocks)
    first = list(islice(rest, _FEWEST_BLOCKS_FOR_WORKERS))
    if jobs == 1 or len(first) < _FEWEST_BLOCKS_FOR_WORKERS or multiprocessing.current_process().daemon:
        yield from (_normalize_block(normalizer, block) for block in chain(first, rest))
        return
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:
        pending: deque[Future[tuple[str, Counter[str]]]] = deque()
        for block in chain(first, rest):
            pending.append(pool.submit(_normalize_in_worker, settings, block))
            if len(pending) > 2 * jobs:
                yield pending.popleft().result()
        yield from (future.result() for future in pending)


def normalize_files(
    sources: Sequence[textio.Source],
    target: str | Path,
    settings: TextSettings,
    *,
    encoding: str | None = None,
    text_format: str | None = None,
    format_flag: str = "--text-format {}",
    jobs: int = 1,
) -> TextCounts:
    """Writes one normalised sentence a line. `text_format` and `format_flag` are as for `prose_blocks`."""
    blocks = (block for source in sources for block in prose_blocks(source, encoding, text_format, flag=format_flag))
    totals: Counter[str] = Counter()
    with storage.atomic_text(target) as file:
        for text, counts in track(_normalized(blocks, settings, jobs), "normalising text (MB)"):
            file.write(text)
            totals += counts
    return TextCounts(**{name: totals[name] for name in TextCounts.__dataclass_fields__})
