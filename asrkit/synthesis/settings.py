"""Settings for making a synthetic corpus."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, field_validator, model_validator

from asrkit.base.settings import Neutral, Settings
from asrkit.corpora.settings import SetName


class SentenceSettings(Settings):
    """What the synthetic voices say."""

    kind: Literal["templates", "text", "grammars"] = "templates"
    """Generate sentences from templates, sample them from the language-model text, or sample them from grammars."""
    words: dict[SetName, Annotated[int, Field(ge=1, le=10_000_000)]] = {"train": 6000, "dev": 1500, "test": 3000}
    """The least number of words in each set. An hour of speech is about 7,000."""
    templates: str = "sl-news"
    """Kind templates: a file in conf/sentences, or a path."""
    lm_words: int = Field(default=40_000, ge=1, le=10_000_000)
    """Kind templates: the size of the language-model text."""
    test_cardinals: int = Field(default=0, ge=0, le=1_000_000)
    """Kind text: the sample for `test` grows until it has this many cardinals."""
    hold_out: Annotated[bool, Neutral(True)] = True
    """Kind text: pool the texts, less the documents of dev and test. If false, the language models get each whole."""
    second_text: Path | None = None
    """Kind text: the source of every dev and test set other than `dev` and `test`."""
    sentence_words: tuple[Annotated[int, Field(ge=1)], Annotated[int, Field(le=200)]] = (4, 40)
    """Kind text: the shortest and the longest sentence to speak."""
    grammars: dict[SetName, Annotated[list[str], Field(min_length=1)]] = {}
    """Kind grammars: those that each set draws from in turn, by name or path."""

    @model_validator(mode="after")
    def _is_consistent(self) -> SentenceSettings:
        if self.sentence_words[0] > self.sentence_words[1]:
            raise ValueError("sentence_words must be [shortest, longest]")
        if self.kind == "grammars" and set(self.grammars) != set(self.words):
            raise ValueError("`grammars` and `words` must name the same sets")
        return self


class SpeechSettings(Settings):
    """How the synthetic voices sound."""

    language: str = Field(default="sl", pattern=r"^[A-Za-z0-9-]{2,30}$")
    """An eSpeak NG language, such as sl or en-us, or `auto` for the recipe's."""
    sample_rate: Literal[8000, 16000] = 16000
    """Of the audio files, in Hz."""
    snr_db: tuple[float, float] = (5.0, 25.0)
    """Each turn's signal-to-noise ratio is drawn evenly from this range."""
    telephone_share: float = Field(default=0.2, ge=0, le=1)
    """Share of the turns that pass through a telephone channel."""
    recording_words: int = Field(default=600, ge=1, le=10_000)
    """About how many words each recording holds."""

    @field_validator("snr_db")
    @classmethod
    def _is_a_range(cls, snr_db: tuple[float, float]) -> tuple[float, float]:
        if not -20 <= snr_db[0] <= snr_db[1] <= 100:
            raise ValueError("give [lowest, highest], between -20 and 100")
        return snr_db
