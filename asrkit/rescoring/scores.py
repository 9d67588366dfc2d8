"""Every model's score for every hypothesis, computed once so that any mixture of them is cheap to try.

A folder of scored lists holds the hypotheses, their scores and their word errors, in `scored-lists.json` and
`arrays.npz`.
"""

from __future__ import annotations

import logging
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from asrkit.base.array_folder import FolderFormat, require_indices
from asrkit.base.errors import UserError, some
from asrkit.base.progress import track
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.lm.factored.model import load_factored
from asrkit.lm.factored.path_table import Doubles
from asrkit.lm.perplexity import load_scorer
from asrkit.lm.settings import Membership
from asrkit.scoring.error_counts import nbest_errors
from asrkit.search.nbest import NBestLists, read_nbest
from asrkit.search.settings import Weights
from asrkit.tagger.model import load_tagger
from asrkit.text.word_windows import Ints, Numbering, Offsets, Sentences

FORMAT = FolderFormat("scored-lists", 1)
ACOUSTIC = "acoustic"
LM = "lm"
LENGTH = "length"
FIRST_PASS = (ACOUSTIC, LM, LENGTH)
# Only lists that hold words outside the vocabulary have these: the score of their letters, and their number.
SPELLING = "spelling"
SPELLED = "spelled"
COUNTS = (LENGTH, SPELLED)  # their weights may be negative
_BATCH_TOKENS = 500_000
_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class ScoredLists:
    ids: list[str]
    words: list[str]
    list_start: Offsets  # segment i owns hypotheses list_start[i]:list_start[i + 1]
    hypotheses: Sentences  # of indices into `words`
    scores: dict[str, NDArray[np.floating]]
    first_weights: dict[str, float]
    errors: Ints | None = None  # of each hypothesis
    reference_words: int = 0
    unlisted_words: int = 0  # in reference segments that have no list, and so always deleted

    def known_errors(self) -> Ints:
        if self.errors is None:
            raise UserError("these lists were scored without a reference", "Score them again with --reference")
        return self.errors

    def wer(self, errors: float) -> float:
        return float(errors + self.unlisted_words) / self.reference_words


def first_pass_weights(weights: Weights) -> dict[str, float]:
    """What each of the first pass's scores is multiplied by."""
    return {
        ACOUSTIC: 1.0,
        LM: weights.lm_weight,
        LENGTH: -weights.insertion_penalty,
        SPELLING: weights.lm_weight * weights.spelling_weight,
        SPELLED: -weights.spelling_penalty,
    }


def _count_errors(lists: NBestLists, reference: Path, encoding: str | None) -> tuple[Ints, int, int]:
    references = read_kaldi_text(reference, encoding)
    if missing := [segment for segment in lists.ids if segment not in references]:
        raise UserError(
            f"no reference for {some(missing)}", "Give the reference of the same set as the lists", reference
        )
    words = sum(map(len, references.values()))
    if not words:
        raise UserError("the reference has no words", "Write each line as 'id word word ...'", reference)
    if unlisted := sorted(references.keys() - set(lists.ids)):
        _log.warning(
            "%d reference segments have no N-best list and count as deleted: %s", len(unlisted), some(unlisted)
        )
    numbers = Numbering((word, number) for number, word in enumerate(lists.words))
    hypotheses = Sentences(lists.word_ids, lists.word_start)
    errors = [
        nbest_errors(numbers.of(references[segment]).tolist(), hypotheses.between(first, end).spell())
        for segment, (first, end) in zip(track(lists.ids, "Counting errors"), pairwise(lists.list_start), strict=True)
    ]
    return np.concatenate(errors), words, sum(len(references[segment]) for segment in unlisted)


def _word_model_scores(lists: NBestLists, path: Path, membership: Membership, encoding: str | None) -> Doubles:
    scorer = load_scorer(path, membership, encoding)
    parts = []
    unknown = 0
    for batch in track(Sentences(lists.word_ids, lists.word_start).batches(_BATCH_TOKENS), "Scoring with a word model"):
        scores = scorer(batch.spell(lists.words))
        parts.append(scores.token_logp + lists.weights.alpha * scores.member_logp)
        unknown += scores.unknown_words.sum()
    if unknown:
        _log.warning(
            "%s lacks %d of the %d words in the lists; they score as <unk>", path, unknown, len(lists.word_ids)
        )
    logps = np.concatenate(parts)
    if not np.isfinite(logps).all():
        raise UserError("this model rules some hypotheses out", "Rescore with a smoothed n-gram model", path)
    return logps


