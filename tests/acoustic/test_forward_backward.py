"""asrkit's own sums over paths, against k2 and against torch's autograd. test_criteria.py has the brute force."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

torch = pytest.importorskip("torch")

from asrkit.acoustic.criteria import forward_backward  # noqa: E402
from asrkit.acoustic.criteria.graphs import TrainingGraph  # noqa: E402

OUTPUTS = 7


def random_graph(rng, states):
    """A chain with self-loops, as a transcript has, and random further arcs."""
    chain = np.arange(states - 1)
    source = np.concatenate([chain, chain + 1, rng.integers(states, size=states // 2)])
    target = np.concatenate([chain + 1, chain + 1, rng.integers(1, states, size=states // 2)])
    order = np.argsort(target, kind="stable")
    final_logp = np.where(rng.random(states) < 0.2, rng.normal(size=states), -np.inf)
    final_logp[-1] = 0
    return TrainingGraph(
        source=source[order].astype(np.int32),
        target=target[order].astype(np.int32),
        output=rng.integers(OUTPUTS, size=len(order)).astype(np.int32),
        logp=rng.normal(size=len(order)).astype(np.float32),
        final_logp=final_logp.astype(np.float32),
        min_frames=states - 1,
    )


def dense_sums(graphs, scores, frames):
    """By matrix products in the log semiring. A large negative number stands for no arc, so that gradients exist."""
    sums = []
    for graph, span in zip(graphs, frames, strict=True):
        states = len(graph.final_logp)
        arrives = torch.from_numpy(np.where(graph.target == np.arange(states)[:, None], 0, -1e9))
        alpha = torch.tensor([0] + [-1e9] * (states - 1), dtype=torch.float64)
        for row in scores[span].double():
            alpha = (
                arrives + alpha[graph.source.tolist()] + row[graph.output.tolist()] + torch.tensor(graph.logp)
            ).logsumexp(1)
        sums.append((alpha + torch.from_numpy(graph.final_logp).clamp(min=-1e9)).logsumexp(0))
    return torch.stack(sums)


@pytest.fixture(scope="module", params=["k2", "autograd"])
def reference(request):
    if request.param == "autograd":
        return dense_sums
    return pytest.importorskip("asrkit.acoustic.criteria.k2_sums").path_sums


@given(seed=st.integers(0, 2**32), confidence=st.sampled_from([1, 30]))
def test_sums_and_gradients_match(reference, seed, confidence):
    rng = np.random.default_rng(seed)
    graphs = [random_graph(rng, states) for states in rng.integers(2, 12, size=4)]
    # Two graphs share an utterance, as in MCE, and the last frames belong to none.
    frames = [slice(0, 12), slice(12, 40), slice(12, 40), slice(40, 55)]
    logits = torch.from_numpy(confidence * rng.normal(size=(60, OUTPUTS)))
    scores = logits.log_softmax(1).float().requires_grad_()
    weights = torch.from_numpy(rng.normal(size=4))
    found, expected = (sums(graphs, scores, frames) for sums in (forward_backward.path_sums, reference))
    np.testing.assert_allclose(found.detach(), expected.detach(), rtol=1e-6, atol=1e-5)
    gradients = [torch.autograd.grad(sums @ weights, scores)[0] for sums in (found, expected)]
    np.testing.assert_allclose(*gradients, atol=2e-4)


def test_too_few_frames_give_minus_infinity_and_no_gradient():
    chain = np.arange(3, dtype=np.int32)
    graph = TrainingGraph(chain, chain + 1, chain, np.zeros(3, np.float32), np.float32([-np.inf] * 3 + [0]), 3)
    scores = torch.zeros(5, OUTPUTS, requires_grad=True)
    sums = forward_backward.path_sums([graph, graph], scores, [slice(0, 2), slice(2, 5)])
    assert sums.tolist() == [-math.inf, 0]
    sums.sum().backward()
    assert scores.grad.sum(1).tolist() == [0, 0, 1, 1, 1]
