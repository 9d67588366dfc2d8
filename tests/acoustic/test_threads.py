import os
import subprocess
import sys

import numpy as np
import pytest

from asrkit.acoustic.features.kinds import kind_of
from asrkit.acoustic.features.masking import Masker
from asrkit.acoustic.launch import torch_threads
from asrkit.acoustic.settings import FeatureSettings, MaskingSettings

pytest.importorskip("torch")
threadpoolctl = pytest.importorskip("threadpoolctl")


def masked_while_training(numpy_threads):
    masker = Masker(MaskingSettings(), kind_of(FeatureSettings()).expected_format())
    rng = np.random.default_rng(0)
    with threadpoolctl.threadpool_limits(numpy_threads, "blas"), torch_threads(1):
        return [masker(rng.normal(size=(n, 39)).astype(np.float32), 10, rng).tobytes() for n in range(100, 1500, 37)]


def test_training_input_does_not_depend_on_numpys_threads():
    assert masked_while_training(1) == masked_while_training(2)


@pytest.mark.skipif(sys.platform != "linux", reason="asks GNU's OpenMP")
@pytest.mark.parametrize(("users_choice", "spins"), [({}, False), ({"OMP_WAIT_POLICY": "ACTIVE"}, True)])
def test_a_commands_idle_threads_sleep_unless_the_user_says_otherwise(users_choice, spins):
    environment = {name: value for name, value in os.environ.items() if "OMP_" not in name}
    environment |= {"OMP_DISPLAY_ENV": "verbose", **users_choice}
    script = "from asrkit.cli.main import main; main(['unknown']); import torch"
    shown = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True).stderr
    assert "GOMP_SPINCOUNT" in shown and ("GOMP_SPINCOUNT = '0'" not in shown) == spins
