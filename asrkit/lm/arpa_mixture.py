"""Interpolates ready-made ARPA models, whose vocabularies and orders may differ."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from asrkit.base import textio
from asrkit.base.errors import UserError, some
from asrkit.lm.kenlm_binary import is_kenlm_binary
from asrkit.lm.members import Member
from asrkit.lm.mismatch import explain_mismatch, letter_case, main_script
from asrkit.lm.ngram.mixture import NOT_IN_MODEL, Component, mix, mixture_weights
from asrkit.lm.ngram.pruning import prune
from asrkit.lm.ngram.rows import PAD, Rows
from asrkit.lm.ngram.scratch import Scratch
from asrkit.lm.ngram.training import Estimate, check_mixture
from asrkit.lm.ngram.trie import NEVER, Trie, to_automaton, trie_of_unsorted
from asrkit.lm.perplexity import WordLists, look_up
from asrkit.lm.settings import NgramSettings
from asrkit.lm.special_tokens import UNKNOWN_TOKEN, class_token, is_word
from asrkit.lm.store import ArpaModel, read_arpa_model

_SUM_TOLERANCE = 0.01
_log = logging.getLogger(__name__)


def mix_models(
    sources: Sequence[textio.Source],
    settings: NgramSettings,
    dev: WordLists | None,
    scratch: Scratch,
    encoding: str | None = None,
) -> Estimate:
    """The mixture has all the models' words and n-grams. Of the settings, only the weights and the pruning count."""
    check_mixture(settings, len(sources), dev is not None, kind="model")
    names = [textio.display_name(source) for source in sources]
    models = [_read(source, encoding) for source in sources]
    members = _shared_members(models, names)
    _warn_of_other_spelling(models, names)

    # Every model's tokens start with the markers, so these do too.
    tokens = list(dict.fromkeys(chain.from_iterable(model.tokens for model in models)))
    number = {token: index for index, token in enumerate(tokens)}
    shared_tokens = [look_up(number, [model.tokens], UNKNOWN_TOKEN) for model in models]
    components = []
    for model, name, shared_token in zip(models, names, shared_tokens, strict=True):
        own_token = np.full(len(tokens), NOT_IN_MODEL, np.int32)
        own_token[shared_token] = np.arange(len(shared_token))
        components.append(Component(name, to_automaton(model.trie, scratch), own_token))
    number.update({word: number[class_token(member.class_name)] for word, member in members.items()})
    if dev is not None:
        _check_dev(dev, set(filter(is_word, number)))
    weights = mixture_weights(components, settings.weights, number, dev)

    order = max(model.trie.order for model in models)
    blocks = chain.from_iterable(
        _ngram_rows(model.trie, shared_token, order, scratch.rows_at_once(order))
        for model, shared_token in zip(models, shared_tokens, strict=True)
    )
    union, _ = trie_of_unsorted(blocks, order, len(tokens), scratch)
    mix(union, components, weights, scratch)
    # What no model allows stays exactly -99, which is how other toolkits know it.
    union.logp[union.logp < NEVER + 1] = NEVER
    return Estimate(prune(union, settings.prune_threshold, settings.max_ngrams, scratch), tokens, members, weights)


def _read(source: textio.Source, encoding: str | None) -> ArpaModel:
    if Path(source).is_dir() or is_kenlm_binary(source):
        raise UserError("only ARPA files can be mixed", "Give this model's ARPA file", source)
    model = read_arpa_model(source, encoding)
    total = np.exp(model.trie.logp[model.trie.level(1)], dtype=np.float64).sum()
    if abs(total - 1) > _SUM_TOLERANCE:
        _log.warning("%s: its 1-grams sum to %.3f, so the mixture's will not sum to 1 either", source, total)
    return model


def _shared_members(models: Sequence[ArpaModel], names: Sequence[str]) -> dict[str, Member]:
    """The class members, with their counts summed. A word cannot be a token of its own and in a class as well."""
    classes = [{word: member.class_name for word, member in model.members.items()} for model in models]
    for own_classes, name in zip(classes, names, strict=True):
        if differing := sorted({word for word, _ in own_classes.items() ^ classes[0].items()}):
            cause = f"its word classes differ from those of {names[0]}, in {some(differing)}"
            raise UserError(cause, "Mix models that were trained with the same --scheme", name)
    return {
        word: Member(class_name, sum(model.members[word].times_seen for model in models))
        for word, class_name in classes[0].items()
    }


def _warn_of_other_spelling(models: Sequence[ArpaModel], names: Sequence[str]) -> None:
    spellings = []
    for model in models:
        words = list(filter(is_word, model.tokens))
        spellings.append(f"{letter_case(words)}-case {main_script(words) or 'symbols'}")
    for spelling, name in zip(spellings, names, strict=True):
        if spelling != spellings[0]:
            message = "%s is in %s and %s in %s, so the mixture will hold one word in two spellings"
            _log.warning(message, names[0], spellings[0], name, spelling)


def _check_dev(dev: WordLists, vocabulary: set[str]) -> None:
    words = list(chain.from_iterable(dev))
    causes = explain_mismatch(words, vocabulary)
    if vocabulary.isdisjoint(words):
        raise UserError(": ".join(["no word of the dev text is in any model", *causes[:1]]))
    for cause in causes:
        _log.warning("the dev text: %s", cause)


def _ngram_rows(trie: Trie, shared_token: NDArray[np.int32], order: int, at_once: int) -> Iterator[Rows]:
    """All the model's n-grams, in the mixture's tokens, as rows of that order with a count of 0."""
    for length in range(1, trie.order + 1):
        level = trie.level(length)
        for first in range(level.start, level.stop, at_once):
            nodes = np.arange(first, min(first + at_once, level.stop), dtype=np.int32)
            rows = np.full((len(nodes), order + 1), PAD, np.int32)
            rows[:, order] = 0
            for column in reversed(range(length)):
                rows[:, column] = shared_token[trie.token[nodes]]
                parents = np.searchsorted(trie.first_child, nodes, "right") - 1
                nodes = parents.astype(np.int32)
            yield rows
