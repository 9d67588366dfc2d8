import numpy as np
import pytest

from asrkit.acoustic.adaptation import Adapter
from asrkit.acoustic.features.spectrum import SpectrumMap
from asrkit.acoustic.settings import AdaptationSettings, FeatureSettings

BANKS = SpectrumMap(FeatureSettings(kind="fbank", mel_bins=41, derivatives=0))
SCALE = np.ones(41, np.float32)
WARPS = (-0.1, -0.05, 0, 0.05, 0.1)


def peak_at(mel_bin, frames=10):
    return np.tile(np.exp(-((np.arange(41) - mel_bin) ** 2) / 8, dtype=np.float32), (frames, 1))


def knows_a_peak_at_20(frames):
    logits = np.column_stack([4 * frames[:, 20], np.zeros(len(frames))])
    return logits - np.logaddexp.reduce(logits, axis=1, keepdims=True)


def adapter(**settings):
    return Adapter(AdaptationSettings(**settings), BANKS, 0.01, knows_a_peak_at_20, np.zeros(2))


@pytest.mark.parametrize(("mel_bin", "warp"), [(16, -0.1), (18, -0.05), (20, 0), (22, 0.05), (24, 0.1)])
def test_the_chosen_warp_brings_a_voice_to_where_the_network_knows_it(mel_bin, warp):
    assert adapter(warps=WARPS).best_warp([(peak_at(mel_bin), SCALE)]) == warp


def test_a_minute_of_a_voice_is_enough_and_silence_changes_nothing():
    voice = iter([(peak_at(24, frames=6000), SCALE), (peak_at(16, frames=60000), SCALE)])
    assert adapter(warps=WARPS).best_warp(voice) == 0.1
    assert len(list(voice)) == 1
    assert adapter(warps=WARPS).best_warp([(np.zeros((5, 41), np.float32), SCALE)]) == 0


def test_each_speaker_of_a_set_gets_one_warp_and_new_audio_gets_its_own(toy, trained, tmp_path):
    from asrkit.acoustic.features.store import FeatureStore
    from asrkit.acoustic.model import AcousticModel
    from asrkit.acoustic.set_scores import compute_scores
    from asrkit.search.scores import ScoreStore

    def scores(*warps):
        folder = tmp_path / str(warps)
        compute_scores(trained, toy.dev, folder, adaptation=AdaptationSettings(warps=warps))
        return ScoreStore(folder)

    alone = {warp: scores(warp) for warp in (-0.2, 0.01)}
    chosen = scores(*alone)
    for speaker in ("s0", "s1"):
        names = [utterance.id for utterance in FeatureStore(toy.dev).utterances if utterance.speaker == speaker]
        surest = max(alone.values(), key=lambda s: sum((np.exp(s[name]) * s[name]).sum() for name in names))
        assert all(np.array_equal(chosen[name], surest[name]) for name in names)

    samples = toy.speak(["cab"], np.random.default_rng(0))
    warped = AcousticModel.load(trained, adaptation=AdaptationSettings(warps=(0.2,))).score(samples, toy.rate)
    assert abs(warped - AcousticModel.load(trained).score(samples, toy.rate)).max() > 0.1
