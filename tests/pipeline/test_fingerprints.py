"""What a fingerprint covers, and that an upgrade leaves users' outputs valid."""

from typing import Annotated

import pytest

from asrkit.base.digests import Digests
from asrkit.base.settings import Neutral, Settings
from asrkit.pipeline.config.loading import find_recipe, load_recipe
from asrkit.pipeline.engine.fingerprints import fingerprint
from asrkit.pipeline.plan import Plan
from asrkit.pipeline.stages import plan_steps

# From the code of release 4c47dde, before any input exists. If one changes, every user redoes that step. Mark a new
# setting `Neutral` or a new argument `added`; change a figure here only with the step's version or the recipe itself.
RELEASED = [
    ("demo", "corpus/speech", "0faf61964e2a6fb286d44952"),
    ("demo", "features/train/1-of-4", "9867d415b28445be01aa94d5"),
    ("demo", "text/dev-transcripts.txt", "d73206330e967a87d65c7e6c"),
    ("demo", "lm/counts", "65974475b49e6c699fe2ae2d"),
    ("demo", "lm/words-3gram", "a229862ec476aed45a3ed307"),
    ("demo", "acoustic/main", "cfbf1d42d4b704963119367f"),
    ("demo", "scores/main/test", "8df4a105fab5357b30be8e36"),
    ("demo", "rescoring/tagger", "c87644fd09cc14f22265c09d"),
    ("demo", "rescoring/factored", "f686403ddaafd0bca3874b51"),
    ("demo", "rescoring/lists/baseline/test", "66b9dc85cca157625414e1a8"),
    ("numbers", "acoustic/words-mce", "63eae31b581355fcf26bb9cf"),
    ("numbers", "acoustic/hbt-ml", "9969192f795abaef84f17ebb"),
    ("bnsi", "features/dev/1-of-8", "8cd68b3d9fd3af126065df66"),
    ("bnsi", "acoustic/main", "9ef94933efd2e1aa4f09cf97"),
    ("bnsi", "lm/END-12-3gram", "7910460a41dec717185f05df"),
    ("bnsi", "lm/vocabulary.txt", "75af4752a640cff8d718e826"),
    ("bnsi", "features/train/1-of-16", "39c59d94347ef42ab3ca82e7"),
    ("commonvoice", "features/train/1-of-4", "612470f5012a61b8f91ce0d8"),
    ("commonvoice", "acoustic/main", "7e6af5731293325f167a3c14"),
    ("hsb", "features/train/1-of-4", "612470f5012a61b8f91ce0d8"),
    ("hsb", "acoustic/main", "cfbf1d42d4b704963119367f"),
    ("an4", "features/train/1-of-4", "612470f5012a61b8f91ce0d8"),
    ("an4", "acoustic/main", "4b096d9c2c17ffdb277c9a5b"),
]
# Most real-speech recipes now train better models. These are the flags that the manual gives for keeping an old one.
KEEPING_THE_MODEL = {
    "bnsi": ["features=mfcc", "acoustic=cpu"],
    "commonvoice": ["features=mfcc", "acoustic=cpu"],
    "hsb": ["features=mfcc", "acoustic.replace=true"],
    "an4": [],
}
NUMBER_SETS = ("dev_phone", "test_phone", "dev_digits", "test_digits")


@pytest.fixture
def fingerprints(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "text.txt").write_text("pet let\n")
    (tmp_path / "corpus/etc").mkdir(parents=True)
    (tmp_path / "corpus/etc/an4.dic").write_text("A AH\n")

    def fingerprints(*overrides, recipe="demo", only=None):
        if recipe in KEEPING_THE_MODEL:
            overrides += ("corpus.source=corpus", "text=text.txt")
        sets = ("dev", "test", "train", *(NUMBER_SETS if recipe == "numbers" else ()))
        steps = plan_steps(Plan(load_recipe(find_recipe(recipe), overrides), tmp_path / "exp", sets), 6)
        return {step.name: fingerprint(step, Digests()) for step in steps if only in (None, step.name)}

    return fingerprints


@pytest.mark.parametrize(("recipe", "step", "released"), RELEASED)
def test_the_released_fingerprints_hold(fingerprints, recipe, step, released):
    overrides = KEEPING_THE_MODEL.get(recipe, [])
    assert fingerprints(*overrides, recipe=recipe, only=step) == {step: released}


@pytest.mark.parametrize(
    ("recipe", "released"),
    [
        ("hsb", ["53537d688f4eace45f0f2d00", "dc3cfeadaa7ea74ef0dce16e", "4cd575c1d93b0b5cae994e12"]),
        ("commonvoice", ["53537d688f4eace45f0f2d00", "dc3cfeadaa7ea74ef0dce16e", "4cd575c1d93b0b5cae994e12"]),
        ("bnsi", ["84c23e9d5413ff912e112db6", "5b0bdc81c1dae2cc2c544312", "484201fff944fd018b7acc00"]),
    ],
)
def test_the_manuals_flags_keep_the_models_and_scores_of_release_1d04abb(fingerprints, recipe, released):
    presets = [] if recipe == "bnsi" else ["features=real-speech", "acoustic=real-speech"]
    steps = [f"features/train/1-of-{16 if recipe == 'bnsi' else 4}", "acoustic/main", "scores/main/test"]
    for step, expected in zip(steps, released, strict=True):
        assert fingerprints(*presets, "adaptation.epochs=6", recipe=recipe, only=step) == {step: expected}


