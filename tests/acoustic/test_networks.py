import pytest
import yaml

from asrkit.acoustic.settings import NetworkSettings, TrainingSettings
from asrkit.base.resources import CONF

pytest.importorskip("torch")

import torch

from asrkit.acoustic.networks.front import SpectrumFront
from asrkit.acoustic.networks.layers import TimeConvolution
from asrkit.acoustic.networks.network import AcousticNetwork
from asrkit.acoustic.training.optimizer import learning_rate, orthogonalize
from tests.acoustic.support import FIVE_VALUES


@pytest.fixture(autouse=True)
def seeded():
    torch.manual_seed(0)


def test_each_kind_has_a_laptop_and_a_larger_gpu_preset():
    presets = {path.stem: NetworkSettings(**yaml.safe_load(path.read_text())) for path in (CONF / "networks").iterdir()}
    for kind in ("tdnn", "tdnnf", "conformer"):
        assert presets[kind].kind == presets[f"{kind}-gpu"].kind == kind
        assert presets[kind].width < presets[f"{kind}-gpu"].width


@pytest.mark.parametrize(("kernel", "dilation"), [(1, 1), (3, 1), (3, 4)])
def test_time_convolution_is_a_plain_convolution(kernel, dilation):
    layer = TimeConvolution(5, 7, kernel, dilation)
    frames = torch.randn(2, 11, 5)
    weight = layer.weight.view(7, kernel, 5).transpose(1, 2)
    expected = torch.conv1d(frames.transpose(1, 2), weight, layer.bias, padding="same", dilation=dilation)
    torch.testing.assert_close(layer(frames), expected.transpose(1, 2))


@pytest.mark.parametrize("front_channels", [0, 4])
@pytest.mark.parametrize("kind", ["tdnn", "tdnnf", "conformer"])
def test_scores_do_not_depend_on_the_batch(kind, front_channels):
    settings = NetworkSettings(kind=kind, width=16, layers=3, bottleneck=8, front_channels=front_channels)
    network = AcousticNetwork(settings, FIVE_VALUES, 9).eval()
    for parameter in network.parameters():
        torch.nn.init.normal_(parameter, std=0.3)
    utterances = [torch.randn(length, 5).numpy() for length in (1, 50, 17, 200)]
    alone = [network([frames]) for frames in utterances]
    assert (
        [len(scores) for scores in alone]
        == [FIVE_VALUES.output_frames(len(frames)) for frames in utterances]
        == [1, 17, 6, 67]
    )
    torch.testing.assert_close(network(utterances), torch.cat(alone), atol=1e-4, rtol=1e-4)


def test_the_front_sees_a_pattern_alike_at_another_frequency():
    """Its two layers halve the bins, so four bins up is one place up."""
    front = SpectrumFront(features=40, stacked=3, channels=4)
    low = torch.zeros(1, 6, 3, 40)
    low[..., 8:16] = torch.randn(1, 6, 3, 8)
    seen = [front(x.flatten(2), torch.ones(1, 6)).view(6, 10, 4) for x in (low, low.roll(4, -1))]
    assert seen[0].any()
    torch.testing.assert_close(seen[0].roll(1, 1), seen[1])


@pytest.mark.parametrize("kind", ["tdnn", "tdnnf", "conformer"])
def test_runs_in_mixed_precision(kind):
    network = AcousticNetwork(NetworkSettings(kind=kind, width=16, layers=2, bottleneck=8), FIVE_VALUES, 9)
    frames = torch.randn(40, 5).numpy()
    torch.nn.init.normal_(network.output.weight, std=0.3)
    with torch.autocast("cpu", torch.bfloat16):
        mixed = network([frames])
    torch.testing.assert_close(mixed, network([frames]), atol=0.2, rtol=0)


def test_the_bottleneck_becomes_semi_orthogonal():
    network = AcousticNetwork(NetworkSettings(kind="tdnnf", width=16, layers=1, bottleneck=8), FIVE_VALUES, 9)
    for _ in range(30):
        network.constrain()
    singular_values = torch.linalg.svdvals(network.encoder.blocks[0].narrow.weight)
    assert 0.5 < singular_values.max() < 1.001 * singular_values.min()


@pytest.mark.parametrize("shape", [(8, 30), (30, 8)])
def test_orthogonalize_keeps_singular_vectors(shape):
    matrix = torch.randn(shape) * torch.linspace(0.001, 0.01, shape[1])
    left, _, right = torch.linalg.svd(matrix, full_matrices=False)
    core = left.T @ orthogonalize(matrix) @ right.T
    torch.testing.assert_close(core, core.diag().diag(), atol=1e-3, rtol=0)
    assert 0.6 < core.diag().min() <= core.diag().max() < 1.25


def test_the_learning_rate_rises_for_a_twentieth_and_then_falls_linearly():
    settings = TrainingSettings(learning_rate=0.1)
    rates = [learning_rate(settings, step, steps=200) for step in (0, 4, 9, 10, 105, 199)]
    assert rates == pytest.approx([0.01, 0.05, 0.1, 0.1, 0.05, 0.1 / 190])
