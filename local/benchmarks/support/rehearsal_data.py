"""A made-up language for local/benchmarks/rehearsal.py: any amount of its text, and its speech as a Transcriber corpus.

Word frequencies follow Zipf's law, and a word often chooses its follower, so n-grams repeat and yet new ones never
stop coming. The text has capitals, full stops, Slovene numerals and some digits, as raw text does.
"""

from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from asrkit.base.progress import track
from asrkit.base.storage import atomic_path
from asrkit.lm.classes import load_classes
from asrkit.synthesis.settings import SpeechSettings
from asrkit.synthesis.speech import synthesize

WORD_TYPES = 1_000_000
# Of a Zipf-Mandelbrot law, whose 100,000 most frequent words cover about 94 % of the text.
ZIPF_EXPONENT = 1.2
ZIPF_SHIFT = 6.0
# A word is followed by one of its own few favourites this often.
FAVOURITE_SHARE = 0.5
FAVOURITES = 12
# The ranks that are given to numerals, and to numbers in digits. Digits are rarer than in news, to save time.
NUMERAL_RANKS = range(300, 20_000)
DIGIT_RANKS = range(5000, 25_000, 400)
SENTENCE_WORDS = range(6, 25)
SENTENCES_AT_ONCE = 1000
WORD_BYTES = 24
SPOKEN_WORDS_AN_HOUR = 8600
# In proportion to the training set.
SET_SHARES = {"train": 1.0, "dev": 1 / 120, "test": 1 / 60}
FEWEST_SPOKEN_WORDS = 300


class Language:
    def __init__(self) -> None:
        rng = np.random.default_rng(0)
        self.words = _word_types(rng)
        self._first_favourite = rng.random(WORD_TYPES, np.float32)
        # Padded with zeros, so that a whole block of text is one look-up.
        self._spelled = np.array([f"{word} ".encode() for word in self.words], f"S{WORD_BYTES}")
        self._opening = np.array([f"{word.capitalize()} ".encode() for word in self.words], f"S{WORD_BYTES}")
        self._closing = np.array([f"{word}.\n".encode() for word in self.words], f"S{WORD_BYTES}")

    def sentences(self, count: int, length: int, rng: np.random.Generator) -> NDArray[np.int32]:
        """The words' ranks, as [position, sentence]."""
        ranks = np.empty((length, count), np.int32)
        ranks[0] = _zipf_ranks(rng.random(count, np.float32))
        for position in range(1, length):
            chance = rng.random(count, np.float32)
            # Squaring makes the first favourites the likeliest.
            which = np.floor(FAVOURITES * (chance / FAVOURITE_SHARE) ** 2)
            favourite = self._first_favourite[ranks[position - 1]] * (1 + which)
            favourite -= np.floor(favourite)
            ranks[position] = _zipf_ranks(np.where(chance < FAVOURITE_SHARE, favourite, rng.random(count, np.float32)))
        return ranks

    def written(self, ranks: NDArray[np.int32]) -> bytes:
        words = self._spelled.take(ranks.T)
        words[:, 0] = self._opening[ranks[0]]
        words[:, -1] = self._closing[ranks[-1]]
        return words.tobytes().translate(None, b"\0")


def _zipf_ranks(quantiles: NDArray[np.float32]) -> NDArray[np.int32]:
    power = ZIPF_EXPONENT - 1
    covered = 1 - (ZIPF_SHIFT / (ZIPF_SHIFT + WORD_TYPES)) ** power
    ranks = ZIPF_SHIFT * (np.exp(np.log(1 - covered * quantiles) / -power) - 1)
    return np.minimum(ranks.astype(np.int32), WORD_TYPES - 1)


def _word_types(rng: np.random.Generator) -> list[str]:
    """By rank. Rarer words are longer."""
    syllables = np.array([consonant + vowel for consonant in "bcčdfghjklmnprsštvzž" for vowel in "aeiou"], object)
    found: dict[str, None] = {}
    for length, count in ((1, 25), (2, 500), (3, 20_000), (4, WORD_TYPES)):
        found |= dict.fromkeys(syllables[rng.integers(len(syllables), size=(count, length))].sum(axis=1))
    words = list(found)[:WORD_TYPES]
    numerals = [word for word in load_classes("END-12", "sl") if len(word.encode()) <= WORD_BYTES - 2]
    for rank, numeral in zip(rng.choice(NUMERAL_RANKS, len(numerals), replace=False), numerals, strict=True):
        words[rank] = numeral
    for rank in DIGIT_RANKS:
        words[rank] = str(int(2030 ** rng.random()))
    return words


def write_text(path: Path, words: int) -> None:
    language = Language()
    rng = np.random.default_rng(1)
    rounds = -(-words // (SENTENCES_AT_ONCE * sum(SENTENCE_WORDS)))
    with atomic_path(path) as partial, partial.open("wb") as file:
        for _ in track(range(rounds), "Generating text"):
            ranks = language.sentences(SENTENCES_AT_ONCE * len(SENTENCE_WORDS), max(SENTENCE_WORDS), rng)
            for length, part in zip(SENTENCE_WORDS, np.hsplit(ranks, len(SENTENCE_WORDS)), strict=True):
                file.write(language.written(part[:length]))


def write_speech(folder: Path, training_hours: float, jobs: int) -> None:
    language = Language()
    rng = np.random.default_rng(2)
    with atomic_path(folder) as partial:
        sets = partial / "sentences" / "sets"
        sets.mkdir(parents=True)
        for name, share in SET_SHARES.items():
            wanted = max(share * training_hours * SPOKEN_WORDS_AN_HOUR, FEWEST_SPOKEN_WORDS)
            with open(sets / f"{name}.txt", "w", encoding="utf-8") as file:
                while wanted > 0:
                    ranks = language.sentences(1, rng.choice(SENTENCE_WORDS), rng)[:, 0]
                    words = [language.words[rank] for rank in ranks if not language.words[rank].isdigit()]
                    print(*words, file=file)
                    wanted -= len(words)
        synthesize(SpeechSettings(snr_db=(15, 30)), sets.parent, partial, jobs=jobs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("text", "speech"))
    parser.add_argument("size", type=float, help="words of text, or hours of training speech")
    parser.add_argument("output", type=Path)
    parser.add_argument("--jobs", type=int, default=1)
    args = parser.parse_args()
    if args.what == "text":
        write_text(args.output, round(args.size))
    else:
        write_speech(args.output, args.size, args.jobs)


if __name__ == "__main__":
    main()
