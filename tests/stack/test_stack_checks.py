import subprocess
import sys
from contextlib import nullcontext
from types import SimpleNamespace

import pytest

from asrkit.base.errors import UserError
from asrkit.cli.main import main
from asrkit.stack import probe, require_device, require_k2, require_library, require_stack


def test_an_absent_stack_is_refused_with_the_remedy(site):
    with pytest.raises(UserError, match=r"torch is not installed.*asrkit setup"):
        require_stack()


@pytest.mark.parametrize(
    ("damage", "explanation"),
    [
        (lambda site: site.add_torch("1.9.0"), "needs torch 1.13.1 or newer"),
        (lambda site: site.add("numpy", "2.0.0"), "needs NumPy 1"),
        (lambda site: site.add("torchaudio", "2.4.1", ["torch (==2.4.1)"]), "torchaudio 2.4.1"),
        (lambda site: site.add("lhotse", "1.2"), "needs lhotse>=1.33"),
        (lambda site: site.remove("lhotse"), "missing: lhotse"),
    ],
)
def test_doctor_and_the_pipeline_explain_a_mismatch(site, capsys, damage, explanation):
    site.add_working_stack()
    require_stack()
    damage(site)
    with pytest.raises(UserError) as caught:
        require_stack()
    assert main(["doctor"]) == 1
    assert explanation in str(caught.value) and explanation in capsys.readouterr().out


@pytest.mark.parametrize(
    ("damage", "explanation"),
    [
        (lambda site: site.add_torch("2.4.1", "12.1"), "built for torch 1.13.1 (CUDA 11.7) and works with no other"),
        (lambda site: site.add_torch("1.13.1", None), "but torch 1.13.1 (CPU only) is installed"),
        (lambda site: (site.path / "_k2.py").unlink(), "another Python"),
        (lambda site: site.remove("k2"), "k2 is not installed"),
    ],
)
def test_without_a_usable_k2_only_its_search_is_refused(site, capsys, monkeypatch, tmp_path, damage, explanation):
    monkeypatch.setattr(probe, "failure", lambda: None)
    site.add_working_stack()
    site.add("kaldifst", "1.8")
    require_k2()
    damage(site)
    require_stack()
    assert main(["doctor"]) == 0
    assert explanation in capsys.readouterr().out
    assert main(["run", "demo", "--exp", str(tmp_path / "exp"), "--set", "search.method=k2"]) == 1
    assert explanation in capsys.readouterr().err and not (tmp_path / "exp").exists()


@pytest.mark.parametrize(
    ("torch", "transformers", "its_torch", "suits"),
    [
        ("1.13.1", "4.44.2", "", True),
        ("1.13.1", "4.46.0", "", False),
        ("2.4.1", "5.1.0", ">=2.6", False),
        ("2.9.0", "5.1.0", ">=2.6", True),
    ],
)
def test_transformers_must_suit_the_torch_but_only_where_it_is_used(site, torch, transformers, its_torch, suits):
    site.add_working_stack()
    site.add_torch(torch)
    site.add("transformers", transformers, [f"torch{its_torch}; extra == 'torch'"])
    require_stack()
    with nullcontext() if suits else pytest.raises(UserError, match=r"transformers<4\.45.*asrkit setup"):
        require_library("transformers")


@pytest.mark.parametrize(
    ("device", "cuda_version", "gpus", "refusal"),
    [("cuda", "11.7", 0, "no GPU"), ("cuda:2", "11.7", 2, "only 2"), ("cuda", "", 1, "without GPU support")],
)
def test_a_gpu_that_cannot_be_used_is_refused(site, monkeypatch, device, cuda_version, gpus, refusal):
    site.add_working_stack()
    site.add_torch(cuda=cuda_version or None)
    site.remove("k2")
    cuda = SimpleNamespace(
        is_available=lambda: gpus > 0, device_count=lambda: gpus, get_device_capability=lambda index: (8, 0)
    )
    monkeypatch.setitem(sys.modules, "torch", SimpleNamespace(cuda=cuda))
    with pytest.raises(UserError, match=refusal):
        require_device(device)
    if cuda_version and gpus:
        require_device("cuda:1")


def test_the_real_stack_is_checked_without_importing_it():
    pytest.importorskip("lhotse")
    script = "import sys, asrkit.stack as s; s.require_stack(); s.require_device('cpu'); print('torch' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


def test_the_trial_passes_the_real_stack():
    pytest.importorskip("lhotse")
    assert probe.failure() is None


def test_the_trial_reports_a_broken_binary(tmp_path, monkeypatch):
    (tmp_path / "torch.py").write_text("raise ImportError('undefined symbol: cudaFree')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert probe.failure() == "ImportError: undefined symbol: cudaFree"
