"""Trains the tagger, and measures it."""

from __future__ import annotations

import logging
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from asrkit.base.errors import UserError
from asrkit.base.progress import track
from asrkit.base.textio import Source
from asrkit.tagger import crf
from asrkit.tagger.features import BOUNDARY_WORD, REACH, WordFeatures, describe_words, tag_parts
from asrkit.tagger.guesser import Guesser, LexiconEntry, rhyming_key
from asrkit.tagger.model import FORMAT, Tagger
from asrkit.tagger.settings import TaggerSettings
from asrkit.tagger.tagged_text import TaggedText, read_tagged
from asrkit.tagger.tagset import attributes
from asrkit.text.word_windows import Ints, Numbering, Sentences, sample

_FOLDS = 5
_LONGEST_SENTENCE = 200
_SENTENCES_PER_CALL = 5000
_MOST_WEIGHT_BITS = 23
_FIRST_SQUARE = 1.0
_log = logging.getLogger(__name__)


class _Lexicon:
    def __init__(self, text: TaggedText) -> None:
        tags: Numbering[str] = Numbering()
        forms: Numbering[str] = Numbering()
        self._words = text.words
        self._order = sorted(range(len(text.words)), key=lambda index: rhyming_key(text.words[index].form))
        self.tag_of = tags.of(word.tag for word in text.words)
        self.form_of = forms.of(word.form for word in text.words)
        self.tags = list(tags)
        self.forms = list(forms)
        self._counts = sum(self._count(file.tokens) for file in text.files)

    def _count(self, tokens: Ints) -> NDArray[np.int64]:
        return np.bincount(tokens, minlength=len(self._words))

    def entries(self, without: Ints | None = None) -> list[LexiconEntry]:
        """Of the whole text, or as if it lacked these tokens."""
        left_out = 0 if without is None else self._count(without)
        counts = np.subtract(self._counts, left_out).tolist()
        tags = self.tag_of.tolist()
        entries = []
        for index in self._order:
            if counts[index]:
                word = self._words[index]
                entries.append(LexiconEntry(word.form, word.lemma, tags[index], counts[index]))
        return entries


def _as_unseen_text(lexicon: _Lexicon, files: Sequence[Sentences]) -> tuple[WordFeatures, Ints]:
    """Describes each fold's words by a lexicon made without that fold, or the model would trust it blindly."""
    tokens = np.concatenate([file.tokens for file in files])
    folds = np.concatenate([np.arange(len(file.tokens)) * _FOLDS // len(file.tokens) for file in files])
    pairs, numbers = np.unique(folds * len(lexicon.forms) + lexicon.form_of[tokens], return_inverse=True)
    fold_of_pair, form_of_pair = np.divmod(pairs, len(lexicon.forms))

    def words() -> Iterator[tuple[Guesser, str]]:
        for fold in track(range(_FOLDS), "Preparing the lexicon"):
            entries = lexicon.entries(without=tokens[folds == fold])
            guesser = Guesser(entries or lexicon.entries(), lexicon.tags)
            for form in form_of_pair[fold_of_pair == fold]:
                yield guesser, lexicon.forms[form]

    return describe_words(words(), tag_parts(lexicon.tags)), (numbers + 1).astype(np.int32)


def _fit(
    words: WordFeatures, text: Sentences, answers: Ints, tags: Sequence[str], epochs: int, seed: int
) -> crf.Floats:
    """Returns the mean of the weights over the second half of the training."""
    size = 1 << min(_MOST_WEIGHT_BITS, len(text.tokens).bit_length() + 6)
    model = crf.CrfModel.of(np.zeros(size, np.float32), tags)
    squares = np.full(size, _FIRST_SQUARE, np.float32)  # AdaGrad's sums of squared gradients
    total = np.zeros(size, np.float32)
    stream, _ = text.padded([BOUNDARY_WORD] * REACH, [BOUNDARY_WORD] * REACH)
    answers, _ = text.with_tokens(answers).padded([len(tags)] * REACH, [len(tags)] * REACH)
    bounds = text.starts + 2 * REACH * np.arange(len(text) + 1)
    spans = np.stack((bounds[:-1], bounds[1:]), axis=1)
    lattice = crf.empty_lattice(_LONGEST_SENTENCE + 2 * REACH, len(tags))
    random = np.random.default_rng(seed)
    batches_per_epoch = math.ceil(len(text) / _SENTENCES_PER_CALL)
    batches = []
    for _ in range(epochs):
        batches += np.array_split(random.permutation(len(text)), batches_per_epoch)
    for done, batch in enumerate(track(batches, "Training the tagger")):
        crf.learn(model, squares, words, stream, answers, spans[batch], lattice)
        if done >= len(batches) // 2:
            total += model.weights
    return total / np.float32(len(batches) - len(batches) // 2)


def train_tagger(
    tagged: Sequence[Source],
    out: Path,
    settings: TaggerSettings | None = None,
    *,
    lexicon: Sequence[Source] = (),
    encoding: str | None = None,
    seed: int = 0,
) -> None:
    """Learns from the `tagged` files. The `lexicon` files, in the same formats, only add to the list of words."""
    if not tagged:
        raise UserError("the tagger has no tagged text to learn from", "Give a CoNLL-U or form/lemma/MSD file")
    FORMAT.check_target(out)
    settings = settings or TaggerSettings()
    text = read_tagged([*tagged, *lexicon], encoding)
    known = _Lexicon(text)
    files = sample([file.cut(_LONGEST_SENTENCE) for file in text.files[: len(tagged)]], settings.max_words)
    training = Sentences.joined(files)
    _log.info(
        "Tagger: learning from %d of %d words; %d forms and %d tags in the lexicon",
        len(training.tokens),
        sum(len(file.tokens) for file in text.files),
        len(known.forms),
        len(known.tags),
    )
    words, numbers = _as_unseen_text(known, files)
    answers = known.tag_of[training.tokens]
    weights = _fit(words, training.with_tokens(numbers), answers, known.tags, settings.epochs, seed)
    Tagger(known.tags, known.entries(), weights).save(out)


@dataclass(frozen=True)
class Accuracy:
    """Shares of the words."""

    words: int
    unknown: float
    part_of_speech: float
    extended_part_of_speech: float
    full_tag: float
    lemma: float


def measure_tagger(tagger: Tagger, tagged: Sequence[Source], encoding: str | None = None) -> Accuracy:
    text = read_tagged(tagged, encoding)
    sentences = Sentences.joined(text.files).spell(text.words)
    guesses = tagger.analyse([[word.form for word in sentence] for sentence in sentences])
    known_forms = {entry.form for entry in tagger.entries}
    said = cache(attributes)
    words = unknown = right_categories = right_pos = right_tags = right_lemmas = 0
    for word, (lemma, tag) in zip(chain.from_iterable(sentences), chain.from_iterable(guesses), strict=True):
        words += 1
        unknown += word.form not in known_forms
        right_categories += said(word.tag).category == said(tag).category
        right_pos += said(word.tag).pos == said(tag).pos
        right_tags += word.tag == tag
        right_lemmas += word.lemma == lemma
    return Accuracy(
        words,
        unknown=unknown / words,
        part_of_speech=right_categories / words,
        extended_part_of_speech=right_pos / words,
        full_tag=right_tags / words,
        lemma=right_lemmas / words,
    )
