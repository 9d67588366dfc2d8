"""The public Python API. Programs that use these names keep working in later releases; see docs/api.md."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from asrkit.alignment.aligner import Aligner
from asrkit.alignment.result import AlignedWord, Alignment
from asrkit.base.errors import UserError
from asrkit.base.storage import PARTIAL_PREFIX
from asrkit.base.textio import Source, display_name
from asrkit.lm.ngram.counts import count_blocks
from asrkit.lm.ngram.training import train_model
from asrkit.lm.perplexity import Perplexity, perplexity
from asrkit.lm.settings import DEFAULT_MEMORY_MB, NgramSettings
from asrkit.lm.vocabulary import select_vocabulary
from asrkit.numbers import LANGUAGES, NumberSettings, Verbalizer, cardinal, ordinal
from asrkit.numbers.digitize.digitizer import digitize
from asrkit.recognition.ctc.decoder import CtcDecoder, Decoded
from asrkit.recognition.recognizer import Recognizer
from asrkit.recognition.words import Word
from asrkit.report.results import build_results
from asrkit.scoring.inputs import Analysis, EvaluationSet, InMemory, Runs, System, Text
from asrkit.scoring.settings import ScoringSettings
from asrkit.search.settings import SearchSettings, Weights
from asrkit.text.prose import KEYWORD_FLAG, prose_blocks

__all__ = [
    "LANGUAGES",
    "AlignedWord",
    "Aligner",
    "Alignment",
    "CtcDecoder",
    "Decoded",
    "NgramSettings",
    "NumberSettings",
    "Perplexity",
    "Recognizer",
    "Runs",
    "ScoringSettings",
    "SearchSettings",
    "UserError",
    "Verbalizer",
    "Weights",
    "Word",
    "cardinal",
    "compare",
    "digitize",
    "ordinal",
    "perplexity",
    "train_lm",
]

Sentence = str | Sequence[str]
Transcripts = Source | Sequence[Sentence] | Mapping[Any, Sentence]


def train_lm(
    texts: Source | Sequence[Source],
    folder: Source,
    settings: NgramSettings | None = None,
    *,
    vocab_size: int | None = None,
    language: str | None = None,
    dev_text: Source | None = None,
    encoding: str | None = None,
    text_format: str | None = None,
) -> Path:
    """Estimates a model into a new folder, from text with a sentence a line, and returns its ARPA file.

    Of a file in another format, such as Kaldi text, only the words are read. `text_format` settles a doubt.
    """
    settings = settings or NgramSettings()
    target = Path(folder)
    is_earlier_model = all((target / name).exists() for name in ("lm.arpa", "model.json"))
    if target.exists() and not is_earlier_model and (target.is_file() or any(target.iterdir())):
        raise UserError("holds files that train_lm did not make, and would delete", "Give a new folder", target)
    sources = [texts] if isinstance(texts, str) or not isinstance(texts, Sequence) else texts
    schemes = [settings.scheme] if settings.scheme else []
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=PARTIAL_PREFIX, dir=target.parent) as work:
        counts = Path(work, "counts")
        named_texts = [
            (display_name(source), prose_blocks(source, encoding, text_format, flag=KEYWORD_FLAG)) for source in sources
        ]
        count_blocks(named_texts, counts, settings.order, DEFAULT_MEMORY_MB)
        words = select_vocabulary(counts, vocab_size, schemes, language, encoding=encoding)
        train_model(
            counts,
            words,
            settings,
            target,
            language=language,
            dev_text=dev_text,
            arpa=True,
            encoding=encoding,
            text_format=text_format,
        )
    return target / "lm.arpa"


def _as_text(given: Transcripts, name: str) -> Text:
    if not isinstance(given, str | os.PathLike):
        return InMemory(name, given)
    if isinstance(given, str) and " " in given and not os.path.exists(given):
        raise UserError(f"no such file: {given!r:.80}", "Check the path. Text in memory goes in a list", name)
    return Path(given)


def compare(
    reference: Transcripts,
    hypotheses: Mapping[str, Transcripts | Runs],
    settings: ScoringSettings | None = None,
    *,
    language: str | None = None,
    seed: int = 0,
    encoding: str | None = None,
) -> dict[str, Any]:
    """What `asrkit compare --json` prints. `hypotheses` maps each system's name to its output, the baseline first.

    Each side is the path of a file or folder, a list of sentences, or a dictionary from ids to sentences.
    """
    if not isinstance(hypotheses, Mapping):
        raise UserError("the hypotheses have no names", 'Give them as {"name": hypotheses}')
    systems = []
    for name, given in hypotheses.items():
        outputs = given.outputs if isinstance(given, Runs) else [given]
        first, *further = (_as_text(output, f"system '{name}'") for output in outputs)
        systems.append(System(name, first, further_runs=further))
    test_set = EvaluationSet("test", _as_text(reference, "the reference"), systems)
    results = build_results(
        [test_set], Analysis(language), settings or ScoringSettings(), seed=seed, encoding=encoding, alignments=False
    )
    results.pop("alignments", None)
    return results
