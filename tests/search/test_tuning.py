from itertools import pairwise

import jiwer
import numpy as np
import pytest

from asrkit.base.errors import UserError
from asrkit.search.decoder import Decoder
from asrkit.search.settings import SearchSettings, TuningSettings, Weights
from asrkit.search.tuning import tune
from asrkit.search.tuning.bootstrap import resamples
from asrkit.search.tuning.retuned_paths import RetunedPaths
from tests.search.tiny_tasks import hmm_outputs, language_model

CLASS_WORDS = 20


def noisy_dev_set(acoustic_scale=1.0, method="tree", segments=100):
    """Sentences drawn from a skewed unigram with one class, and scores whose true weights are known."""
    rng = np.random.default_rng(0)
    spellings = sorted({tuple(rng.integers(1, 7, rng.integers(1, 4)).tolist()) for _ in range(150)})
    lexicon = {f"w{number}": [spellings[pick]] for number, pick in enumerate(rng.permutation(len(spellings)))}
    words = list(lexicon)
    plain, members = words[:-CLASS_WORDS], words[-CLASS_WORDS:]
    zipf = 1 / np.arange(1, len(plain) + 1) ** 1.3
    probabilities = np.append(0.8 * zipf / zipf.sum(), np.full(CLASS_WORDS, 0.2 / CLASS_WORDS))
    row = dict(zip(plain, np.log(probabilities), strict=False)) | {"X": np.log(0.2), "</s>": -2.0}
    word_token = {word: word for word in plain} | dict.fromkeys(members, "X")
    membership = dict.fromkeys(members, -np.log(CLASS_WORDS))
    lm = language_model({(): row}, {}, (), lambda *_: (), list(row), word_token, membership)
    outputs, scores, references = hmm_outputs(7), {}, {}
    for segment in map(str, range(segments)):
        references[segment] = rng.choice(words, 8, p=probabilities).tolist()
        units = [0] + [unit for word in references[segment] for unit in lexicon[word][0]]
        path = [output for pair in pairwise(units) for output in (outputs.entry[pair], outputs.loop[pair[1]])]
        matrix = rng.normal(0, 1, (len(path), outputs.size))
        matrix[np.arange(len(path)), path] += 2
        scores[segment] = 2 * acoustic_scale * matrix
    return Decoder(outputs, lexicon, lm, SearchSettings(method=method)), scores, references


@pytest.fixture(params=["smooth", "errors"])
def settings(request):
    return TuningSettings(objective=request.param, alphas=(0, 1, 4))


def test_the_reported_wer_is_that_of_decoding_with_the_chosen_weights(method, settings):
    decoder, scores, references = noisy_dev_set(method=method, segments=20)
    start = Weights(lm_weight=0.5, insertion_penalty=-2, alpha=0.5)
    tuning = tune(decoder, scores, references, start, settings)
    hypotheses = [" ".join(found.words) for _, found in decoder.decode_all(scores, tuning.weights)]
    assert tuning.wer == pytest.approx(jiwer.wer([" ".join(words) for words in references.values()], hypotheses))
    assert tuning.wer < tuning.rounds[0][1]
    assert tuning.weights.alpha == 0.5
    assert tuning.alpha_curve == []


@pytest.mark.parametrize(
    ("start", "acoustic_scale"),
    [(Weights(lm_weight=60), 1), (Weights(lm_weight=0.02), 1), (Weights(insertion_penalty=200), 1), (Weights(), 6)],
)
def test_a_bad_start_ends_about_as_well_as_the_true_weights(start, acoustic_scale, settings):
    decoder, scores, references = noisy_dev_set(acoustic_scale)
    ideal = tune(decoder, scores, references, Weights(lm_weight=acoustic_scale), TuningSettings(rounds=0))
    tuning = tune(decoder, scores, references, start, settings)
    assert len(ideal.rounds) == 1
    assert tuning.rounds[0][1] > 1.2 * ideal.wer
    assert tuning.wer < 1.05 * ideal.wer


def test_alpha_moves_towards_the_true_model_whatever_the_jobs(settings):
    decoder, scores, references = noisy_dev_set()
    one, two = (tune(decoder, scores, references, Weights(alpha=0), settings, tune_alpha=True, jobs=n) for n in (1, 2))
    assert (one.rounds, one.alpha_curve) == (two.rounds, two.alpha_curve)
    assert one.weights.alpha == 1
    curve = dict(one.alpha_curve)
    assert curve[1] < min(curve[0], curve[4])


def test_references_must_cover_the_scores_and_hold_words():
    decoder, scores, _ = noisy_dev_set()
    with pytest.raises(UserError, match="no reference"):
        tune(decoder, scores, {})
    with pytest.raises(UserError, match="no words"):
        tune(decoder, scores, dict.fromkeys(scores, ()))


def test_retunings_leave_the_weights_alone_and_vary_less_with_the_smooth_objective():
    decoder, scores, references = noisy_dev_set(segments=40)
    spreads = {}
    for objective in ("smooth", "errors"):
        arguments = decoder, scores, references, Weights(lm_weight=0.6), TuningSettings(objective=objective, rounds=1)
        tuning = tune(*arguments, retunings=8)
        assert tuning.weights == tune(*arguments).weights
        spreads[objective] = np.std([(each.lm_weight, each.insertion_penalty) for each in tuning.retunings], axis=0)
    assert 0 < spreads["smooth"].sum() < spreads["errors"].sum()


def test_retuned_paths_are_those_of_decoding_with_the_retuned_weights():
    decoder, scores, _ = noisy_dev_set(segments=10)
    retunings = [Weights(lm_weight=1.3), Weights(), Weights(insertion_penalty=-1)]
    retuned = RetunedPaths(retunings)
    own = {segment: tuple(found.words) for segment, found in retuned.watch(decoder.decode_all(scores))}
    expected = {}
    for number, weights in enumerate(retunings):
        for segment, found in decoder.decode_all(scores, weights):
            if tuple(found.words) != own[segment]:
                expected.setdefault(segment, {}).setdefault(tuple(found.words), []).append(number)
    assert retuned.outputs.changes == expected != {}


def test_resamples_differ_and_do_not_depend_on_the_order():
    segments = [f"u{number}" for number in range(50)]
    first, second = resamples(segments, 2)
    assert first.sum() == 50 < 50 * first.max()
    assert first.tolist() == next(resamples(segments[::-1], 1)).tolist()[::-1] != second.tolist()
