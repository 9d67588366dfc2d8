"""The weights and beams of a CTC model that may spell any word. With a lexicon or a grammar, the usual ones hold.

A good model has learnt much of the language itself, yet it seldom gives the blank less than e^-10 at a letter. At
weight 1, an LM saves more than that by dropping a short or unexpected word. Such a model needs a low weight and a bonus
for each word, and a model that is unsure of its letters needs the LM in full. Both ends were chosen on dev sets.
"""

from __future__ import annotations

from collections.abc import Collection

from asrkit.search.settings import SearchSettings, Weights

SPELLING_SEARCH = SearchSettings(token_beam=16.0)
SURE_MODEL_WEIGHTS = Weights(lm_weight=0.25, insertion_penalty=-1.5)
_UNSURE_MODEL_WEIGHTS = Weights()
# The doubt is the probability that the best token leaves to the others, in the frames that the blank does not win.
_SURE_DOUBT = 0.05
_UNSURE_DOUBT = 0.2


def leaves_weights_open(given: Collection[str]) -> bool:
    """The two only make sense together, so giving one leaves the other at its usual default."""
    return SURE_MODEL_WEIGHTS.model_fields_set.isdisjoint(given)


def for_doubt(weights: Weights, doubt: float) -> Weights:
    """With an LM weight and an insertion penalty between those of a sure model and an unsure one."""
    share = min(max((doubt - _SURE_DOUBT) / (_UNSURE_DOUBT - _SURE_DOUBT), 0.0), 1.0)
    between = {
        name: round((1 - share) * getattr(SURE_MODEL_WEIGHTS, name) + share * getattr(_UNSURE_MODEL_WEIGHTS, name), 2)
        for name in SURE_MODEL_WEIGHTS.model_fields_set
    }
    return weights.model_copy(update=between)
