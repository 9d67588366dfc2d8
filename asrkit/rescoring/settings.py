"""Settings of the second pass."""

from typing import Annotated

from pydantic import Field

from asrkit.base.settings import Neutral, Settings
from asrkit.search.settings import Objective

# The rows of Tables 8 to 10 in Donaj and Kačič (2017), and the scores that each adds to the first pass.
PAPER_SYSTEMS: dict[str, tuple[str, ...]] = {
    "P": ("pos",),
    "M": ("msd",),
    "W": ("word",),
    "P+M": ("pos", "msd"),
    "P+W": ("pos", "word"),
    "M+W": ("msd", "word"),
    "All": ("pos", "msd", "word"),
    "simple-M": ("simple-msd",),
    "simple-M+P": ("simple-msd", "simple-pos"),
}


class RescoringSettings(Settings):
    """Tuning the weights of the second pass."""

    objective: Annotated[Objective, Neutral("errors")] = "smooth"
    """Expected word errors (minimum risk), for stable weights, or the errors themselves, by coordinate search."""
    restarts: int = Field(default=4, ge=0, le=1000)
    """For `errors`: searches from random weights, after the one from the first pass's weights."""
    max_rounds: int = Field(default=10, ge=1, le=1000)
    """For `errors`: most passes over all weights in one search. It ends sooner when no weight moves."""
