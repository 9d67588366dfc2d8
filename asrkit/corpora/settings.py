"""Settings for reading a corpus."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, StringConstraints, field_validator

from asrkit.base.settings import Neutral, Settings

Format = Literal["auto", "transcriber", "an4", "kaldi", "lhotse", "commonvoice", "table", "pairs", "textgrid", "stm"]
# The formats whose transcripts are files, found anywhere under the corpus's folder.
FILE_FORMATS = ("transcriber", "pairs", "textgrid", "stm")
Flaw = Literal["overlap", "unintelligible", "foreign", "digits"]

# The start of a name gives the set's role, and keeps its folder apart from the files beside it.
SET_NAME = r"^(train|dev|test)([_-][A-Za-z0-9_-]{1,40})?$"
SetName = Annotated[str, StringConstraints(pattern=SET_NAME)]
# YAML reads an id such as 96779 as a number.
SpeakerId = Annotated[str, Field(coerce_numbers_to_str=True)]
Draw = Literal["hash", "shuffle"]


class LhotseSettings(Settings):
    """A function of `lhotse.recipes`, and what it is given."""

    function: str = Field(pattern=r"^\w{1,80}$")
    """Such as prepare_librispeech, or just librispeech."""
    arguments: dict[str, Any] = {}
    """All but the corpus, output_dir and num_jobs. {corpus} stands for the corpus's folder."""

    @field_validator("function")
    @classmethod
    def _with_prefix(cls, name: str) -> str:
        return f"prepare_{name.removeprefix('prepare_')}"


class SourceSettings(Settings):
    """How one corpus is laid out."""

    format: Format = "transcriber"
    """With auto, or with transcriber and no .trs files, the format is recognised."""
    lhotse: Annotated[LhotseSettings | None, Neutral(None)] = None
    """Read it with a Lhotse function, whatever `format` says. `sets` then names its parts."""
    sets: dict[SetName, str] = {}
    """Each set's list, folder, table or manifest, relative to the corpus. Empty: find them by their names."""
    dev_fraction: float = Field(default=0.1, ge=0, le=0.4)
    """Share of the training speech held out, by speaker, if the corpus has no dev set."""
    dev_speakers: Annotated[list[SpeakerId], Neutral([])] = []
    """Speakers of `train` to move to `dev`. They join the corpus's own dev set, or take the place of dev_fraction."""
    test_fraction: float = Field(default=0.1, ge=0, le=0.4)
    """Share of the training speech held out, by speaker, if the corpus has no test set."""
    allow_commands: bool = False
    """Run shell commands that a wav.scp or a Lhotse manifest gives for audio files."""
    transcripts: Annotated[str, Neutral("*")] = "*"
    """Read only the transcript files that are named like this, such as `*-std.trs`."""
    tiers: Annotated[list[str], Neutral([])] = []
    """A TextGrid's tiers of speech; * stands for any text. Empty: tell them by name and content."""
    all_validated: Annotated[bool, Neutral(False)] = False
    """For Common Voice: train on every validated clip that shares no speaker or sentence with dev and test."""
    keep_spelling: Annotated[bool, Neutral(True)] = False
    """Leave stress marks, and look-alike letters of another script, in the transcripts."""


class ExtraCorpusSettings(SourceSettings):
    """A second corpus: its training speech joins `train`, and its other sets get a name of their own."""

    name: str = Field(default="extra", pattern=r"^[A-Za-z0-9]{1,20}$")
    """Its dev and test sets become dev_NAME and test_NAME."""
    words: list[str] = []
    """Its dev and test sets keep only the segments made of these words. Empty: keep all."""


class RealSpeechSettings(SourceSettings):
    """Recordings of people, in the recipe's language or in a related one."""

    source: Path
    """Where the corpus is."""
    language: str | None = None
    """Its language's code. If unset, its letters show it."""
    respell: str | None = Field(default=None, pattern=r"^\s*([^\s=]+=[^\s=]*(\s+|$))*$", max_length=10_000)
    """Rules from its letters to the recipe's, such as `w=v ch=h`. If unset, those of conf/respelling.yaml."""
    format: Format = "auto"
    """Its format."""
    # The few recordings that there are in the recipe's language are worth most as a measure.
    dev_fraction: float = Field(default=0.3, ge=0, le=0.4)
    """In the recipe's language: the share held out if it has no dev set."""
    test_fraction: float = Field(default=0.4, ge=0, le=0.4)
    """And if it has no test set."""


class CorpusSettings(SourceSettings):
    """The speech corpus."""

    leave_out: list[Flaw] = ["overlap", "unintelligible", "foreign", "digits"]
    """Segments kept out of the sets because their transcript does not match all that is heard."""
    max_seconds: float = Field(default=120, gt=0, le=3600)
    """Longer segments are kept out of the sets."""
    max_bad_audio: float = Field(default=0.1, ge=0, le=1)
    """The run stops if a larger share of a set's segments has missing or damaged audio."""
    strict: bool = False
    """Stop at any problem that the check before training finds, instead of warning."""
    draw: Annotated[Draw, Neutral("shuffle")] = "shuffle"
    """How held-out speakers are chosen."""
    extra: ExtraCorpusSettings | None = None
    """Recordings to add to a synthetic corpus. It also takes the keys from `format` to `keep_spelling`."""
