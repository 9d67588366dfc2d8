"""Finding a clause's verb without a parser, for the case that it asks for and the subject that it agrees with."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from asrkit.numbers.forms.language import Language
from asrkit.numbers.verbalize.context.surroundings import Surroundings, Tokens, clause

_LONGEST_ENDING = 5
_REACH = 9
_CACHED_WORDS = 1 << 14


class Verb(NamedTuple):
    frame: str | None  # the case of a numeral beside it, if the lexicon lists the verb
    agreement: str | None  # what a past participle shows of its subject: m, f, n or pl
    subjectless: bool
    is_auxiliary: bool
    is_motion: bool


class Verbs:
    def __init__(self, language: Language, tokens: Tokens) -> None:
        self._tokens = tokens
        context = language.data.context
        words = language.folded_set
        self.frames = {word: case for case, text in context.weak_governors.items() for word in words(text)}
        self._motion = words(context.motion)
        # The longest ending first, so that the plural -ali wins over a shorter one.
        participles = [(end, key) for key, text in context.participle_endings.items() for end in words(text)]
        self._participles = sorted(participles, key=lambda pair: (-len(pair[0]), pair))
        self._subjectless = tuple(words(context.subjectless_endings))
        self._endings = (*words(context.finite_endings), *words(context.verb_endings), *self._subjectless)
        self._verbal_nouns = tuple(words(context.verbal_noun_endings))
        self._copulas = words(context.copulas)
        self.of = lru_cache(_CACHED_WORDS)(self._verb)

    def _entries(self, word: str) -> list[str]:
        """The entries of the lexicon that could stand for this word, the most exact first."""
        # One letter is the ending of many a noun too, so it says little about a long rest: nasprot-nika.
        ending = max((len(ending) for ending in self._endings if word.endswith(ending)), default=0)
        longest_rest = {0: 0, 1: 2}.get(ending, _LONGEST_ENDING)
        lengths = range(len(word), max(len(word) - longest_rest - 1, 2), -1)
        return [word, *(word[:length] + "-" for length in lengths)]

    def _verb(self, word: str) -> Verb | None:
        if not word[0].isalpha():
            return None
        is_auxiliary = word in self._tokens.function_words
        if is_auxiliary:
            entries = [word]
            is_verb = word in self._copulas or self.frames.get(word) in ("nom", "acc")
        else:
            analysis = self._tokens.analyse(word)
            takes_object = self.frames.get(word) == "acc"
            if not takes_object and (analysis.listed or word.endswith(self._verbal_nouns)):
                return None
            entries = self._entries(word)
            is_listed = any(entry in self.frames or entry in self._motion for entry in entries[1:])
            is_verb = is_listed or analysis.kind == "verb" or takes_object or word in self._motion
        if not is_verb:
            return None
        frame = next((self.frames[entry] for entry in entries if entry in self.frames), None)
        agreement = next((key for ending, key in self._participles if word.endswith(ending)), None)
        return Verb(
            frame,
            agreement,
            subjectless=not is_auxiliary and agreement is None and word.endswith(self._subjectless),
            is_auxiliary=is_auxiliary and frame != "acc",
            is_motion=not self._motion.isdisjoint(entries),
        )

    def among(self, words: Sequence[str]) -> list[Verb]:
        return [verb for verb in map(self.of, words) if verb]

    def _own_words(self, words: Sequence[str]) -> Sequence[str]:
        """Up to the end of the clause. Once it has an auxiliary, a conjunction ends it too."""
        words = clause(words)
        has_auxiliary = False
        for position, word in enumerate(words):
            if has_auxiliary and word in self._tokens.coordinators:
                return words[:position]
            has_auxiliary = has_auxiliary or self.of(word) is not None
        return words

    def nearest(self, words: Sequence[str]) -> Verb | None:
        """The first main verb before the end of the clause."""
        for word in self._own_words(words):
            verb = self.of(word)
            if verb and not verb.is_auxiliary:
                return verb
        return None

    def _within_reach(self, around: Surroundings) -> Sequence[str]:
        """After "is", a verb far to the right or past a conjunction belongs to another clause."""
        right = clause(around.right)
        if not self.among(self._own_words(around.left)):
            return right
        return list(takewhile(lambda word: word not in self._tokens.coordinators, right[:_REACH]))

    def main(self, around: Surroundings) -> Verb | None:
        return self.nearest(around.left) or self.nearest(self._within_reach(around))

    def agreement(self, around: Surroundings) -> str | None:
        """Of the clause's main verb, or else of its auxiliary."""
        verbs = self.among([*self._own_words(around.left), *self._within_reach(around)])
        verbs.sort(key=lambda verb: verb.is_auxiliary)
        return next((verb.agreement for verb in verbs if verb.agreement), None)
