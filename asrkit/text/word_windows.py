"""Many sentences as one array of numbers, and the windows that they share."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import compiled
from asrkit.base.ragged import offsets

Ints = NDArray[np.int32]
Offsets = NDArray[np.int64]
Key = TypeVar("Key", bound=Hashable)

_BLOCK_SENTENCES = 50
_LEAST_BLOCKS = 40
_GOLDEN_RATIO = 0.6180339887498949


class Numbering(dict[Key, int]):
    """Gives each new key the next number."""

    def __missing__(self, key: Key) -> int:
        self[key] = number = len(self)
        return number

    def of(self, keys: Iterable[Key]) -> Ints:
        return np.fromiter(map(self.__getitem__, keys), np.int32)


@dataclass(frozen=True)
class Sentences:
    """Sentence `i` is `tokens[starts[i]:starts[i + 1]]`."""

    tokens: Ints
    starts: Offsets

    @classmethod
    def of(cls, sentences: Sequence[Sequence[Key]], numbering: Numbering[Key]) -> Sentences:
        return cls(numbering.of(chain.from_iterable(sentences)), offsets(list(map(len, sentences))))

    @classmethod
    def joined(cls, parts: Sequence[Sentences]) -> Sentences:
        tokens = np.concatenate([part.tokens for part in parts])
        lengths = np.concatenate([part.lengths for part in parts])
        return cls(tokens, offsets(lengths))

    def __len__(self) -> int:
        return len(self.starts) - 1

    @property
    def lengths(self) -> Offsets:
        return np.diff(self.starts)

    def with_tokens(self, tokens: NDArray[Any]) -> Sentences:
        return Sentences(tokens.astype(np.int32, copy=False), self.starts)

    def select(self, chosen: NDArray[np.bool_]) -> Sentences:
        return Sentences(self.tokens[np.repeat(chosen, self.lengths)], offsets(self.lengths[chosen]))

    def between(self, first: int, end: int) -> Sentences:
        starts = self.starts[first : end + 1]
        return Sentences(self.tokens[starts[0] : starts[-1]], starts - starts[0])

    def batches(self, size: int) -> list[Sentences]:
        """Runs of sentences with about `size` tokens each, counting one for a sentence's end."""
        batch_of_sentence = (self.starts[:-1] + np.arange(len(self))) // size
        firsts = np.flatnonzero(np.diff(batch_of_sentence, prepend=-1))
        return [self.between(first, end) for first, end in pairwise([*firsts, len(self)])]

    def cut(self, longest: int) -> Sentences:
        """The same tokens, with any longer sentence in pieces."""
        places = np.arange(len(self.tokens)) - np.repeat(self.starts[:-1], self.lengths)
        return Sentences(self.tokens, np.append(np.flatnonzero(places % longest == 0), len(self.tokens)))

    def spell(self, names: Sequence[Any] | None = None) -> list[list[Any]]:
        """The sentences as lists of what the tokens stand for, or of the tokens themselves."""
        spelled = self.tokens
        if names is not None:
            spelled = np.fromiter(names, object, len(names))[self.tokens]
        items = spelled.tolist()
        return [items[start:end] for start, end in pairwise(self.starts.tolist())]

    def padded(self, before: Sequence[int], after: Sequence[int]) -> tuple[Ints, Offsets]:
        """The tokens with padding around each sentence, and where each token now is."""
        width = len(before) + len(after)
        shifts = np.arange(len(self)) * width + len(before)
        stream = np.empty(len(self.tokens) + width * len(self), np.int32)
        positions = np.arange(len(self.tokens)) + np.repeat(shifts, self.lengths)
        stream[positions] = self.tokens
        for distance, pad in enumerate(reversed(before), 1):
            stream[self.starts[:-1] + shifts - distance] = pad
        for distance, pad in enumerate(after):
            stream[self.starts[1:] + shifts + distance] = pad
        return stream, positions

    def blocks(self) -> Offsets:
        """Each sentence's block. Neighbours share names and topic, so samples and folds take whole blocks."""
        block_size = min(_BLOCK_SENTENCES, len(self) // _LEAST_BLOCKS)
        return np.arange(len(self)) // max(1, block_size)

    def spread(self, words: float, shift: float = 0.0) -> NDArray[np.bool_]:
        """Chooses evenly spaced blocks with at most this many words in all, but never nothing."""
        blocks = self.blocks()
        # Multiples of the golden ratio are evenly spaced however many are taken.
        order = np.argsort(((blocks + 1) * _GOLDEN_RATIO + shift) % 1, kind="stable")
        fitting = int(np.searchsorted(np.cumsum(self.lengths[order]), words, "right"))
        chosen = np.zeros(len(self), np.bool_)
        chosen[order[: max(1, fitting)]] = True
        return chosen


def _fair_shares(sizes: Sequence[int], total: int) -> list[int]:
    """Splits a limit evenly. What small files cannot use goes to the larger ones."""
    shares = [0] * len(sizes)
    for done, index in enumerate(np.argsort(sizes, kind="stable")):
        shares[index] = min(sizes[index], (total - sum(shares)) // (len(sizes) - done))
    return shares


def sample(files: Sequence[Sentences], words: int) -> list[Sentences]:
    """Evenly spaced blocks of each file, with at most this many words in all."""
    shares = _fair_shares([len(file.tokens) for file in files], words)
    return [file.select(file.spread(share)) for file, share in zip(files, shares, strict=True)]


@compiled
def number_keys(keys: Offsets) -> tuple[Ints, Offsets]:
    """Numbers the distinct keys in order of appearance. Returns each key's number and each number's first place."""
    numbers = np.empty(len(keys), np.int32)
    firsts = np.empty(len(keys), np.int64)
    distinct = np.empty(len(keys), np.int64)
    count = done = 0
    size = 1 << 12
    while done < len(keys):
        # The table is rebuilt four times larger when half full, so repetitive input stays in the cache.
        table = np.full(size, -1, np.int32)
        known = 0  # how many of the distinct keys are in this table; the rest are put back before new keys are read
        while done < len(keys) and 2 * count < size:
            key = distinct[known] if known < count else keys[done]
            slot = ((key ^ (key >> 31)) * 0x2545F4914F6CDD1D >> 32) & (size - 1)
            while table[slot] >= 0 and distinct[table[slot]] != key:
                slot = (slot + 1) & (size - 1)
            if known < count:
                table[slot] = known
                known += 1
                continue
            if table[slot] < 0:
                table[slot] = count
                distinct[count] = key
                firsts[count] = done
                count += 1
                known += 1
            numbers[done] = table[slot]
            done += 1
        size *= 4
    return numbers, firsts[:count]


def number_pairs(first: NDArray[Any], second: NDArray[Any]) -> tuple[Ints, Offsets]:
    """`number_keys` for the pairs (first[i], second[i])."""
    return number_keys(first.astype(np.int64) << 32 | second)
