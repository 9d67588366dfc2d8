"""A decoder and a dev set go in, and weights come out. Read `rounds.py` first.

Both passes fit weights to N-best lists (`candidates.py`), by `minimum_risk.py` or `coordinate_search.py`.
"""

from asrkit.search.tuning.rounds import Tuning, tune

__all__ = ["Tuning", "tune"]
