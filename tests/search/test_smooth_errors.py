import math

import numpy as np
import pytest
from scipy.optimize import approx_fprime

from asrkit.search.tuning.candidates import Candidates
from asrkit.search.tuning.minimum_risk import SmoothErrors

TRUTH = np.array([1.0, 1.5, -0.7])
START = np.array([1.0, 1.0, 0.0])
MAY_BE_NEGATIVE = np.array([False, False, True])


def drawn_lists(segments, truth=TRUTH, size=8, seed=0):
    """The one right hypothesis of each list is drawn from the softmax of the true weights."""
    random = np.random.default_rng(seed)
    scores = random.normal(0, 1, (segments, size, len(truth)))
    right = (scores @ truth + random.gumbel(size=(segments, size))).argmax(axis=1)
    errors = 2 * (np.arange(size) != right[:, None])
    list_start = np.arange(segments + 1) * size
    return Candidates(scores.reshape(-1, len(truth)), errors.ravel(), list_start, MAY_BE_NEGATIVE)


def fitted(lists):
    return SmoothErrors(lists).fit(START, np.ones(len(lists.list_start) - 1, np.int64)).weights


def test_the_loss_is_its_definition_and_the_gradient_its_slope():
    lists = drawn_lists(4)
    drawn = np.array([2, 0, 1, 3])
    expected = 0.0
    for scores, errors, times in zip(np.split(lists.scores, 4), np.split(lists.errors, 4), drawn, strict=True):
        masses = np.exp(scores @ START)
        expected -= times * math.log(masses @ np.exp(-3.0 * errors) / masses.sum())
    objective = SmoothErrors(lists)
    value, gradient = objective.loss_and_gradient(START, drawn)
    assert value == pytest.approx(expected)
    slope = approx_fprime(START, lambda at: objective.loss_and_gradient(at, drawn)[0])
    assert gradient == pytest.approx(slope, abs=1e-4)


@pytest.mark.parametrize("scale", [0.01, 1, 1000])
def test_a_large_dev_set_gives_the_true_weights_whatever_the_scale_of_the_scores(scale):
    lists = drawn_lists(4000)
    lists.scores[:] = scale * (lists.scores - 500)
    assert fitted(lists) == pytest.approx(TRUTH, abs=0.1)


def test_a_small_dev_set_moves_the_weights_a_little():
    moves = [fitted(drawn_lists(10, seed=seed)) - START for seed in range(10)]
    assert 0.05 < np.linalg.norm(np.mean(moves, axis=0)) < 0.6 * np.linalg.norm(TRUTH - START)


def test_a_harmful_model_is_turned_down_and_never_reversed():
    lists = drawn_lists(2000, truth=np.array([1.0, -1.0, 0.0]))
    assert 0 <= fitted(lists)[1] < 0.2


@pytest.mark.parametrize("size", [1, 8])
def test_lists_with_nothing_to_gain_leave_the_start(size):
    lists = drawn_lists(20, size=size)
    lists.errors[:] = 1
    assert fitted(lists).tolist() == START.tolist()
