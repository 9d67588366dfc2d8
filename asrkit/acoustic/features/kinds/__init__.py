"""One module for each kind of feature, with a subclass of `FeatureKind` called `Kind`.

These modules import torch and Lhotse only when they extract, since planning a run reads them too.
"""

from __future__ import annotations

import importlib
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Protocol

import numpy as np
from numpy.typing import NDArray

from asrkit.acoustic.settings import AUGMENTATION_KEYS, FeatureSettings
from asrkit.search.settings import FRAME_SECONDS

if TYPE_CHECKING:
    from asrkit.acoustic.features.spectrum import SpectrumMap

# Any other kind has a module of its own name.
_SHARED_MODULES = {"mfcc": "spectral", "fbank": "spectral", "lpcc": "spectral"}

Array = NDArray[np.float32]
# Mono utterances at the features' sampling rate, which an extractor may hear as one stretch of audio.
Passage = Sequence[Array]


@dataclass(frozen=True)
class FeatureFormat:
    """What a frame is. Stores and models record it, so that training needs no extractor."""

    settings: FeatureSettings
    frame_seconds: float
    size: int
    # What else the values depend on, such as the hash of an encoder. Without it, the settings give all the rest.
    origin: dict[str, str] = field(default_factory=dict)

    @property
    def subsampling(self) -> int:
        """The frames in one of the network's."""
        return round(FRAME_SECONDS / self.frame_seconds)

    def output_frames(self, frames: int) -> int:
        """The network's, for so many of these."""
        return -(-frames // self.subsampling)

    def differences(self, other: FeatureFormat) -> list[str]:
        """What makes the two formats' frames mean different things."""
        own = self.settings.model_dump(exclude=AUGMENTATION_KEYS)
        keys = [key for key, value in own.items() if value != getattr(other.settings, key)]
        return keys or (["the encoder's weights"] if self.origin.get("sha256") != other.origin.get("sha256") else [])

    def beyond_settings(self) -> dict[str, Any]:
        """The keys to store beside the settings."""
        frames = {"frame_seconds": self.frame_seconds, "size": self.size, "origin": self.origin}
        return {"frames": frames} if self.origin else {}

    @classmethod
    def from_stored(cls, settings: FeatureSettings, stored: dict[str, Any]) -> FeatureFormat:
        return cls(settings, **stored["frames"]) if "frames" in stored else kind_of(settings).expected_format()


class FeatureExtractor(Protocol):
    format: FeatureFormat

    def extract_passages(self, passages: Sequence[Passage]) -> list[Array]:
        """[frame, value] for each utterance of each passage."""


@dataclass(frozen=True)
class FeatureKind(ABC):
    runs_on_device: ClassVar[bool] = False

    settings: FeatureSettings

    @abstractmethod
    def expected_format(self) -> FeatureFormat:
        """As far as it is known without loading or downloading anything."""

    @abstractmethod
    def extractor(self, device: str, recorded: FeatureFormat | None = None) -> FeatureExtractor:
        """With a model's `recorded` format, one that gives exactly that."""

    def spectrum(self) -> SpectrumMap | None:
        """For features that stand for a spectrum, which can be warped and coloured."""
        return None

    def passage_seconds(self) -> float:
        """Utterances are joined into passages of up to this length."""
        return 0.0

    def files(self) -> list[Path]:
        """Those that the values depend on. Fetches them if need be."""
        return []

    def memory_bytes(self) -> float:
        """About what extraction takes beyond the libraries."""
        return 0.0


def kind_of(settings: FeatureSettings) -> FeatureKind:
    module = importlib.import_module(f"{__name__}.{_SHARED_MODULES.get(settings.kind, settings.kind)}")
    return module.Kind(settings)
