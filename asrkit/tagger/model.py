"""Tags and lemmas for lower-case text without punctuation.

1. A word gets up to 20 candidate tags: from the lexicon, from the words that share its last six letters, and from the
   known lemmas of which it could be a form. The last source knows that an unseen hrano belongs to the feminine hrana.
2. A log-linear model scores the candidates from two words on each side, and up to six remain.
3. The conditional random field picks among them by Viterbi search.
4. The lemma comes from the lexicon, else from the known lemma that suggested the tag, else by analogy with the words
   that have the same tag and ending.

A 1000-best list repeats nearly the same words a thousand times, and a tagger such as UDPipe 1 tags each hypothesis
afresh. Here words are scored once for each distinct window of five, and sequences for each window of seven. Only the
Viterbi additions are repeated, and the tags are exactly those of tagging each hypothesis alone.

A tagger's folder holds `tagger.json` (tags, forms, lemmas) and `arrays.npz` (counts and weights).
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from asrkit.base.array_folder import FolderFormat, require_indices
from asrkit.base.progress import track
from asrkit.base.ragged import offsets
from asrkit.tagger import crf
from asrkit.tagger.features import BOUNDARY_WORD, REACH, WordFeatures, describe_words
from asrkit.tagger.guesser import Guesser, LexiconEntry
from asrkit.text.word_windows import Ints, Numbering, Sentences, number_pairs

FORMAT = FolderFormat("tagger", 1)
_BATCH_TOKENS = 200_000


class Tagging(NamedTuple):
    """Token `i` of the sentences is the word `forms[i]` tagged `tags[i]`."""

    forms: list[str]
    tags: list[str]
    sentences: Sentences


class Tagger:
    def __init__(self, tags: list[str], entries: list[LexiconEntry], weights: crf.Floats) -> None:
        self.tags = tags
        self.entries = entries
        self._model = crf.CrfModel.of(weights, tags)

    @cached_property
    def _guesser(self) -> Guesser:
        return Guesser(self.entries, self.tags)

    def save(self, folder: Path) -> None:
        forms, lemmas, tags, occurrences = zip(*self.entries, strict=True)
        description = {"tags": self.tags, "forms": "\n".join(forms), "lemmas": "\n".join(lemmas)}
        arrays = {
            "tags": np.array(tags, np.int32),
            "occurrences": np.array(occurrences),
            "weights": self._model.weights.astype(np.float16),
        }
        FORMAT.write(folder, description, arrays)

    def tag(self, vocabulary: Sequence[str], sentences: Sentences) -> Tagging:
        """The sentences' tokens are indices into `vocabulary`."""
        used = np.flatnonzero(np.bincount(sentences.tokens, minlength=len(vocabulary)))
        numbers = np.zeros(len(vocabulary), np.int32)
        numbers[used] = np.arange(1, len(used) + 1)
        lowered = ((self._guesser, vocabulary[word].lower()) for word in track(used, "Looking up words"))
        words = describe_words(lowered, self._model.parts)
        tagged = [
            self._tag_batch(words, batch.with_tokens(numbers[batch.tokens]))
            for batch in track(sentences.batches(_BATCH_TOKENS), "Tagging")
        ]
        tags = np.concatenate([np.empty(0, np.int32), *tagged])
        pairs, firsts = number_pairs(sentences.tokens, tags)
        forms = [vocabulary[word] for word in sentences.tokens[firsts].tolist()]
        return Tagging(forms, [self.tags[tag] for tag in tags[firsts].tolist()], sentences.with_tokens(pairs))

    def _tag_batch(self, words: WordFeatures, sentences: Sentences) -> Ints:
        """Scores each distinct window once. The hypotheses of an N-best list share nearly all of theirs."""
        margin = np.full(2 * REACH, BOUNDARY_WORD, np.int32)
        stream, places = sentences.padded([], [BOUNDARY_WORD] * REACH)
        stream = np.concatenate((margin, stream, margin[:REACH]))
        # Numbering the pairs of neighbours again and again numbers ever wider windows.
        nodes = stream
        for _ in range(2 * REACH):
            nodes, firsts = number_pairs(nodes[:-1], nodes[1:])
        lattice = crf.empty_lattice(len(firsts), len(self.tags))
        crf.fill_lattice(self._model, words, stream, firsts + REACH, lattice)

        pairs, _ = number_pairs(nodes[:-1], nodes[1:])
        triple_at, firsts = number_pairs(pairs[:-1], pairs[1:])
        triples = nodes[firsts[:, None] + np.arange(3)]
        first_steps = offsets(lattice.width[triples].prod(axis=1))
        steps = np.empty(first_steps[-1], np.float32)
        crf.fill_steps(self._model, lattice, triples, steps)
        ranks = crf.viterbi(lattice.width[nodes], first_steps[triple_at], steps)
        return lattice.tag[nodes[places + REACH], ranks[places + REACH]]

    def analyse(self, sentences: Sequence[Sequence[str]]) -> list[list[tuple[str, str]]]:
        """The lemma, in lower case, and the tag of each word."""
        numbering: Numbering[str] = Numbering()
        numbered = Sentences.of(sentences, numbering)
        tagging = self.tag(list(numbering), numbered)
        tag_number = {tag: number for number, tag in enumerate(self.tags)}
        analyses = []
        for form, tag in zip(tagging.forms, tagging.tags, strict=True):
            lemma = self._guesser.lemma(form.lower(), tag_number[tag])
            analyses.append((lemma, tag))
        return tagging.sentences.spell(analyses)


def load_tagger(folder: Path) -> Tagger:
    with FORMAT.read(folder) as (description, arrays):
        weights = arrays["weights"].astype(np.float32)
        require_indices(arrays["tags"], len(description["tags"]))
        if len(weights).bit_count() != 1 or not np.isfinite(weights).all():
            raise ValueError("the weights are incomplete")
        forms = description["forms"].split("\n")
        lemmas = description["lemmas"].split("\n")
        rows = zip(forms, lemmas, arrays["tags"].tolist(), arrays["occurrences"].tolist(), strict=True)
        return Tagger(description["tags"], list(map(LexiconEntry._make, rows)), weights)
