"""What training minimises: maximum likelihood, lattice-free MMI, or minimum classification error.

In go a batch's network scores and transcripts; out comes a differentiable loss.

Read `criterion.py` first. Each criterion is made of sums over all paths of the graphs from `graphs.py`, which
`path_sums.py` has computed by `k2_sums.py`, or without k2 by `forward_backward.py`. `denominator.py` sums one special
graph faster on a CPU. `mce.py` is the third criterion, apart because it needs the search.
"""
