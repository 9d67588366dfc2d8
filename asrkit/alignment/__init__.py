"""Forced alignment of long recordings with loose transcripts, and the corpus that can be cut from them.

    text.py        the written words, and the ways to say each; a number has many
    scores.py      a recording's scores by one of `models.py`, on disk
    acoustics.py   the best path of a free loop of units, and a garbage model that follows that path at a cost
    anchors.py     where that path and the text agree, which cuts a recording of any length into pieces
    graph.py       a piece's text as an automaton that may skip words, and may take speech as garbage
    search.py      runs asrkit's tree search on each piece
    result.py      times for the written words, and what is unaligned on either side
    segments.py    the stretches that are good enough for a corpus, which `corpus.py` writes

Anchors follow Moreno, Joerg, Van Thong and Glickman (1998), "A recursive algorithm for the forced alignment of very
long audio segments". Read `search.py` first. `aligner.py` is the public face, and `file_pairs.py` pairs files for it.
"""
