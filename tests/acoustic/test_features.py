import numpy as np
import pytest

pytest.importorskip("lhotse")

import lhotse
import torch
import yaml
from scipy.linalg import solve_toeplitz
from scipy.signal import lfilter, resample_poly

from asrkit.acoustic.features.extraction import extract_features
from asrkit.acoustic.features.extractor import Extractor, linear_predictor, predictor_to_cepstra
from asrkit.acoustic.features.kinds import kind_of
from asrkit.acoustic.features.masking import Masker
from asrkit.acoustic.features.normalization import FeatureNormalizer, Moments
from asrkit.acoustic.features.store import FeatureStore, Utterance, write_shard
from asrkit.acoustic.settings import FeatureSettings, MaskingSettings
from asrkit.base.errors import UserError
from asrkit.base.resources import CONF

NOISE = lfilter([1], [1, -1.2, 0.6], np.random.default_rng(0).normal(0, 0.03, 16000)).astype(np.float32)


def preset(name):
    return FeatureSettings(**yaml.safe_load((CONF / "features" / f"{name}.yaml").read_text(encoding="utf-8")))


def format_of(**settings):
    return kind_of(FeatureSettings(**settings)).expected_format()


def test_mfccs_and_derivatives_match_torchaudio():
    torchaudio = pytest.importorskip("torchaudio")
    options = {"frame_length": 32, "window_type": "hamming", "snip_edges": False, "high_freq": -400}
    wave = torch.from_numpy(NOISE)[None] * 32768
    static = torchaudio.compliance.kaldi.mfcc(wave, use_energy=True, **options).T
    first = torchaudio.functional.compute_deltas(static)
    expected = torch.cat([static, first, torchaudio.functional.compute_deltas(first)]).T
    np.testing.assert_allclose(Extractor().extract(NOISE, 16000), expected, atol=2e-3)


def test_cepstra_match_lhotse_and_energy_matches_its_definition():
    theirs = lhotse.Mfcc(lhotse.MfccConfig(frame_length=0.032, window_type="hamming")).extract(NOISE * 32768, 16000)
    ours = Extractor().extract(NOISE, 16000)
    np.testing.assert_allclose(ours[:, 1:13], theirs[:, 1:], atol=2e-3)
    window = NOISE[50 * 160 + 80 - 256 :][:512] * 32768.0
    assert ours[50, 0] == pytest.approx(np.log(512 * window.var()), abs=1e-3)


def test_lhotse_restores_the_registered_extractor(tmp_path):
    Extractor.from_settings(preset("lpcc")).to_yaml(tmp_path / "extractor.yaml")
    assert lhotse.FeatureExtractor.from_yaml(tmp_path / "extractor.yaml").settings == preset("lpcc")


def test_lpc_cepstra_are_those_of_the_all_pole_spectrum():
    window = NOISE[:240].astype(np.float64) * 32768 * np.hamming(240)
    correlation = np.correlate(window, window, "full")[239:250]
    predictor = linear_predictor(window[None])
    np.testing.assert_allclose(predictor[0], solve_toeplitz(correlation[:10], correlation[1:]), atol=1e-4)
    log_spectrum = -np.log(abs(np.fft.rfft([1, *-predictor[0]], 4096)))
    np.testing.assert_allclose(predictor_to_cepstra(predictor)[0], 2 * np.fft.irfft(log_spectrum)[1:13], atol=1e-6)


@pytest.mark.parametrize(("name", "size"), [("mfcc", 39), ("fbank", 40), ("lpcc", 39)])
def test_presets_take_any_rate_and_silence_and_almost_no_samples(name, size):
    extractor = Extractor.from_settings(preset(name))
    plain = extractor.extract(NOISE, 16000)
    stereo = extractor.extract(np.tile(resample_poly(NOISE, 441, 160), (2, 1)), 44100)
    assert plain.shape == stereo.shape == (100, size)
    assert np.median(abs(plain - stereo)) < 0.1
    for length in (0, 1, 100, 4000):
        assert np.isfinite(extractor.extract(np.zeros(length), 16000)).all()


def test_shards_hold_what_one_job_does(toy, tmp_path):
    data = toy.write_set(tmp_path / "data", 3)
    settings = FeatureSettings()
    extract_features(settings, data, tmp_path / "whole", perturb=True)
    parts = [tmp_path / f"part{shard}" for shard in range(4)]
    for shard, folder in enumerate(parts):
        extract_features(settings, data, folder, perturb=True, shard=shard, shards=4)
    whole = FeatureStore(tmp_path / "whole")
    assert FeatureStore(parts).digest() == whole.digest()
    slow, normal, fast = (utterance.frames for utterance in whole.utterances[:3])
    assert (slow, fast) == pytest.approx((normal / 0.9, normal / 1.1), abs=1.5)
    with pytest.raises(UserError, match="incomplete"):
        FeatureStore(parts[1:])
    (parts[0] / "shard-0-of-4.f16").write_bytes(b"cut")
    with pytest.raises(UserError, match="cut short"):
        FeatureStore(parts)


