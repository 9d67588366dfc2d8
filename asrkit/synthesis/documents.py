"""Sentences sampled from real text, with whole documents held out of the language-model text.

Documents are drawn for test, then dev, then train: 2 to 10 times each set's size, as the text allows. Each set is a
random sample of its documents' sentences. A sentence that is chosen for one set is not used in a later one.
"""

from __future__ import annotations

import random
import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, NamedTuple

from asrkit.base.progress import track
from asrkit.base.textio import numbered_lines
from asrkit.corpora.layout import set_role
from asrkit.corpora.settings import Draw
from asrkit.corpora.split import in_hash_order
from asrkit.formats.markup import without_tags
from asrkit.text.normalizer import Normalizer, split_sentences
from asrkit.text.prose import prose_blocks

_MARKER = re.compile(r"\s*#\s*newdoc\b(?:\s+id\s*=?(.*))?")
_BLOCK_WORDS = 500
_MOST_BLOCK_WORDS = 2000
# A set is sampled from documents several times its size, so that it covers many topics.
_LEAST_POOL = 2.0
_MOST_POOL = 10.0
_HELD_OUT_SHARE = 0.1
_ROLES_IN_CHOOSING_ORDER = ("test", "dev", "train")


class Document(NamedTuple):
    name: str
    identity: str  # its id or else its first line, which unlike a line number survives changes elsewhere


@dataclass(frozen=True)
class Texts:
    paths: Sequence[Path]
    encoding: str | None
    text_format: str | None = "lines"  # None: recognise it
    draw: Draw = "hash"

    def _numbered_lines(self, path: Path) -> Iterator[tuple[int, str]]:
        if self.text_format == "lines":
            return numbered_lines(path, self.encoding)
        blocks = prose_blocks(path, self.encoding, self.text_format, flag="--set text_format={}")
        return enumerate((line for block in blocks for line in block.splitlines()), 1)

    def _starts_a_block(self, line: str, block_words: int) -> bool:
        if self.draw == "shuffle":
            return block_words >= _BLOCK_WORDS
        # The line itself decides, or a word more in one block would move the ends of all that follow.
        half = _BLOCK_WORDS // 2
        if block_words < half:
            return False
        return block_words >= _MOST_BLOCK_WORDS or zlib.crc32(line.encode()) % half < len(line.split())

    def lines(self) -> Iterator[tuple[Document, str]]:
        """Each line with its document. Unmarked text is cut into blocks of lines."""
        for file_number, path in enumerate(self.paths, 1):
            name = identity = ""
            is_marked = False
            block_words = _MOST_BLOCK_WORDS  # full, so that the first line starts a block
            for number, line in self._numbered_lines(path):
                if marker := _MARKER.match(line):
                    identity = (marker[1] or "").strip()
                    name = identity or f"text {file_number} line {number}"
                    is_marked = True
                    continue
                if not is_marked:
                    if self._starts_a_block(line, block_words):
                        name = f"text {file_number} line {number}"
                        identity = ""
                        block_words = 0
                    block_words += len(line.split())
                identity = identity or line.strip() or name
                yield Document(name, identity), line

    def sizes(self) -> Counter[Document]:
        sizes: Counter[Document] = Counter()
        for document, line in track(self.lines(), "Finding documents"):
            sizes[document] += len(line.split())
        return sizes


def assign_documents(
    sizes: Mapping[Document, int], words: Mapping[str, int], seed: str, shuffler: random.Random | None
) -> dict[Document, str]:
    """The set that each chosen document is for. Test sets choose first, so the training size never changes them."""
    pool_factor = _pool_factor(sum(sizes.values()), words)
    if shuffler:
        free = shuffler.sample(sorted(sizes), len(sizes))
    else:
        free = in_hash_order(sizes, seed, lambda document: document.identity)
    assigned = {}
    later_sets = len(words)
    for name in held_out_first(words):
        later_sets -= 1
        wanted_words = pool_factor * words[name]
        # Each later set is left at least one document.
        while wanted_words > 0 and len(free) > later_sets:
            document = free.pop()
            assigned[document] = name
            wanted_words -= sizes[document]
    return assigned


def _pool_factor(text_words: int, words: Mapping[str, int]) -> float:
    """How many words of documents a set gets for each word that it needs."""
    held_out_words = sum(count for name, count in words.items() if set_role(name) != "train") or 1
    if any(set_role(name) == "train" for name in words):
        factor = max(_LEAST_POOL, _HELD_OUT_SHARE * text_words / held_out_words)
    else:
        factor = text_words / held_out_words
    return min(factor, _MOST_POOL)


def held_out_first(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (_ROLES_IN_CHOOSING_ORDER.index(set_role(name)), name))


def gather(texts: Texts, assigned: Mapping[Document, str], remainder: IO[str] | None) -> dict[str, list[str]]:
    """Each set's lines. All that is not for a dev or test set is also written to `remainder`."""
    held_out = {document for document, name in assigned.items() if set_role(name) != "train"}
    pools = defaultdict(list)
    for document, line in track(texts.lines(), "Holding documents out"):
        if document in assigned:
            pools[assigned[document]].append(line)
        if remainder is not None and document not in held_out:
            remainder.write(line + "\n")
    return pools


def speakable(
    lines: Iterable[str], lengths: tuple[int, int], normalizer: Normalizer, language: str | None, seed: str, draw: Draw
) -> Iterator[str]:
    """The sentences in random order. Length is judged before digits become words, so numerals play no part."""
    shortest, longest = lengths
    sentences = [sentence for line in lines for sentence in split_sentences(without_tags(line), language)]
    if draw == "hash":
        sentences = in_hash_order(sentences, seed)
    else:
        random.Random(seed).shuffle(sentences)
    return (normalizer.transcript(sentence) for sentence in sentences if shortest <= len(sentence.split()) <= longest)
