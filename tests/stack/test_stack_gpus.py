"""The stack that each kind of machine gets. ASRKIT_K2_WHEELS may name a folder with the real pages' file names."""

import os
import re
import sys
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import quote

import pytest
from packaging.tags import Tag

from asrkit.base.errors import UserError
from asrkit.stack import doctor, gpus, probe, pypi, require_device, wheel_page
from asrkit.stack.checks import Build
from asrkit.stack.install import make_plan
from asrkit.stack.planning import SetupRequest

H100 = {"driver": "12.4", "capability": "9.0"}
PYPI = "PyPI"
KEPT = "kept"


@pytest.fixture(autouse=True)
def page(tmp_path, monkeypatch):
    folder = os.environ.get("ASRKIT_K2_WHEELS")
    lists = Path(folder).glob("*.txt") if folder else [Path(__file__).with_name("k2_wheel_names.txt")]
    names = [name for listed in lists for name in listed.read_text().split()]
    for flavour in ("cpu", "cuda"):
        links = [f'<a href="{quote(name)}">{name}</a>' for name in names if f"+{flavour}" in name]
        (tmp_path / flavour).write_text("\n".join(links))
    monkeypatch.setattr(wheel_page, "_K2_PAGE", str(tmp_path / "{}"))
    monkeypatch.setattr(probe, "failure", lambda *arguments, **options: None)
    monkeypatch.setattr("platform.system", lambda: "Linux")
    monkeypatch.setattr("platform.machine", lambda: "x86_64")


@pytest.fixture
def machine(monkeypatch):
    def machine(python=11, driver=None, capability="", name="", cluster=""):
        answers = {
            "nvidia-smi": f"| NVIDIA-SMI 550.54   Driver Version: 550.54   CUDA Version: {driver} |" if driver else "",
            "nvidia-smi --query-gpu=compute_cap": capability,
            "nvidia-smi --query-gpu=name": name,
            "sinfo --all": cluster,
        }
        monkeypatch.setattr(gpus, "_output", lambda *command: answers[" ".join(command[:2])])
        tags = [Tag(f"cp3{python}", f"cp3{python}", f"manylinux_2_{glibc}_x86_64") for glibc in (17, 28)]
        monkeypatch.setattr(wheel_page, "sys_tags", lambda: tags)
        monkeypatch.setattr(pypi, "_python", lambda: (3, python))

    return machine


def chosen(**flags):
    plan = make_plan(SetupRequest(**flags))
    if plan.torch_requirement is None:
        return KEPT
    return plan.build if plan.k2_url else PYPI


@pytest.mark.parametrize(
    ("facts", "stack"),
    [
        ({}, PYPI),
        ({"driver": "12.4", "capability": "8.0"}, PYPI),
        ({"driver": "12.4", "capability": "8.9"}, PYPI),
        (H100, Build("2.6.0", "12.4")),
        ({"driver": "11.8", "name": "NVIDIA H100 PCIe"}, Build("2.7.1", "11.8")),
        ({"driver": "13.0", "capability": "12.0"}, Build("2.7.1", "12.8")),
        ({"python": 12, "driver": "12.8", "capability": "7.0"}, Build("2.7.1", "12.6")),
        ({"cluster": "(null) (null)\ngpu:a100:4 (null)"}, PYPI),
        ({"cluster": "gpu:v100:4 (null)\ngpu:nvidia_h100_80gb:4(S:0-1) (null)"}, Build("2.7.1", "12.6")),
        ({"cluster": "gpu:8 ib,B200"}, Build("2.7.1", "12.8")),
        ({"python": 12, "cluster": "gpu:4 (null)"}, Build("2.7.1", "12.6")),
        ({"python": 12, "cluster": "(null) (null)"}, Build("2.7.1", None)),
    ],
)
def test_a_first_setup_suits_the_gpus(site, machine, facts, stack):
    machine(**facts)
    assert chosen() == stack


@pytest.mark.parametrize(
    ("facts", "flags", "stack"),
    [
        (H100, {}, Build("2.6.0", "12.4")),
        (H100, {"source": "k2"}, Build("2.6.0", "12.4")),
        (H100, {"source": "pypi"}, PYPI),
        ({}, {"cuda": "12.8"}, Build("2.7.1", "12.8")),
        ({"driver": "12.8", "capability": "8.0"}, {}, KEPT),
        ({"driver": "12.8", "capability": "8.0"}, {"source": "k2"}, Build("2.7.1", "12.8")),
    ],
)
def test_pypis_stack_gives_way(site, machine, facts, flags, stack):
    site.add_working_stack()
    machine(**facts)
    assert chosen(**flags) == stack


def test_a_torch_without_kernels_for_the_gpu_is_not_installed(site, machine):
    machine(**H100)
    with pytest.raises(UserError, match=r"the GPUs need at least 11\.8"):
        chosen(torch="1.13")


def test_without_the_page_pypis_stack_is_taken_with_a_warning(site, machine, tmp_path, caplog):
    machine(**H100)
    (tmp_path / "cuda").unlink()
    assert chosen() == PYPI
    assert "has no kernels" in caplog.text


def remedy_flags(error):
    return {"cuda": re.search(r"`asrkit setup --cuda (\S+)`", error.value.remedy)[1]}


def test_the_remedy_for_a_cpu_build_works_on_a_login_node(site, machine):
    site.add_working_stack()
    site.add_torch("2.7.1", None)
    site.add_k2("2.7.1", "")
    machine(python=12)
    with pytest.raises(UserError, match="without GPU support") as error:
        require_device("cuda")
    assert chosen(**remedy_flags(error)) == Build("2.7.1", "12.6")


def see_gpus(monkeypatch, count, capability):
    cuda = SimpleNamespace(
        is_available=lambda: count > 0, device_count=lambda: count, get_device_capability=lambda index: capability
    )
    monkeypatch.setitem(sys.modules, "torch", SimpleNamespace(cuda=cuda))


def test_an_h100_is_refused_with_a_remedy_that_works_on_the_login_node(site, machine, monkeypatch):
    site.add_working_stack()
    machine(**H100)
    see_gpus(monkeypatch, 1, (9, 0))
    with pytest.raises(UserError, match="has no kernels for this GPU") as error:
        require_device("cuda")
    machine()
    assert chosen(**remedy_flags(error)) == Build("2.6.0", "12.4")


def test_a_driver_that_is_too_old_is_named(site, machine, monkeypatch):
    site.add_working_stack()
    site.add_torch("2.7.1", "12.6")
    site.add_k2("2.7.1", "12.6")
    machine(driver="11.8", capability="8.0")
    see_gpus(monkeypatch, 0, None)
    with pytest.raises(UserError, match=r"too old for torch 2\.7\.1.*--cuda 11\.8"):
        require_device("cuda")


def test_a_gpu_that_fails_a_real_computation_is_refused(site, machine, monkeypatch):
    site.add_working_stack()
    machine(driver="12.4", capability="8.0")
    see_gpus(monkeypatch, 1, (8, 0))
    doctor.require_working_gpu("cuda")
    monkeypatch.setattr(probe, "failure", lambda device: "no kernel image")
    with pytest.raises(UserError, match="no kernel image"):
        doctor.require_working_gpu("cuda")
