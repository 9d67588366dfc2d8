"""What enters each step's fingerprint, and what is refused before any work."""

import gzip

import pytest

from asrkit.base.digests import Digests
from asrkit.base.storage import atomic_text
from asrkit.cli.main import main
from asrkit.pipeline import run
from asrkit.pipeline.config.loading import find_recipe, load_recipe
from asrkit.pipeline.engine import fingerprints
from asrkit.pipeline.engine.experiment import Experiment
from asrkit.pipeline.plan import Plan
from asrkit.pipeline.stages import plan_steps


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(run, "require_stack", lambda: None)


@pytest.fixture
def fingerprint(tmp_path):
    def fingerprint(name, *overrides, recipe="demo"):
        plan = Plan(load_recipe(find_recipe(recipe), overrides), tmp_path / "exp", ("dev", "test", "train"))
        return fingerprints.fingerprint(next(step for step in plan_steps(plan, 6) if step.name == name), Digests())

    return fingerprint


def test_an_encoding_retrains_only_if_training_reads_a_legacy_file(fingerprint, tmp_path):
    (tmp_path / "lexicon").write_text("čas tS a s\n", encoding="utf-8")
    assert fingerprint("acoustic/main") == fingerprint("acoustic/main", "encoding=cp1250", "lexicon=lexicon")
    phones = ("acoustic/main", "lexicon=lexicon", "acoustic.units.kind=phones")
    assert fingerprint(*phones) == fingerprint(*phones, "encoding=cp1250")
    (tmp_path / "lexicon").write_text("čas tS a s\n", encoding="cp1250")
    assert fingerprint(*phones, "encoding=cp1250") != fingerprint(*phones, "encoding=iso-8859-2")


@pytest.mark.parametrize(
    ("step", "overrides", "edited"),
    [
        ("acoustic/main", ["acoustic.units={kind: words, word_models: table}"], "table"),
        ("lm/given-for-baseline", ["systems.baseline.arpa=m.arpa.gz"], "m.arpa.classes"),
        ("report", ["lm.scheme=towns", "systems.END-12-alpha0.scheme=towns"], "towns"),
    ],
)
def test_an_edit_to_a_file_that_a_setting_names_is_noticed(fingerprint, tmp_path, step, overrides, edited):
    (tmp_path / "m.arpa.gz").touch()
    (tmp_path / edited).write_text("before")
    before = fingerprint(step, *overrides)
    (tmp_path / edited).write_text("after")
    assert fingerprint(step, *overrides) != before


def test_a_renamed_set_is_prepared_again(fingerprint, tmp_path):
    for name in ("train", "test"):
        (tmp_path / "corpus" / name).mkdir(parents=True)
        (tmp_path / "corpus" / name / "text").write_text(f"{name}1 a word\n")
        (tmp_path / "corpus" / name / "wav.scp").write_text(f"{name}1 {name}1.wav\n")
    before = fingerprint("data", "corpus.source=corpus", recipe="hsb")
    (tmp_path / "corpus/test").rename(tmp_path / "corpus/dev")
    assert fingerprint("data", "corpus.source=corpus", recipe="hsb") != before


def test_a_compressed_output_has_no_name_or_date_in_it(tmp_path):
    with atomic_text(tmp_path / "a.gz") as file:
        file.write("č\n")
    content = (tmp_path / "a.gz").read_bytes()
    assert (content[3:8], gzip.decompress(content).decode()) == (bytes(5), "č\n")


@pytest.mark.parametrize("setting", ["text=absent.txt", "systems.baseline.grammar=absent", "lm.scheme=absent"])
def test_a_wrong_name_stops_the_run_before_any_work(tmp_path, capsys, setting):
    assert main(["run", "--set", setting]) == 1
    assert "absent" in capsys.readouterr().err
    assert not (tmp_path / "exp").exists()


@pytest.mark.parametrize(("language", "message"), [("bs", "none for the language 'bs'"), ("null", "is not set")])
def test_numeral_classes_without_number_words_stop_the_run_before_any_work(tmp_path, capsys, language, message):
    (tmp_path / "corpus").mkdir()
    assert main(["run", "commonvoice", "--corpus", "corpus", "--set", f"language={language}"]) == 1
    assert message in capsys.readouterr().err
    assert not (tmp_path / "exp").exists()


