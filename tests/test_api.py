import re
from pathlib import Path

import pytest

from asrkit import api

PAGE = (Path(__file__).parents[1] / "docs" / "api.md").read_text(encoding="utf-8")
# These examples need a trained model. tests/pipeline/test_end_to_end.py covers Recognizer, and tests/alignment Aligner.
EXAMPLES = [code for code in re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL) if "exp/demo" not in code]


@pytest.mark.parametrize("code", EXAMPLES, ids=["numbers", "language models", "comparison", "CTC scores"])
def test_the_documented_examples_hold(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code, {})


def test_every_public_name_is_documented():
    assert [name for name in api.__all__ if name not in PAGE] == []


def test_training_spares_a_folder_of_other_files(tmp_path):
    (tmp_path / "text.txt").write_text("ena dva\n")
    with pytest.raises(api.UserError, match="new folder"):
        api.train_lm(tmp_path / "text.txt", tmp_path)


@pytest.mark.parametrize("form", [{"case": "genitive"}, {"gender": "male"}])
@pytest.mark.parametrize("spell", [api.cardinal, api.ordinal])
def test_an_unknown_case_or_gender_lists_the_known_ones(spell, form):
    with pytest.raises(api.UserError, match=r"Choose from: (nom, gen|m, a)"):
        spell("sl", 3, **form)
