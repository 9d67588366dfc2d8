"""The first pass: from acoustic scores to words.

In go a matrix of scores for each segment (`scores.py`), an HMM's outputs and pronunciations (`lexicon.py`) or a CTC
model's tokens (`ctc.py`), and an n-gram model or a grammar as an automaton. Either of two searches, `tree/` or
`graph/`, makes a word lattice (`lattice.py`). Out of that come the best words with their times and confidences, and
N-best lists (`distinct.py` finds them, `nbest.py` stores them). `results.py` writes a decoded set, and `tuning/`
chooses the weights on a dev set. `lattice_rescoring.py` brings in a KenLM binary, and `best_path.py` is CTC with no
language model at all.

Read `decoder.py` first.
"""
