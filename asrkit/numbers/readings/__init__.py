"""The set of spoken readings of a written number, each with the names and weights of its patterns.

`verbalize` and `generate` pick a reading from it, and scoring and `digitize` match words against it. Read `lattice.py`
first. `amounts.py` and `calendar.py` build the lattice of each kind of number, and `written.py` tells the kind.
"""
