"""A piece of a transcript as an automaton for the search.

There is a state before each phrase, and a number's variants branch out as a tree between two of them. Garbage loops
on these states. Text that nobody said is skipped by backing off, through a second row of states: that takes no frame,
and costs about the same for a word as for a page. Every arc has a word of its own, so a path names its phrases.
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from asrkit.alignment.text import Phrase, Variant
from asrkit.base.ragged import offsets
from asrkit.lm.automaton import NO_STATE, Automaton, LanguageModel
from asrkit.search.lexicon import Lexicon

GARBAGE = 0  # the first word

# In wrong units. Text and speech part and meet again more readily between sentences.
_GARBAGE_COST = 0.8
_SKIP_COST = 0.8
_INSIDE_SENTENCE_COST = 0.4
_SKIPPED_PHRASE_COST = 0.002
_SKIPPED_ANCHOR_COST = 1.0


class Label(NamedTuple):
    phrase: int
    is_last: bool = False  # of the phrase's words
    variant: Variant | None = None  # known at the last word, unless that is garbage


class _Arc(NamedTuple):
    token: int
    logp: float
    target: int


@dataclass(frozen=True)
class TextGraph:
    lm: LanguageModel
    lexicon: Lexicon
    labels: list[Label]  # by word


def text_graph(
    phrases: Sequence[Phrase],
    chosen: Sequence[int],
    anchored: Container[int],
    lexicon: Lexicon,
    garbage: tuple[int, ...],
    scale: float,
) -> TextGraph:
    """Of the `chosen` phrases. One without variants is said as garbage, and so gets times all the same."""
    count = len(chosen)
    skipping = count + 1  # the state that has skipped to the phrase of state s is s + skipping
    states: list[list[_Arc]] = [[] for _ in range(2 * skipping)]
    backoffs = [(NO_STATE, 0.0)] * len(states)
    labels = [Label(-1)]
    pronunciations: list[Sequence[tuple[int, ...]]] = [[garbage]]

    def add_word(source: int, target: int, logp: float, spoken: Sequence[tuple[int, ...]], label: Label) -> None:
        states[source].append(_Arc(len(labels), logp, target))
        labels.append(label)
        pronunciations.append(spoken)

    for state, number in enumerate(chosen):
        phrase = phrases[number]
        inside = 0.0 if phrase.starts_sentence else _INSIDE_SENTENCE_COST * scale
        states[state].append(_Arc(GARBAGE, -_GARBAGE_COST * scale - inside, state))
        if not phrase.variants:
            add_word(state, state + 1, 0.0, [garbage], Label(number, True))
        branches: dict[tuple[int, str], int] = {}
        for variant in phrase.variants:
            source = state
            for word in variant.words[:-1]:
                if (source, word) not in branches:
                    branches[source, word] = len(states)
                    add_word(source, len(states), 0.0, lexicon[word], Label(number))
                    states.append([])
                source = branches[source, word]
            add_word(source, state + 1, variant.logp, lexicon[variant.words[-1]], Label(number, True, variant))
        states[state + skipping] = [_Arc(token, logp - inside, target) for token, logp, target in states[state][1:]]
        passing = _SKIPPED_ANCHOR_COST if number in anchored else _SKIPPED_PHRASE_COST
        backoffs[state] = (state + 1 + skipping, -_SKIP_COST * scale - inside)
        backoffs[state + skipping] = (state + 1 + skipping, -passing * scale)
    end = _Arc(len(labels), 0.0, count)
    states[count] = [_Arc(GARBAGE, -_GARBAGE_COST * scale, count), end]
    states[count + skipping] = [end]
    backoffs += [(NO_STATE, 0.0)] * (len(states) - len(backoffs))
    words = [str(word) for word in range(len(labels))]
    return TextGraph(_language_model(words, states, backoffs), dict(zip(words, pronunciations, strict=True)), labels)


def word_loop(words: list[str]) -> LanguageModel:
    """Any sequence of the words, at no cost."""
    return _language_model(words, [[_Arc(token, 0.0, 0) for token in range(len(words) + 1)]], [(NO_STATE, 0.0)])


def _language_model(words: list[str], states: list[list[_Arc]], backoffs: list[tuple[int, float]]) -> LanguageModel:
    """Each word is a token, and the last token ends the sentence."""
    tokens, logps, targets = zip(*(arc for arcs in states for arc in arcs), strict=True)
    backoff_states, backoff_logps = zip(*backoffs, strict=True)
    automaton = Automaton(
        arc_start=offsets(list(map(len, states))),
        arc_token=np.array(tokens, np.int32),
        arc_logp=np.array(logps, np.float32),
        arc_next=np.array(targets, np.int32),
        backoff_state=np.array(backoff_states, np.int32),
        backoff_logp=np.array(backoff_logps, np.float32),
        start_state=0,
        end_token=len(words),
    )
    word_token = np.arange(len(words), dtype=np.int32)
    return LanguageModel(automaton, [*words, "</s>"], words, word_token, np.zeros(len(words), np.float32))
