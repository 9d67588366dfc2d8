"""The settings of an n-gram model."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import Field, field_validator, model_validator

from asrkit.base.settings import Settings

MAX_ORDER = 5
# In natural-log units of a path's score, whatever the LM weight.
DEFAULT_HOT_WORD_BOOST = 4.0
DEFAULT_MEMORY_MB = 2000

Membership = Literal["uniform", "counts"]


class NgramSettings(Settings):
    order: int = Field(default=3, ge=1, le=MAX_ORDER)
    """Length of the longest n-grams."""
    smoothing: Literal["katz", "kn"] = "katz"
    """Good-Turing discounts with Katz back-off, or interpolated modified Kneser-Ney."""
    scheme: str | None = None
    """Word classes: a shipped scheme such as END-12, a scheme's YAML file, or a `class<TAB>word` file."""
    cutoffs: tuple[Annotated[int, Field(ge=0, lt=2**31)], ...] = ()
    """Drop n-grams seen at most this often, from unigrams up; the last value repeats. [0, 0, 1] drops rare trigrams."""
    prune_threshold: float | None = Field(default=None, gt=0, lt=1)
    """Drop each n-gram whose loss raises perplexity by less than this fraction, such as 1.0e-7."""
    max_ngrams: int | None = Field(default=None, ge=1)
    """Prune by the same measure until at most this many n-grams are left. Unigrams always stay."""
    interpolate: bool = False
    """Estimate a model from each text and mix them, instead of pooling the texts."""
    weights: tuple[Annotated[float, Field(gt=0)], ...] | None = None
    """Each text's weight in the mixture. Without them, the weights are fitted on the dev text."""

    @field_validator("cutoffs")
    @classmethod
    def _keep_lower_orders(cls, cutoffs: tuple[int, ...]) -> tuple[int, ...]:
        if cutoffs and (cutoffs[0] != 0 or list(cutoffs) != sorted(cutoffs)):
            raise ValueError("cut-offs start with 0 for unigrams and never fall, as in 0 0 1")
        return cutoffs

    @model_validator(mode="after")
    def _weights_need_a_mixture(self) -> NgramSettings:
        if self.weights is not None and not self.interpolate:
            raise ValueError("weights need interpolate: true")
        return self
