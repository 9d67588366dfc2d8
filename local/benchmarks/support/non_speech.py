"""Seeded sounds that hold no speech, for measuring and testing speech detection."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy import signal

Wave = NDArray[np.float64]
Generator = np.random.Generator

_SCALE_SEMITONES = (0, 2, 4, 5, 7, 9, 11, 12)
_TRIAD_SEMITONES = (0, 4, 7)
_LOWEST_NOISE_HZ = 20


def _noise(length: int, rate: int, rng: Generator, slope: int) -> Wave:
    """Its power falls as frequency ** -slope."""
    frequencies = np.maximum(np.fft.rfftfreq(length, 1 / rate), _LOWEST_NOISE_HZ)
    spectrum = np.fft.rfft(rng.standard_normal(length))
    return np.fft.irfft(spectrum * frequencies ** (-slope / 2), length)


def _harmonics(pitch: Wave, rate: int, count: int, falloff: float = 1.0) -> Wave:
    """`pitch` is in Hz for each sample."""
    phase = 2 * np.pi * np.cumsum(pitch) / rate
    audible = [number for number in range(1, count + 1) if number * pitch.max() < rate / 2]
    return sum((np.sin(number * phase) / number**falloff for number in audible), np.zeros(len(pitch)))


def _hum(length: int, rate: int, rng: Generator) -> Wave:
    return _harmonics(np.full(length, rng.choice([50.0, 60.0, 100.0, 120.0])), rate, rng.integers(3, 20))


def _tone(length: int, rate: int, rng: Generator) -> Wave:
    return _harmonics(np.full(length, 100 * 2 ** rng.uniform(0, 5)), rate, 1)


def _beeps(length: int, rate: int, rng: Generator) -> Wave:
    """Of one tone like a time signal, or of two like a telephone's keys."""
    tones = sum(_tone(length, rate, rng) for _ in range(rng.integers(1, 3)))
    period = rng.uniform(0.15, 1.0) * rate
    is_on = np.arange(length) % period < period * rng.uniform(0.2, 0.7)
    return tones * is_on


def _sweeps(length: int, rate: int, rng: Generator) -> Wave:
    period = rng.uniform(0.5, 6.0) * rate
    position = signal.sawtooth(2 * np.pi * np.arange(length) / period, rng.choice([0, 0.5, 1]))
    pitch = 600 * 2 ** (position * rng.uniform(1, 2.5))
    return _harmonics(pitch, rate, 1)


def _notes(length: int, rate: int, rng: Generator, seconds: tuple[float, float], chord: tuple[int, ...]) -> Wave:
    """An instrument with harmonics and vibrato, plucked or bowed, in the range of the human voice."""
    tonic = 110 * 2 ** rng.uniform(0, 2)
    harmonics = rng.integers(3, 12)
    falloff = rng.uniform(0.7, 2.0)
    vibrato_hz = rng.uniform(4, 7)
    vibrato_depth = rng.uniform(0, 0.03)
    decay = rng.choice([0, 4])
    notes = []
    while sum(map(len, notes)) < length:
        times = np.arange(round(rng.uniform(*seconds) * rate)) / rate
        vibrato = 1 + vibrato_depth * np.sin(2 * np.pi * vibrato_hz * times)
        root = rng.choice(_SCALE_SEMITONES)
        voices = [_harmonics(tonic * 2 ** ((root + step) / 12) * vibrato, rate, harmonics, falloff) for step in chord]
        envelope = signal.windows.tukey(len(times), 0.15) * np.exp(-decay * times)
        notes.append(sum(voices) * envelope)
    return np.concatenate(notes)[:length]


def _clicks(length: int, rate: int, rng: Generator) -> Wave:
    impulses = np.zeros(length)
    count = 1 + round(rng.uniform(1, 12) * length / rate)
    impulses[rng.integers(length, size=count)] = rng.uniform(-1, 1, count)
    return signal.lfilter([1], [1, -rng.uniform(0, 0.95)], impulses)


def _band(length: int, rate: int, rng: Generator) -> Wave:
    """A melody over chords and a drum."""
    since_beat = np.arange(length) / rate % rng.uniform(0.25, 0.6)
    drum = rng.standard_normal(length) * np.exp(-30 * since_beat)
    return KINDS["melody"](length, rate, rng) + 0.5 * KINDS["chords"](length, rate, rng) + drum


KINDS: dict[str, Callable[[int, int, Generator], Wave]] = {
    "white noise": partial(_noise, slope=0),
    "pink noise": partial(_noise, slope=1),
    "brown noise": partial(_noise, slope=2),
    "hum": _hum,
    "tone": _tone,
    "beeps": _beeps,
    "sweeps": _sweeps,
    "chords": partial(_notes, seconds=(0.5, 2.0), chord=_TRIAD_SEMITONES),
    "melody": partial(_notes, seconds=(0.12, 0.6), chord=(0,)),
    "band": _band,
    "clicks": _clicks,
    "silence": lambda length, rate, rng: np.zeros(length),
}


def at_level(samples: NDArray, dbfs: float) -> NDArray[np.float32]:
    """With that root mean square, and rounded and clipped as in a 16-bit file."""
    gain = 10 ** (dbfs / 20) / max(np.sqrt(np.mean(np.square(samples))), 1e-12)
    return (np.clip(np.round(samples * gain * 32768), -32768, 32767) / 32768).astype(np.float32)


def sound(kind: str, seconds: float, rate: int, dbfs: float, rng: Generator) -> NDArray[np.float32]:
    return at_level(KINDS[kind](round(seconds * rate), rate, rng), dbfs)
