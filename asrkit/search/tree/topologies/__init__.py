"""How paths take one frame: the only part of the tree search that depends on the kind of acoustic model.

In go the tokens and junctions of the frame before; out come the new tokens. Read `hmm.py` first, and then `ctc.py`.
`lookahead.py` only guides the pruning of HMMs, and `blank_skipping.py` thins out CTC scores.
"""
