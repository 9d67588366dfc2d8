"""Losses and gradients against sums over explicitly listed paths, which use none of the graph code."""

import math
from itertools import combinations, pairwise, product

import numpy as np
import pytest

pytest.importorskip("lhotse")

import torch

from asrkit.acoustic.criteria.criterion import LatticeFreeMmi, MaximumLikelihood
from asrkit.acoustic.criteria.graphs import unit_bigram
from asrkit.acoustic.criteria.mce import MinimumClassificationError, word_loop
from asrkit.acoustic.settings import CriterionSettings, UnitSettings
from asrkit.acoustic.units.inventory import build_units
from asrkit.search.lexicon import FORBIDDEN

SENTENCES = [["x", "y"], ["y"], ["x"], ["y", "x"], ["y", "y"]]
TRANSCRIPTS = [("y",), ("x", "y"), ()]
LENGTHS = [4, 5, 2]


@pytest.fixture(autouse=True, params=["k2", "forward-backward"])
def engine(request, monkeypatch):
    if request.param == "k2":
        pytest.importorskip("k2")
    monkeypatch.setattr("asrkit.acoustic.criteria.path_sums.uses_k2", lambda device_type: request.param == "k2")


@pytest.fixture(params=["phones", "head-body-tail"])
def units(request, tmp_path):
    (tmp_path / "lexicon").write_text("x a b\nx a\ny b\n")
    (tmp_path / "table").write_text("x 3 x x\ny 1\n")
    fillers = int(request.param == "phones")
    settings = UnitSettings(
        kind=request.param, min_context_count=1, fillers=fillers, word_models=str(tmp_path / "table")
    )
    return build_units(settings, SENTENCES, tmp_path / "lexicon")


def random_scores(units, frames):
    generator = torch.Generator().manual_seed(0)
    return torch.randn(frames, units.outputs.size, generator=generator, dtype=torch.float64).requires_grad_()


def is_legal(units, sequence):
    return all(units.outputs.entry[pair] != FORBIDDEN for pair in pairwise([0, *sequence, 0]))


def sum_alignments(units, weighted_sequences, scores):
    paths = []
    weights = []
    for sequence, logp in weighted_sequences:
        if sequence and logp > -math.inf and is_legal(units, sequence):
            for cuts in combinations(range(1, len(scores)), len(sequence) - 1):
                paths.append([])
                for pair, (start, end) in zip(pairwise([0, *sequence]), pairwise([0, *cuts, len(scores)]), strict=True):
                    paths[-1] += [units.outputs.entry[pair]] + [units.outputs.loop[pair[1]]] * (end - start - 1)
                weights.append(logp)
    if not paths:
        return torch.tensor(-math.inf)
    return (scores[range(len(scores)), torch.tensor(paths).long()].sum(1) + torch.tensor(weights)).logsumexp(0)


def ways_to_say(units, words):
    pauses = units.outputs.pause_units
    gap = [((), math.log(0.5))] + [((pause,), math.log(0.5 / len(pauses))) for pause in pauses]
    slots = [gap]
    for word in words:
        slots += [[(chain, 0.0) for chain in units.pronunciations(word)], gap]
    return [(sum((part for part, _ in choice), ()), sum(logp for _, logp in choice)) for choice in product(*slots)]


def assert_same_loss_and_gradient(criterion, scores, expected):
    loss = criterion.loss(scores, LENGTHS, [criterion.graph(words) for words in TRANSCRIPTS], TRANSCRIPTS)
    assert loss.item() == pytest.approx(expected.item(), abs=1e-4)
    np.testing.assert_allclose(
        torch.autograd.grad(loss, scores)[0], torch.autograd.grad(expected, scores)[0], atol=1e-5
    )


@pytest.mark.parametrize(("fast", "likelihood_weight"), [(False, 0), (True, 0), (True, 0.3)])
def test_lfmmi_matches_brute_force(units, fast, likelihood_weight):
    scores = random_scores(units, sum(LENGTHS))
    bigram = unit_bigram(units, SENTENCES)

    def weighted(sequences):
        return [(each, sum(bigram[pair] for pair in pairwise([-1, *each, -1]))) for each in sequences]

    expected = 0
    for words, frames in zip(TRANSCRIPTS, scores.split(LENGTHS), strict=True):
        anything = (each for n in range(len(frames) + 1) for each in product(range(len(units.names)), repeat=n))
        expected += (1 - likelihood_weight) * sum_alignments(units, weighted(anything), frames)
        expected -= sum_alignments(units, weighted(each for each, _ in ways_to_say(units, words)), frames)
    settings = CriterionSettings(fast_denominator=fast, likelihood_weight=likelihood_weight)
    assert_same_loss_and_gradient(LatticeFreeMmi(settings, units, SENTENCES), scores, expected)


def test_both_denominators_agree_on_long_confident_scores(units):
    scores = (20 * random_scores(units, 3000)).log_softmax(1).float()
    results = []
    for fast in (False, True):
        criterion = LatticeFreeMmi(CriterionSettings(fast_denominator=fast), units, SENTENCES)
        loss = criterion.loss(scores, [3000], [criterion.graph(["x"])], [["x"]])
        results.append((loss.item(), torch.autograd.grad(loss, scores)[0]))
    assert results[0][0] == pytest.approx(results[1][0], rel=1e-5)
    np.testing.assert_allclose(results[0][1], results[1][1], atol=1e-3)


def test_maximum_likelihood_matches_brute_force(units):
    scores = random_scores(units, sum(LENGTHS))
    pairs = zip(TRANSCRIPTS, scores.split(LENGTHS), strict=True)
    expected = -sum(sum_alignments(units, ways_to_say(units, words), frames) for words, frames in pairs)
    assert_same_loss_and_gradient(MaximumLikelihood(CriterionSettings(), units), scores, expected)


def test_outputs_out_of_range_are_refused_before_k2_aborts(units):
    criterion = MaximumLikelihood(CriterionSettings(), units)
    with pytest.raises(ValueError, match="columns"):
        criterion.loss(torch.zeros(5, 2), [5], [criterion.graph(["x"])], [["x"]])


def test_mce_matches_its_formula_and_finite_differences(units):
    settings = CriterionSettings(kind="mce", nbest=3, slope=0.7, sharpness=2)
    criterion = MinimumClassificationError(settings, units, word_loop(["x", "y"]))
    scores = random_scores(units, 6)
    words = ("x", "y")
    rivals = criterion.competitors(scores.detach().float().numpy(), words)
    assert len(set(rivals)) == 3
    assert words not in rivals

    def loss(values):
        return criterion.loss(values, [6], [criterion.graph(words)], [words])

    def total(string):
        return sum_alignments(units, ways_to_say(units, string), scores).item() - (len(string) + 1) * math.log(3)

    margin = math.log(np.mean([math.exp(2 * total(string)) for string in rivals])) / 2 - total(words)
    assert loss(scores).item() == pytest.approx(1 / (1 + math.exp(-0.7 * margin)), abs=1e-5)
    (gradient,) = torch.autograd.grad(loss(scores), scores)
    assert gradient.abs().max() > 0.01
    for place in product(*map(range, scores.shape)):
        step = torch.zeros_like(scores)
        step[place] = 1e-3
        slope = (loss(scores + step) - loss(scores - step)).item() / 2e-3
        assert slope == pytest.approx(gradient[place].item(), abs=1e-4)