def test_listed_classes_need_no_number_words(tmp_path):
    (tmp_path / "towns.tsv").write_text("town\tmostar\n")
    steps = planned(tmp_path, "language=bs", "systems.END-12-alpha0.scheme=towns.tsv", "systems.END-12-alpha1=false")
    assert "lm/towns.tsv-3gram" in steps


def test_a_failed_corpus_check_cannot_be_skipped(tmp_path, capsys):
    Experiment(tmp_path / "exp/demo").store_settings(load_recipe(find_recipe("demo")).model_dump(mode="json"))
    assert main(["run", "--stage", "1"]) == 1
    assert "stage 0 has not ended well" in capsys.readouterr().err


def planned(tmp_path, *overrides, sets=("dev", "test", "train")):
    plan = Plan(load_recipe(find_recipe("demo"), overrides), tmp_path / "exp", sets)
    return {step.name: step for step in plan_steps(plan, 6)}


def test_each_test_set_is_tuned_on_its_own_dev_set_if_it_has_one(tmp_path):
    steps = planned(tmp_path, sets=("dev", "dev_news", "test", "test_news", "test_radio", "train"))
    groups = steps["decode/baseline"].groups
    tuned_on = {test.name: group.reference.parent.name for group in groups for test in group.tests}
    assert tuned_on == {"test": "dev", "test_news": "dev_news", "test_radio": "dev"}
    assert all(group.dev.scores.name == group.reference.parent.name for group in groups)
    assert steps["decode/baseline+factored"].dev_sets == tuned_on
    assert {test.name: test.dev for test in steps["controls/at-baseline-weights/END-12-alpha0"].sets} == tuned_on


def test_a_run_reads_its_own_outputs_and_the_shared_ones(tmp_path):
    steps = planned(tmp_path, "acoustic_variants.more.start_from=main", "systems.END-12-alpha1.acoustic=more")
    shared = {"corpus", "data", "features", "text", "lm", "rescoring/tagger", "rescoring/factored"}
    for name, step in steps.items():
        if name.startswith("runs/2/"):
            inputs = [path.relative_to(tmp_path / "exp").as_posix() for path in step.inputs]
            assert all(path.startswith(("runs/2/", *shared)) for path in inputs), name


def test_experiments_with_neighbouring_seeds_share_no_run(tmp_path):
    plans = [Plan(load_recipe(find_recipe("demo"), [f"seed={seed}"]), tmp_path) for seed in range(4)]
    assert len({run.seed for plan in plans for run in plan.runs}) == 12


def test_the_control_borrows_the_weights_of_the_systems_own_baseline(tmp_path):
    steps = planned(tmp_path, "systems.END-12-alpha1.baseline=END-12-alpha0")
    (controlled,) = steps["runs/2/controls/at-baseline-weights/END-12-alpha1"].sets
    assert controlled.baseline == tmp_path / "exp/runs/2/decode/END-12-alpha0/system.json"
    assert "controls/at-baseline-weights/baseline" not in steps


def test_a_system_with_its_own_vocabulary_size_gets_its_own_model(tmp_path):
    steps = planned(tmp_path, "systems.small.vocab_size=50", "systems.same.vocab_size=100000")
    small = steps[steps["decode/small"].system.lm]
    assert steps[f"lm/{small.vocabulary.name}"].size == 50
    assert steps["decode/same"].system.lm == steps["decode/baseline"].system.lm != small.name


def test_without_leaks_no_model_learns_from_the_whole_text(tmp_path):
    steps = planned(tmp_path, "lm.remove_leaks=phrases", "lm.add_transcripts=true", "systems.drop.digits=drop")
    for name in ("lm/counts", "lm/counts-without-digits", "rescoring/factored", "text/leaks.json"):
        assert [text.parent.name for text in steps[name].texts] == ["without-leaks"] * 2
    assert set(steps["text/without-leaks/corpus.txt"].references) == {"dev", "test"}
