"""A transcript as phrases: a written word, or the few that make one number, with every way to say it."""

from __future__ import annotations

import math
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from heapq import nlargest
from itertools import islice, product
from typing import NamedTuple

from asrkit.numbers import LANGUAGES, Reading, Verbalizer, readings
from asrkit.numbers.readings.written import readings_in
from asrkit.numbers.verbalize.readers.reader import Conversion
from asrkit.numbers.verbalize.verbalizer import converted
from asrkit.text.normalizer import Normalizer
from asrkit.text.settings import TextSettings

Words = tuple[str, ...]

# Only long digit strings have more. The heaviest readings are kept.
_MOST_READINGS = 500
_MOST_READINGS_LISTED = 5000
# Added to the weight of the reading that the sentence's grammar calls for; no other weighs more than 1.
_GUESS_WEIGHT = 3.0
# A scale and a unit may change the way a number is said: 1,5 milijona evrov.
_MOST_WORDS_AFTER_NUMBER = 2
_CACHED = 1 << 16
_WRITTEN_WORD = re.compile(r"\S+")
_OPENERS = "\"'„“”»«‘([{…¿"
_CLOSERS = "\"'„“”»«’)]}…,;:!?"
_SENTENCE_END = re.compile(r"[.!?…:;][\"'”“»«’)\]]*$")


class Variant(NamedTuple):
    words: Words  # normalised
    logp: float = 0.0  # against the likeliest variant
    readings: tuple[Reading, ...] = ()  # those that give these words, for a number


class Phrase(NamedTuple):
    written: Words
    variants: tuple[Variant, ...]  # the likeliest first; none if nobody knows how it is said
    starts_sentence: bool
    speaker: str
    number_kind: str = ""  # such as year, time or amount

    @property
    def is_silent(self) -> bool:
        """True of a dash or any other punctuation that stands alone."""
        return bool(self.variants) and not self.variants[0].words


def ends_sentence(written: str) -> bool:
    """Or a clause. It is only a hint, so an abbreviation does no harm."""
    return bool(_SENTENCE_END.search(written))


class PhraseReader:
    def __init__(self, language: str | None) -> None:
        self._language = language if language in LANGUAGES else None
        self._verbalizer = Verbalizer(self._language) if self._language else None
        self._normalizer = Normalizer(TextSettings(language=language, digits="drop"))
        self._as_written = lru_cache(_CACHED)(self._variants_of_word)
        self._readings = lru_cache(_CACHED)(self._readings_of)

    def phrases(self, line: str, speaker: str = "") -> Iterator[Phrase]:
        found = list(_WRITTEN_WORD.finditer(line))
        numbers = dict(self._numbers(line, found))
        in_script = self._verbalizer.script_of(line) if self._verbalizer and numbers else str
        first = 0
        while first < len(found):
            starts_sentence = first == 0 or ends_sentence(found[first - 1][0])
            if first in numbers:
                end, conversions = numbers[first]
                written = tuple(word[0] for word in found[first:end])
                guess = converted(line, conversions, found[first].start(), found[end - 1].end())
                following = [word[0] for word in found[end : end + _MOST_WORDS_AFTER_NUMBER]]
                written, variants = self._number(written, guess, following, in_script)
                kind = conversions[0].kind if conversions else "name"
                yield Phrase(written, variants, starts_sentence, speaker, kind)
            else:
                written = (found[first][0],)
                yield Phrase(written, self._as_written(written[0]), starts_sentence, speaker)
            first += len(written)

    def shares(self, written: Words, spoken: Words) -> list[int]:
        """How many spoken words each written word of a phrase stands for. There are enough for all."""
        counts = []
        position = 0
        for place, word in enumerate(written[:-1]):
            latest = len(spoken) - len(written) + place + 1
            own = self._readings(word) if self._language else {}
            ends = [end for end in range(position + 1, latest + 1) if spoken[position:end] in own]
            end = max(ends, default=position + 1)
            counts.append(end - position)
            position = end
        return [*counts, len(spoken) - position]

    def _normalized(self, text: str) -> Words | None:
        """None if digits are left in it."""
        self._normalizer.counts.clear()
        words = tuple(self._normalizer.transcript(text).split())
        return None if self._normalizer.counts["dropped"] else words

    def _variants_of_word(self, written: str) -> tuple[Variant, ...]:
        words = self._normalized(written)
        return () if words is None else (Variant(words),)

    def _numbers(self, line: str, found: Sequence[re.Match[str]]) -> Iterator[tuple[int, tuple[int, list[Conversion]]]]:
        """By its first written word: where each number ends, and what `verbalize` makes of it."""
        if self._verbalizer is None:
            return
        starts = [word.start() for word in found]
        numbers: dict[int, tuple[int, list[Conversion]]] = {}
        first = end = 0
        for conversion in self._verbalizer.conversions(line):
            own_first = bisect_right(starts, conversion.start) - 1
            first, earlier = (first, numbers[first][1]) if own_first < end else (own_first, [])
            end = bisect_left(starts, conversion.end)
            numbers[first] = (end, [*earlier, conversion])
        yield from numbers.items()
        # Names such as Q3 are not converted, but have readings.
        for place, word in enumerate(found):
            if place not in numbers and not self._as_written(word[0]):
                yield place, (place + 1, [])

    def _readings_of(self, written: str) -> dict[Words, list[Reading]]:
        """By their normalised words. A last dot may be the number's or the sentence's."""
        assert self._language is not None
        bare = written.lstrip(_OPENERS).rstrip(_CLOSERS)
        by_words = defaultdict(list)
        for spelling in dict.fromkeys((bare, bare.rstrip(_CLOSERS + "."))):
            for reading in islice(readings(self._language, spelling), _MOST_READINGS_LISTED):
                if words := self._normalized(reading.text):
                    by_words[words].append(reading)
        return dict(by_words)

    def _one_by_one(self, written: Words) -> dict[Words, list[Reading]]:
        """412 268 may be two numbers."""
        rows = islice(product(*(self._readings(word).items() for word in written)), _MOST_READINGS)
        return {
            sum((words for words, _ in row), ()): [Reading("", (), math.prod(own[0].weight / 2 for _, own in row))]
            for row in rows
        }

    def _number(
        self, written: Words, guess: str, following: Sequence[str], in_script: Callable[[str], str]
    ) -> tuple[Words, tuple[Variant, ...]]:
        """Takes in the following words if they give the number further readings."""
        assert self._language is not None
        ways = self._readings(" ".join(written))
        if len(written) > 1 and "".join(written).strip(_OPENERS + _CLOSERS + ".").isdecimal():
            ways = self._one_by_one(written) | ways
        for word in following:
            own = self._normalized(word)
            if not own or not readings_in(self._language).may_belong(word):
                break
            together = self._readings(" ".join((*written, word)))
            apart = {words + own: listed for words, listed in ways.items()}
            if apart.keys() >= together.keys():
                break
            written, guess, ways = (*written, word), f"{guess} {word}", together | apart
        if in_script is not str:
            ways = {tuple(map(in_script, words)): listed for words, listed in ways.items()}
        weights = {words: max(reading.weight for reading in listed) for words, listed in ways.items()}
        if guessed := self._normalized(guess):
            weights[guessed] = weights.get(guessed, 0.0) + _GUESS_WEIGHT
        heaviest = nlargest(_MOST_READINGS, weights, key=weights.__getitem__)
        return written, tuple(
            Variant(words, math.log(weights[words] / weights[heaviest[0]]), tuple(ways.get(words, ())))
            for words in heaviest
        )
