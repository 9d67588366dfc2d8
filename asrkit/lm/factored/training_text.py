"""The text that factored models count: tagged files as they are, and a sample of plain text that is tagged here."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from asrkit.base.errors import UserError
from asrkit.base.ragged import offsets
from asrkit.base.textio import Source, display_name
from asrkit.tagger.model import load_tagger
from asrkit.tagger.tagged_text import read_tagged
from asrkit.text.prose import prose_blocks
from asrkit.text.word_windows import Numbering, Sentences, sample

_LONGEST_SENTENCE = 1000
_RUN_LINES = 50
_PUNCTUATION = re.compile(r"[.,;:!?](?!\S)")
_log = logging.getLogger(__name__)


class GatheredText(NamedTuple):
    """Token `i` is the word `forms[i]` tagged `tags[i]`."""

    forms: list[str]
    tags: list[str]
    files: list[Sentences]


class _Sample(NamedTuple):
    sentences: Sentences
    words_in_file: int


def _read_sample(name: str, blocks: Iterable[str], words: int, numbering: Numbering[str]) -> _Sample:
    """Evenly spaced runs of lines with at least `words` words. Memory stays bounded."""
    runs: list[str] = []
    sizes: list[int] = []
    stride = 1  # one run in this many is kept
    runs_seen = kept_words = total_words = 0
    for block in blocks:
        lines = block.split("\n")
        for first in range(0, len(lines), _RUN_LINES):
            run = "\n".join(lines[first : first + _RUN_LINES])
            size = len(run.split())
            total_words += size
            if size:
                if runs_seen % stride == 0:
                    runs.append(run)
                    sizes.append(size)
                    kept_words += size
                runs_seen += 1
            if kept_words > 3 * words and sum(sizes[::2]) >= words and len(runs) > 1:
                runs = runs[::2]
                sizes = sizes[::2]
                stride *= 2
                kept_words = sum(sizes)
    if not total_words:
        raise UserError("no words", "Give text with a sentence on each line", name)
    punctuation_marks = sum(len(_PUNCTUATION.findall(run)) for run in runs)
    if 20 * punctuation_marks > kept_words:
        _log.warning("%s has punctuation, which will count as part of the words. Remove it first.", name)
    lengths = np.array([len(line.split()) for run in runs for line in run.split("\n")])
    tokens = np.concatenate([numbering.of(run.lower().split()) for run in runs])
    return _Sample(Sentences(tokens, offsets(lengths[lengths > 0])), total_words)


def gather_text(
    tagged: Sequence[Source],
    texts: Sequence[Source],
    tagger: Path | None,
    max_words: int,
    encoding: str | None,
    text_format: str | None = "lines",
) -> GatheredText:
    """At most `max_words` words, shared fairly between the files."""
    if not tagged and not texts:
        raise UserError("no text for the factored models", "Give tagged files, or plain text and a tagger")
    if texts and tagger is None:
        raise UserError("plain text needs a tagger", "Name one, or give tagged files only")
    loaded = load_tagger(tagger) if tagger and texts else None
    given = read_tagged(tagged, encoding)
    words: Numbering[str] = Numbering()
    plain = []
    for source in texts:
        blocks = prose_blocks(source, encoding, text_format)
        plain.append(_read_sample(display_name(source), blocks, max_words, words))
    files = given.files + [text.sentences for text in plain]
    files = sample([file.cut(_LONGEST_SENTENCE) for file in files], max_words)
    available = sum(len(file.tokens) for file in given.files) + sum(text.words_in_file for text in plain)
    _log.info("Factored models: using %d of %d words", sum(len(file.tokens) for file in files), available)

    pairs: Numbering[tuple[str, str]] = Numbering()
    for index, file in enumerate(files):
        if loaded is None or index < len(tagged):
            used, numbers = np.unique(file.tokens, return_inverse=True)
            used_words = (given.words[token] for token in used.tolist())
            distinct = pairs.of((word.form, word.tag) for word in used_words)
        else:
            tagging = loaded.tag(list(words), file)
            distinct = pairs.of(zip(tagging.forms, tagging.tags, strict=True))
            numbers = tagging.sentences.tokens
        files[index] = file.with_tokens(distinct[numbers])
    return GatheredText(forms=[form for form, _ in pairs], tags=[tag for _, tag in pairs], files=files)
