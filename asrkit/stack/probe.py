"""Tries the stack for real, in a child process, because a mismatched binary can crash on import."""

from __future__ import annotations

import subprocess
import sys

from asrkit.stack import checks

_TIMEOUT_SECONDS = 600
_TORCH_SCRIPT = """
import torch
assert (torch.ones(2, 2, device="{device}") @ torch.ones(2, device="{device}")).tolist() == [2, 2]
"""
_K2_SCRIPT = r"""
import k2
fsa = k2.Fsa.from_str("0 1 1 0\n0 1 2 0\n1 2 -1 0\n2").to("{device}").requires_grad_(True)
k2.create_fsa_vec([fsa]).get_tot_scores(use_double_scores=True, log_semiring=True).sum().backward()
assert fsa.grad.tolist() == [0.5, 0.5, 1.0], "k2 computes a wrong gradient"
"""
_LIBRARIES_SCRIPT = """
import importlib.util, lhotse, numba, soundfile
torch.zeros(1).numpy()
if importlib.util.find_spec("torchaudio"):
    import torchaudio
"""


def failure(device: str = "cpu", libraries: bool = True, k2: bool = True) -> str | None:
    """Why a small computation, and then importing the other libraries, fails; None if all is well.

    k2 is tried only where training would use it.
    """
    script = _TORCH_SCRIPT.format(device=device)
    if k2 and not checks.k2_problems(device):
        script += _K2_SCRIPT.format(device=device)
    if libraries:
        script += _LIBRARIES_SCRIPT
    # The working directory leaves sys.path, so that a user's own torch.py or k2/ is not picked up.
    command = [sys.executable, "-c", f"import sys; sys.path = [entry for entry in sys.path if entry]\n{script}"]
    try:
        child = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=_TIMEOUT_SECONDS)
    except subprocess.TimeoutExpired:
        return f"no answer in {_TIMEOUT_SECONDS} seconds"
    if child.returncode == 0:
        return None
    # A traceback's frames are indented, and its messages are not.
    messages = [line for line in child.stderr.splitlines() if line[:1].strip() and not line.startswith("Traceback")]
    return " ".join(messages[-3:]) or f"Python ended with status {child.returncode}"