def test_several_sets_are_pooled_if_each_is_whole(tmp_path):
    folders = []
    for name, shards in (("a", 2), ("b", 2), ("c", 3)):
        for shard in range(shards):
            folders.append(tmp_path / f"{name}{shard}")
            entry = (Utterance(folders[-1].name, 1.0, "speaker", "text", 1), np.zeros((1, 39)))
            write_shard(folders[-1], shard, shards, format_of(), [entry])
    assert len(FeatureStore(folders)) == 7
    with pytest.raises(UserError, match="incomplete"):
        FeatureStore(folders[1:])
    with pytest.raises(UserError, match="stored twice: a0, a1"):
        FeatureStore(folders + folders[:2])


@pytest.mark.parametrize("missing_bytes", [8000, 40000, 10**9])
def test_truncated_audio_is_named_and_leaves_no_features(toy, tmp_path, missing_bytes):
    audio = toy.write_set(tmp_path / "data", 3) / "long.wav"
    audio.write_bytes(audio.read_bytes()[:-missing_bytes])
    with pytest.raises(UserError, match=r"long\.wav: the audio is damaged or cut short: segment 'u0"):
        extract_features(FeatureSettings(), audio.parent, tmp_path / "out")
    assert not list((tmp_path / "out").iterdir())


def test_normalisation_trusts_a_speaker_only_with_enough_speech():
    normalizer = FeatureNormalizer("speaker", [0.0], [1.0])
    speech = np.random.default_rng(0).normal(2, 3, (50000, 1))
    mean, scale = normalizer.mean_and_scale(Moments.of(speech[:100]) + Moments.of(speech[100:]))
    assert (mean[0], 1 / scale[0]) == pytest.approx((2, 3), abs=0.05)
    mean, scale = normalizer.mean_and_scale(Moments.of(np.full((1, 1), 2.0)))
    assert (mean[0], scale[0]) == pytest.approx((0, 1), abs=0.05)


@pytest.mark.parametrize(
    ("scope", "means"), [("speaker", [2, 10, 2, 20]), ("utterance", [1, 10, 3, 20]), ("global", [0, 0, 0, 0])]
)
def test_a_speaker_is_normalised_apart_at_each_speed(tmp_path, scope, means):
    frames = 20_000
    levels = {("a", 1.0, "ana"): 1, ("a", 1.1, "ana"): 10, ("b", 1.0, "ana"): 3, ("c", 1.0, "bor"): 20}
    features = [
        (Utterance(name, speed, speaker, "text", frames), np.full((frames, 13), level))
        for (name, speed, speaker), level in levels.items()
    ]
    write_shard(tmp_path, 0, 1, format_of(derivatives=0), features)
    estimates = FeatureNormalizer(scope, [0.0] * 13, [1.0] * 13).for_each_utterance(FeatureStore(tmp_path))
    assert [estimate.mean[0] for estimate in estimates] == pytest.approx(means, rel=0.01)


@pytest.mark.parametrize("name", ["mfcc", "fbank", "lpcc"])
def test_masking_blanks_its_share_and_leaves_room_for_the_transcript(name):
    rng = np.random.default_rng(0)
    features = kind_of(preset(name)).expected_format()
    frames = rng.normal(size=(300, features.size)).astype(np.float32)
    off = MaskingSettings(time_share=0, bands=0, stretch=0, warp=0)
    np.testing.assert_allclose(Masker(off, features)(frames, 0, rng), frames, atol=1e-5)
    masker = Masker(MaskingSettings(time_share=0.1, stretch=0.5), features)
    masked = [masker(frames, 290, rng) for _ in range(50)]
    assert min(map(len, masked)) == 290
    assert (np.vstack(masked) == 0).all(1).mean() == pytest.approx(0.1, abs=0.02)


def only(**changes):
    return MaskingSettings(time_share=0, bands=0, stretch=0, **changes)


@pytest.mark.parametrize("name", ["fbank", "mfcc"])
def test_coloring_is_steady_and_leaves_energy_and_derivatives_alone(name):
    features = kind_of(preset(name)).expected_format()
    frames = np.zeros((5, features.size), np.float32)
    masker = Masker(only(coloring_db=10), features)
    colored = np.array([masker(frames, 0, np.random.default_rng(seed)) for seed in range(400)])
    np.testing.assert_allclose(colored[:, 0], colored[:, 4], atol=1e-5)
    if name == "fbank":
        assert colored[:, 0, 0].std() == pytest.approx(np.log(10), rel=0.1)  # 10 dB is ten times the power
    else:
        assert np.flatnonzero(abs(colored).max((0, 1)) > 1e-3).tolist() == list(range(1, 13))


def test_formants_move_by_the_stated_share_and_contrast_stays_in_its_range():
    features = format_of(kind="fbank", mel_bins=61, derivatives=0)
    ramp = np.arange(61, dtype=np.float32)[None]  # so a bin's value tells where it was read from

    def damaged(**changes):
        masker = Masker(only(**changes), features)
        return np.vstack([masker(ramp, 0, np.random.default_rng(seed)) for seed in range(400)])

    shifts = damaged(formant_shift=0.02) - ramp
    assert shifts[:, 30].std() == pytest.approx(0.02 * 60, rel=0.1)
    assert abs(np.corrcoef(shifts[:, 20], shifts[:, 40])[0, 1]) < 0.2
    assert abs(shifts[:, 0]).max() < 1e-5
    factors = damaged(contrast=0.2)[:, 60] / 60
    assert (factors.min(), factors.max()) == pytest.approx((0.8, 1.2), abs=0.01)