def _check_names(names: Collection[str], taken: Collection[str], what: str = "a word model") -> None:
    for name in names:
        if name in taken or re.fullmatch(r"(fixed-|simple-)?(pos|msd|word)\d?", name) or not name:
            raise UserError(f"{what} cannot be called '{name}'", "Choose another name, such as 'trigram'")


def score_nbest(
    nbest: Path,
    out: Path,
    *,
    factored: Path | None = None,
    tagger: Path | None = None,
    models: Collection[str] | None = None,
    word_models: Mapping[str, Path] | None = None,
    membership: Membership = "uniform",
    reference: Path | None = None,
    encoding: str | None = None,
) -> None:
    """`models` names the factored models to use; by default all but the fixed-path ones."""
    FORMAT.check_target(out)
    _check_names(word_models or (), taken=FIRST_PASS)
    if factored and not tagger:
        raise UserError("factored models need a tagger for the hypotheses", "Name one with --tagger")
    lists = read_nbest(nbest, encoding)
    _check_names(lists.outside, taken=[*FIRST_PASS, *(word_models or ())], what=f"a column of {nbest}")
    errors, reference_words, unlisted = _count_errors(lists, reference, encoding) if reference else (None, 0, 0)
    scores = {name: _word_model_scores(lists, path, membership, encoding) for name, path in (word_models or {}).items()}
    for name, column in lists.outside.items():
        if column.min() > 0 and column.max() > 1:
            _log.warning("%s: '%s' is always positive. Higher must be better, so negate a cost or a loss", nbest, name)
        scores[name] = column
    if factored and tagger:
        loaded = load_factored(factored)
        if models is None:
            names = [name for name in loaded.functions if not name.startswith("fixed-")]
        else:
            names = loaded.named([name for name in models if name not in scores])
        if names:
            tagged = load_tagger(tagger).tag(lists.words, Sentences(lists.word_ids, lists.word_start))
            scores |= loaded.score(*tagged, names)
    first_weights = first_pass_weights(lists.weights)
    if lists.spelled.any():
        _check_names(word_models or (), taken=(SPELLING, SPELLED))
        scores |= {SPELLING: lists.spelling, SPELLED: lists.spelled}
    else:
        del first_weights[SPELLING], first_weights[SPELLED]
    description = {
        "first_weights": first_weights,
        "scores": list(scores),
        "reference_words": reference_words,
        "unlisted_words": unlisted,
        "ids": lists.ids,
        "words": lists.words,
    }
    arrays = {
        "list_start": lists.list_start,
        "word_start": lists.word_start,
        "word_ids": lists.word_ids,
        "first_pass": np.stack((lists.acoustic, lists.lm + lists.weights.alpha * lists.membership, lists.lengths)),
        "scores": np.array(list(scores.values()), np.float32),
    }
    FORMAT.write(out, description, arrays if errors is None else {**arrays, "errors": errors})


def load_scores(folder: Path) -> ScoredLists:
    with FORMAT.read(folder) as (description, arrays):
        hypotheses = Sentences(arrays["word_ids"], arrays["word_start"])
        scores = dict(
            zip([*FIRST_PASS, *description["scores"]], [*arrays["first_pass"], *arrays["scores"]], strict=True)
        )
        require_indices(arrays["list_start"], len(hypotheses) + 1)
        require_indices(hypotheses.tokens, len(description["words"]))
        if len(arrays["list_start"]) != len(description["ids"]) + 1:
            raise ValueError("its files do not belong together")
        return ScoredLists(
            ids=description["ids"],
            words=description["words"],
            list_start=arrays["list_start"],
            hypotheses=hypotheses,
            scores=scores,
            first_weights=description["first_weights"],
            errors=arrays.get("errors"),
            reference_words=description["reference_words"],
            unlisted_words=description["unlisted_words"],
        )
