"""MFCCs, filter banks and LPC cepstra, as a Lhotse feature extractor.

The first two follow Kaldi. The LPC cepstra are the front end of Gandhi and Jacob (1998), section 2.

A floor at the level of 16-bit quantisation noise takes the place of dither, so that extraction is repeatable.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import torch
from lhotse.features.base import FeatureExtractor, register_extractor
from lhotse.features.kaldi.layers import Wav2LogFilterBank, Wav2Win
from numpy.typing import NDArray
from scipy.ndimage import correlate1d

from asrkit.acoustic.features.kinds import Passage, kind_of
from asrkit.acoustic.features.resampling import resampled
from asrkit.acoustic.features.spectrum import CEPSTRA, mel_to_cepstra
from asrkit.acoustic.settings import FeatureSettings

LPC_ORDER = 10
# Kaldi's scale. On it a power of 1 lies under the quantisation noise, so it makes a floor for digital silence.
_INT16_SCALE = 32768.0
# A derivative is the slope of the line fitted to five frames.
_REGRESSION_WINDOW = np.arange(-2, 3) / 10
_DEFAULT = FeatureSettings()


@dataclass
class ExtractorConfig:
    """The fields of `FeatureSettings` that shape one frame, as the dataclass that Lhotse requires."""

    kind: str = _DEFAULT.kind
    sample_rate: int = _DEFAULT.sample_rate
    window_ms: float = _DEFAULT.window_ms
    preemphasis: float = _DEFAULT.preemphasis
    mel_bins: int = _DEFAULT.mel_bins
    derivatives: int = _DEFAULT.derivatives

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @staticmethod
    def from_dict(data: dict[str, Any]) -> ExtractorConfig:
        return ExtractorConfig(**data)


@register_extractor
class Extractor(FeatureExtractor):
    """By default, log energy and 12 MFCCs with two derivatives. Takes any rate and averages the channels."""

    name = "asrkit"
    config_type = ExtractorConfig

    def __init__(self, config: ExtractorConfig | None = None) -> None:
        super().__init__(config)
        settings = FeatureSettings(**self.config.to_dict())
        self.settings = settings
        self.format = kind_of(settings).expected_format()
        framing = {
            "sampling_rate": settings.sample_rate,
            "frame_length": settings.window_ms / 1000,
            "frame_shift": self.format.frame_seconds,
            "preemph_coeff": settings.preemphasis,
            "window_type": "hamming",
        }
        self._windows = Wav2Win(**framing, return_log_energy=True)
        self._filter_bank = Wav2LogFilterBank(**framing, num_filters=settings.mel_bins, use_energy=True)

    @classmethod
    def from_settings(cls, settings: FeatureSettings) -> Extractor:
        return cls(ExtractorConfig(**settings.model_dump(include=set(ExtractorConfig().to_dict()))))

    @property
    def frame_shift(self) -> float:
        return self.format.frame_seconds

    def feature_dim(self, sampling_rate: int) -> int:
        return self.format.size

    def extract(self, samples: NDArray[Any], sampling_rate: int, speed: float = 1.0) -> NDArray[np.float32]:
        mono = resampled(samples, sampling_rate, self.settings, speed)
        wave = torch.from_numpy(mono * np.float32(_INT16_SCALE))[None]
        static = self._lpc_cepstra(wave) if self.settings.kind == "lpcc" else self._mel_features(wave)
        orders = [static]
        for _ in range(self.settings.derivatives):
            orders.append(correlate1d(orders[-1], _REGRESSION_WINDOW, axis=0, mode="nearest"))
        return np.hstack(orders).astype(np.float32)

    def extract_passages(self, passages: Sequence[Passage]) -> list[NDArray[np.float32]]:
        return [self.extract(wave, self.settings.sample_rate) for passage in passages for wave in passage]

    def _mel_features(self, wave: torch.Tensor) -> NDArray[Any]:
        logs = self._filter_bank(wave)[0].clamp(min=0).numpy()
        energy = logs[:, :1]
        banks = logs[:, 1:]
        if self.settings.kind == "fbank":
            return banks
        return np.hstack([energy, banks @ mel_to_cepstra(self.settings.mel_bins)])

    def _lpc_cepstra(self, wave: torch.Tensor) -> NDArray[Any]:
        windows, log_energy = self._windows(wave)
        energy = log_energy[0].clamp(min=0).numpy()
        cepstra = predictor_to_cepstra(linear_predictor(windows[0].double().numpy()))
        return np.column_stack([energy - energy.max(), cepstra])


def linear_predictor(windows: NDArray[np.float64]) -> NDArray[np.float64]:
    """For each window, the `a` that best give `x[n] = sum(a[k - 1] * x[n - k])`, by the autocorrelation method."""
    length = windows.shape[1]
    lags = np.arange(LPC_ORDER + 1)
    correlation = np.empty((len(windows), len(lags)), windows.dtype)
    for lag in lags:
        correlation[:, lag] = np.einsum("ij,ij->i", windows[:, lag:], windows[:, : length - lag])
    correlation[:, 0] += 1.0  # keeps the equations of a silent window solvable
    toeplitz = correlation[:, abs(lags[:-1, None] - lags[:-1])]
    return np.linalg.solve(toeplitz, correlation[:, 1:, None])[..., 0]


def predictor_to_cepstra(predictor: NDArray[np.float64]) -> NDArray[np.float64]:
    """The recursion `c[n] = a[n] + sum(k / n * c[k] * a[n - k])`, in which both count from 1."""
    cepstra = np.zeros((len(predictor), CEPSTRA))
    cepstra[:, :LPC_ORDER] = predictor
    for n in range(2, CEPSTRA + 1):
        for k in range(max(1, n - LPC_ORDER), n):
            cepstra[:, n - 1] += k / n * cepstra[:, k - 1] * predictor[:, n - k - 1]
    return cepstra