@pytest.mark.parametrize(
    ("setting", "changed"),
    [
        ("acoustic.masking.warp=0.1", {"acoustic/main"}),
        ("acoustic.training.epochs=7", {"acoustic/main"}),
        ("acoustic.ensemble=2", {"acoustic/main"}),
        ("adaptation.learning_rate=0.1", set()),
        ("adaptation.warps=[0, 0.1]", {"scores/main/dev", "scores/main/test"}),
        ("lm.smoothing=kn", {"lm/words-3gram", "lm/END-12-3gram"}),
        ("systems.END-12-alpha0.alpha=0.5", {"decode/END-12-alpha0"}),
        ("search.beam=15", {"decode/baseline", "decode/END-12-alpha0", "decode/END-12-alpha1"}),
        ("rescoring.nbest=7", {"decode/baseline"}),
        ("rescoring.objective=errors", {"decode/baseline+factored", "controls/retuned/baseline"}),
        ("rescoring.factored_text=both", {"rescoring/factored"}),
        ("lm.memory_mb=77", set()),
        ("systems.END-12-alpha0.family=other", set()),
        ("tuning.at_baseline_weights=false", set()),
    ],
)
def test_a_setting_changes_its_own_steps_and_the_report(fingerprints, setting, changed):
    before = fingerprints("runs=1")
    after = fingerprints("runs=1", setting)
    assert {name for name in after if after[name] != before[name]} == {*changed, "report"}


def test_self_training_has_one_first_decode_that_its_own_settings_leave_alone(fingerprints):
    plain = fingerprints("runs=1")
    before = fingerprints("runs=1", "adaptation.epochs=1")
    after = fingerprints("runs=1", "adaptation={epochs: 2, learning_rate: 0.1}")
    first_decode = {"unadapted/scores/main/dev", "unadapted/scores/main/test", "unadapted/decode/baseline"}
    assert before.keys() - plain.keys() == first_decode
    assert {name for name in after if after[name] != before[name]} == {"scores/main/dev", "scores/main/test", "report"}


def test_self_training_finds_a_first_decode_for_every_model_and_set(tmp_path):
    recipe = load_recipe(find_recipe("numbers"), ["adaptation.epochs=1"])
    steps = plan_steps(Plan(recipe, tmp_path, ("dev", "test", "train", *NUMBER_SETS)), 4)
    order = [step.name for step in steps]
    by_name = dict(zip(order, steps, strict=True))
    adapted = [step for step in steps if step.name.startswith("scores/")]
    assert len(adapted) > 6
    for step in adapted:
        teacher = by_name[str(step.first_decode.parent.relative_to(tmp_path))]
        searched = [scored.scores for group in teacher.groups for scored in (group.dev, *group.tests)]
        assert tmp_path / "unadapted" / step.name in searched
        assert order.index(teacher.name) < order.index(step.name)


def test_more_runs_leave_the_earlier_ones_alone(fingerprints):
    before = fingerprints("runs=2")
    after = fingerprints("runs=3")
    assert {name for name in before if after[name] != before[name]} == {"report"}
    assert all(name.startswith("runs/3/") for name in after.keys() - before.keys())
    for name in ("acoustic/main", "decode/baseline", "decode/baseline+factored"):
        assert len({after[name], after[f"runs/2/{name}"], after[f"runs/3/{name}"]}) == 3


def test_a_neutral_value_counts_as_absent_at_any_depth():
    class Old(Settings):
        epochs: int = 6

    class New(Old):
        noise: Annotated[float, Neutral(0.0)] = 0.5

    class Outer(Settings):
        variants: dict[str, New]

    assert Outer(variants={"a": New(noise=0)}).without_neutral() == {"variants": {"a": Old().model_dump()}}
    assert New().without_neutral() == {"epochs": 6, "noise": 0.5}


def test_a_folders_digest_covers_the_names_and_contents_in_its_subfolders(tmp_path):
    (tmp_path / "a/b").mkdir(parents=True)
    (tmp_path / "a/b/file").write_text("one")
    digests = [Digests().of(tmp_path)]
    (tmp_path / "a/b/file").write_text("two")
    digests.append(Digests().of(tmp_path))
    (tmp_path / "a/b").rename(tmp_path / "a/c")
    digests.append(Digests().of(tmp_path))
    assert len(set(digests)) == 3
    (tmp_path / "a/.DS_Store").touch()
    assert Digests().of(tmp_path) == digests[-1]
