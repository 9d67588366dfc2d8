"""Which words of a segment's two sides count as the same, and which face each other.

In: a reference and a hypothesis transcript, perhaps with NIST's mark-up. Out: two plain word sequences and the errors
between them. Read `word_pairs.py` first, which calls `alternatives.py` and `digits.py`, and then `alignment.py`.
"""
