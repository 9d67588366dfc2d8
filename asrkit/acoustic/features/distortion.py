"""Training speech as another room, microphone and background would have made it. Needs no recordings of them.

Such copies are the multi-condition training of Ko et al. (2017), "A study on data augmentation of reverberant speech
for robust speech recognition".
"""

from __future__ import annotations

from importlib.util import find_spec

import numpy as np
import torch
from lhotse.audio.mixer import AudioMixer
from lhotse.augmentation import FastRandomRIRGenerator, ReverbWithImpulseResponse, Volume
from numpy.typing import NDArray
from scipy import fft

from asrkit.acoustic.settings import DistortionSettings
from asrkit.base.errors import UserError

# RT60, the seconds in which reverberation falls by 60 dB, and how far its energy lies below the direct sound's.
_DECAY_SECONDS = (0.1, 0.7)
_DIRECT_TO_ECHO_DB = (0.0, 15.0)
# From white to brown.
_NOISE_DB_AN_OCTAVE = (-6.0, 0.0)
_NOISE_COLORING_DB = 10.0
_NOISE_SWELL_DB = 6.0
_NOISE_SWELL_SECONDS = 0.5
# A frequency response is drawn at this many frequencies, evenly spaced in octaves, and joined by straight lines.
_RESPONSE_POINTS = 8
_LOWEST_HZ = 80.0


def _amplitude(decibels: NDArray[np.float64] | float) -> NDArray[np.float32]:
    return np.asarray(10 ** (decibels / 20), np.float32)


class Distorter:
    """Takes and gives one channel at `sample_rate`, and keeps its length."""

    def __init__(self, settings: DistortionSettings, sample_rate: int) -> None:
        if settings.rooms == "simulated" and find_spec("torchaudio") is None:
            remedy = "Install it (see docs/installation.md), or set features.distortion.rooms to decay"
            raise UserError("Lhotse's simulated rooms need torchaudio", remedy)
        self._settings = settings
        self._sample_rate = sample_rate

    def __call__(self, samples: NDArray[np.float32], rng: np.random.Generator) -> NDArray[np.float32]:
        settings = self._settings
        audio = samples[None]  # Lhotse takes [channel, sample]
        if rng.random() < settings.reverberation:
            response = self._simulated_room(rng) if settings.rooms == "simulated" else self._decaying_room(rng)
            reverberate = ReverbWithImpulseResponse(rir_generator=lambda nsource: response)
            audio = reverberate(audio, self._sample_rate)
        if rng.random() < settings.noise:
            mixer = AudioMixer(audio, self._sample_rate)
            noise = self._noise(len(samples), rng)
            mixer.add_to_mix(noise[None], snr=rng.uniform(min(settings.snr_db), max(settings.snr_db)))
            audio = mixer.mixed_audio
        volume = Volume(float(_amplitude(rng.uniform(-settings.volume_db, settings.volume_db))))
        audio = volume(audio, self._sample_rate)
        return self._colored(audio[0], settings.coloring_db, rng)

    def _decaying_room(self, rng: np.random.Generator) -> NDArray[np.float32]:
        """[1, sample]: the direct sound, and then noise that dies away."""
        length = round(rng.uniform(*_DECAY_SECONDS) * self._sample_rate)
        response = rng.standard_normal(length, np.float32) * _amplitude(np.linspace(0, -60, length))
        response *= _amplitude(-rng.uniform(*_DIRECT_TO_ECHO_DB)) / np.linalg.norm(response)
        response[0] = 1
        return response[None]

    def _simulated_room(self, rng: np.random.Generator) -> NDArray[np.float32]:
        room_seed, source_seed, torch_seed = rng.integers(2**32, size=3).tolist()
        simulate = FastRandomRIRGenerator(sr=self._sample_rate, room_seed=room_seed, source_seed=source_seed)
        # The simulation also draws from torch's own generator.
        with torch.random.fork_rng(devices=[]):
            torch.manual_seed(torch_seed)
            return np.asarray(simulate(), np.float32)

    def _noise(self, length: int, rng: np.random.Generator) -> NDArray[np.float32]:
        white = rng.standard_normal(length, np.float32)
        noise = self._colored(white, _NOISE_COLORING_DB, rng, db_an_octave=rng.uniform(*_NOISE_DB_AN_OCTAVE))
        turns = 2 + int(length / self._sample_rate / _NOISE_SWELL_SECONDS)
        swell = _amplitude(rng.uniform(-_NOISE_SWELL_DB, _NOISE_SWELL_DB, turns))
        return noise * np.interp(np.linspace(0, turns - 1, length), np.arange(turns), swell).astype(np.float32)

    def _colored(
        self, samples: NDArray[np.float32], most_db: float, rng: np.random.Generator, db_an_octave: float = 0.0
    ) -> NDArray[np.float32]:
        """Through a random, smooth frequency response."""
        points = np.geomspace(_LOWEST_HZ, self._sample_rate / 2, _RESPONSE_POINTS)
        decibels = rng.uniform(-most_db, most_db, _RESPONSE_POINTS) + db_an_octave * np.log2(points / _LOWEST_HZ)
        size = fft.next_fast_len(len(samples), real=True)
        response = np.interp(fft.rfftfreq(size, 1 / self._sample_rate), points, _amplitude(decibels))
        return fft.irfft(fft.rfft(samples, size) * response.astype(np.float32), size)[: len(samples)]
