"""The torch + k2 stack: checking it, installing it and recording it. Importing this package loads none of it.

In go the installed packages' files and the flags of `asrkit setup`; out come a working stack, or what is wrong with it.

Read `checks.py` first. `probe.py` tries the stack for real, and `doctor.py` reports on both. `install.py` mends it
through `pip.py`, with the first of `planning.py`'s plans that works. They take k2 from `pypi.py` or `wheel_page.py` and
torch from `torch_index.py`, for the cards that `gpus.py` finds. `steps.py` shows the steps. `provenance.py`
describes the stack for a result.
"""

from asrkit.stack.checks import k2_problems, require_device, require_k2, require_library, require_stack
from asrkit.stack.provenance import describe_hardware, hardware, versions

__all__ = [
    "describe_hardware",
    "hardware",
    "k2_problems",
    "require_device",
    "require_k2",
    "require_library",
    "require_stack",
    "versions",
]
