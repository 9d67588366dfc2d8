"""Word alignments: jiwer's, with ties broken so that like words face each other.

RapidFuzz, which jiwer aligns with, is called directly: jiwer's wrapping takes several times as long as the alignment.

Every error costs 1. sclite charges 4 for a substitution and 3 for a deletion or an insertion, so it sometimes has a
deletion and an insertion where this has two substitutions.
"""

from __future__ import annotations

from collections.abc import Callable

from rapidfuzz.distance import Indel, Levenshtein

Words = tuple[str, ...]
# An error: positions in the reference and in the hypothesis, with GAP on the side that has no word.
Edit = tuple[int, int]
IsNumeral = Callable[[str], object]

GAP = -1
_MAX_TIE_CELLS = 2_500


def align(reference: Words, hypothesis: Words, is_numeral: IsNumeral) -> list[Edit]:
    """The errors, in order. The counts of each kind are jiwer's."""
    edits: list[Edit] = []
    i = j = 0
    # The last block of correct words is an empty one at the end.
    for block in Levenshtein.editops(reference, hypothesis).as_matching_blocks():
        next_i = block.a
        next_j = block.b
        # Most runs of errors are one word long, and need no pairing.
        if next_i - i == 1 == next_j - j:
            edits.append((i, j))
        elif next_i - i == 1 and next_j == j:
            edits.append((i, GAP))
        elif next_j - j == 1 and next_i == i:
            edits.append((GAP, j))
        elif i < next_i or j < next_j:
            edits += _pair_up(reference, hypothesis, range(i, next_i), range(j, next_j), is_numeral)
        i = next_i + block.size
        j = next_j + block.size
    return edits


def _pair_up(
    reference: Words, hypothesis: Words, ref_span: range, hyp_span: range, is_numeral: IsNumeral
) -> list[Edit]:
    """The errors between two correct words. Any pairing of the shorter side costs the same, so take the most alike."""
    if not hyp_span:
        return [(i, GAP) for i in ref_span]
    if not ref_span:
        return [(GAP, j) for j in hyp_span]
    if len(ref_span) == len(hyp_span):
        return list(zip(ref_span, hyp_span, strict=True))
    ref_words = reference[ref_span.start : ref_span.stop]
    hyp_words = hypothesis[hyp_span.start : hyp_span.stop]
    if len(ref_span) > len(hyp_span):
        partners = _partners(ref_words, hyp_words, is_numeral)
        return [
            (i, GAP if partner == GAP else hyp_span[partner]) for i, partner in zip(ref_span, partners, strict=True)
        ]
    partners = _partners(hyp_words, ref_words, is_numeral)
    return [(GAP if partner == GAP else ref_span[partner], j) for j, partner in zip(hyp_span, partners, strict=True)]


def _partners(longer: Words, shorter: Words, is_numeral: IsNumeral) -> list[int]:
    """For each word of `longer`, its place in `shorter` or GAP: numeral with numeral first, then by spelling."""
    spare = len(longer) - len(shorter)
    if len(shorter) * (spare + 1) > _MAX_TIE_CELLS:
        return list(range(len(shorter))) + [GAP] * spare
    # best[k][skipped]: the likeness of pairing k words within the first k + skipped of the longer side.
    best = [[0.0] * (spare + 1)]
    for k, word in enumerate(shorter):
        row = []
        top = -1.0
        for before, other in zip(best[k], longer[k:], strict=False):
            likeness = Indel.normalized_similarity(word, other)
            if is_numeral(word) and is_numeral(other):
                likeness += 1
            top = max(top, before + likeness)
            row.append(top)
        best.append(row)
    partners = [GAP] * len(longer)
    skipped = spare
    for k in reversed(range(len(shorter))):
        skipped = best[k + 1].index(best[k + 1][skipped])
        partners[k + skipped] = k
    return partners
