"""Settings of the search and of weight tuning."""

from __future__ import annotations

from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field, model_validator

from asrkit.base.settings import Neutral, Settings

# One frame of the scores that asrkit's own networks give.
FRAME_SECONDS = 0.03
MIN_LM_WEIGHT = 0.001
MAX_LM_WEIGHT = 100.0
MAX_PENALTY = 1000.0
MAX_SPELLING_WEIGHT = 10.0
MAX_NBEST = 100_000

Objective = Literal["smooth", "errors"]
Alpha = Annotated[float, Field(ge=0, le=10)]


class Weights(Settings):
    """A path scores `acoustic + lm_weight * (lm + alpha * membership) - insertion_penalty * words`, and spelling."""

    lm_weight: float = Field(default=1.0, ge=MIN_LM_WEIGHT, le=MAX_LM_WEIGHT)
    """Factor on the language model's log probability."""
    insertion_penalty: float = Field(default=0.0, ge=-MAX_PENALTY, le=MAX_PENALTY)
    """Subtracted for each word, in natural-log units; a negative value favours more words."""
    alpha: Alpha = 1.0
    """Factor on log P(word | class): 1 is a class model, 0 gives each member its whole class's probability."""
    spelling_weight: Annotated[float, Neutral(1.0)] = Field(default=1.0, ge=0, le=MAX_SPELLING_WEIGHT)
    """Factor, besides `lm_weight`, on the log probability of the letters of a word outside the vocabulary."""
    spelling_penalty: Annotated[float, Neutral(0.0)] = Field(default=0.0, ge=-MAX_PENALTY, le=MAX_PENALTY)
    """Subtracted, besides `insertion_penalty`, for each word outside the vocabulary."""

    def language_score(self, lm: Any, membership: Any, spelling: Any, words: Any, spelled: Any) -> Any:
        """All of a path's score but the acoustic part, from numbers or from arrays of them."""
        logp = lm + self.alpha * membership + self.spelling_weight * spelling
        return self.lm_weight * logp - self.insertion_penalty * words - self.spelling_penalty * spelled


# With these a CTC model's search gives its best path, as long as it may spell any word.
WITHOUT_LM = Weights(lm_weight=MIN_LM_WEIGHT, spelling_weight=0.0)


class SearchSettings(Settings):
    """Beams are in natural-log units, and are multiplied by the LM weight where that is above 1."""

    method: Literal["auto", "tree", "k2"] = "auto"
    """`tree` needs no graph, `k2` searches a static HLG; `auto` is tree, whatever the device."""
    beam: float = Field(default=16.0, gt=0, le=10_000)
    """Paths that fall this far behind the best are dropped."""
    max_active: int | None = Field(default=None, ge=1, le=10_000_000)
    """About the most paths kept at a frame; by default 1200 for tree and 7000 for k2."""
    lattice_beam: float = Field(default=8.0, ge=0, le=10_000)
    """Paths this close to the best are kept for lattices, N-best lists, confidences and tuning."""
    token_beam: Annotated[float | None, Neutral(None)] = Field(default=None, ge=0, le=10_000)
    """CTC only: a token is not tried if it is this many times the LM weight below the frame's best."""
    max_graph_gb: float | None = Field(default=None, gt=0)
    """k2 only: refuse a graph estimated to need more memory than this; by default, what is available."""
    spell_unknown: Annotated[bool | None, Neutral(None)] = None
    """Spell out words that an n-gram model lacks; by default only for CTC letters and pieces."""

    @model_validator(mode="after")
    def _check_spelling(self) -> SearchSettings:
        if self.spell_unknown and self.method == "k2":
            raise ValueError("only the tree search can spell unknown words; set method to tree")
        return self


class Beams(NamedTuple):
    """What one search is run with, once the settings have been scaled and their defaults filled in."""

    beam: float
    max_active: int
    lattice_beam: float
    token_beam: float | None = None


class TuningSettings(Settings):
    """Choosing weights on the dev set."""

    objective: Annotated[Objective, Neutral("errors")] = "smooth"
    """Expected word errors (minimum risk), for stable weights, or the errors themselves, by coordinate search."""
    rounds: int = Field(default=4, ge=0, le=50)
    """The most decodes of the dev set with new weights; 0 turns tuning off."""
    alphas: tuple[Alpha, ...] = Field(default=(0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5), min_length=1, max_length=100)
    """The values tried where alpha is tuned."""
