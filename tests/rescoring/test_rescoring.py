import json
import math
import random
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from asrkit.base.errors import UserError
from asrkit.cli.main import main
from asrkit.lm.factored.settings import FactoredSettings
from asrkit.lm.factored.training import train_factored
from asrkit.rescoring.scores import ScoredLists, load_scores, score_nbest
from asrkit.rescoring.settings import PAPER_SYSTEMS, RescoringSettings
from asrkit.rescoring.systems import load_tuned, oracle_wer, pick, tune_system, write_output
from asrkit.scoring.statistics.retuned_outputs import RetunedOutputs
from asrkit.search.nbest import read_nbest, write_nbest
from asrkit.search.settings import Weights
from asrkit.search.tuning.candidates import Candidates
from asrkit.search.tuning.coordinate_search import CoordinateSearch
from asrkit.tagger.training import train_tagger
from asrkit.text.word_windows import Sentences
from tests.tagger.toy_language import forms, sentences, write_tagged

FIRST = {"acoustic": 1.0, "lm": 1.0, "length": 0.0}
ARPA = "\\data\\\nngram 1=5\n\n\\1-grams:\n-2\t<unk>\n-99\t<s>\n-0.5\t</s>\n-0.25\ta\n-1\tb\n\n\\end\\\n"


def random_lists(seed, segments=6, depth=7):
    """Whole-number scores, so that there are ties and parallel lines."""
    chance, count = np.random.default_rng(seed), segments * depth
    scores = {name: chance.integers(-6, 0, count).astype(float) for name in (*FIRST, "a2", "a3")}
    hypotheses = Sentences(np.arange(count, dtype=np.int32), np.arange(count + 1))
    errors = chance.integers(0, 5, count).astype(np.int32)
    names = [str(number) for number in range(count)]
    return ScoredLists(names[:segments], names, np.arange(0, count + 1, depth), hypotheses, scores, FIRST, errors, 100)


def errors_at(lists, weights):
    return sum(lists.errors[int(words[0])] for words in pick(lists, weights).values())


@given(st.integers(0, 10_000), st.sampled_from(["lm", "length"]))
def test_the_line_search_is_exact(seed, name):
    lists, weights = random_lists(seed), {**FIRST, name: 0.5}
    others, slopes = sum(weights[key] * lists.scores[key] for key in weights if key != name), lists.scores[name]
    pairs = [pair for first, end in pairwise(lists.list_start) for pair in combinations(range(first, end), 2)]
    crossings = {(others[a] - others[b]) / (slopes[b] - slopes[a]) for a, b in pairs if slopes[a] != slopes[b]}
    edges = sorted(edge for edge in {-99, 0, 99, *crossings} if edge >= 0 or name == "length")
    fewest = min(errors_at(lists, {**weights, name: (low + high) / 2}) for low, high in pairwise(edges))
    scores = np.column_stack([lists.scores[key] for key in FIRST])
    search = CoordinateSearch(Candidates(scores, lists.errors, lists.list_start, np.array([False, False, True])))
    step = search.best_step(others + 0.5 * slopes, lists.errors.astype(np.int64), list(FIRST).index(name), 0.5)
    assert errors_at(lists, {**weights, name: 0.5 + step + 1e-9}) == fewest


@pytest.mark.parametrize("seed", range(5))
def test_tuning_reports_what_its_weights_give_and_restarts_never_hurt(seed):
    lists = random_lists(seed, 30)
    settings = RescoringSettings(objective="errors")
    tuned = tune_system(lists, ["a"], settings)
    once = tune_system(lists, ["a"], RescoringSettings(objective="errors", restarts=0))
    assert tuned.dev_wer == errors_at(lists, tuned.weights) / 100 <= once.dev_wer <= errors_at(lists, FIRST) / 100
    assert tuned.dev_wer == min(tune_system(lists, [name], settings).dev_wer for name in ("a2", "a3"))
    assert tuned.weights[f"a{tuned.order}"] >= 0
    assert tuned == tune_system(lists, ["a"], settings)


@pytest.mark.parametrize("objective", ["smooth", "errors"])
def test_retunings_leave_the_weights_alone_and_their_choices_are_kept_beside_the_output(objective, tmp_path):
    lists = random_lists(0, 30)
    settings = RescoringSettings(objective=objective)
    tuned = tune_system(lists, ["a"], settings, retunings=3)
    assert tuned.weights == tune_system(lists, ["a"], settings).weights not in tuned.retunings
    assert objective == "errors" or list(tuned.weights) == [*FIRST, "a3"]
    tuned.save(tmp_path / "weights.json")
    write_output(tmp_path / "hyp", lists, load_tuned(tmp_path / "weights.json"))
    changes = RetunedOutputs.read_beside(tmp_path / "hyp").changes
    for number, weights in enumerate(tuned.retunings):
        stored = {key: list(words) for key in changes for words, by in changes[key].items() if number in by}
        assert pick(lists, tuned.weights) | stored == pick(lists, weights)
    assert changes


def test_a_retuning_starts_where_the_first_pass_ended_on_that_resample():
    lists = random_lists(0)
    lists.errors[:] = 1
    tuned = tune_system(lists, [], retunings=2, retuned_first_pass=[Weights(lm_weight=2), Weights(insertion_penalty=3)])
    assert [tuned.weights, *tuned.retunings] == [FIRST, {**FIRST, "lm": 2}, {**FIRST, "length": -3}]


def test_oracle():
    lists = random_lists(0)
    expected = {depth: lists.errors.reshape(6, 7)[:, :depth].min(axis=1).sum() / 100 for depth in (1, 2, 5, 7)}
    assert oracle_wer(lists) == expected


@pytest.fixture
def small(tmp_path):
    for name, text in {
        "nbest": "u -1 -2 a b\nu -1 -3\nv -4 -1 c\n",
        "ref": "u a\nv c\nw d e\n",
        "lm.arpa": ARPA,
    }.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def test_word_model_scores_empty_hypotheses_and_unlisted_references(small, caplog):
    score_nbest(small / "nbest", small / "out", word_models={"big": small / "lm.arpa"}, reference=small / "ref")
    lists = load_scores(small / "out")
    assert lists.scores["big"] / math.log(10) == pytest.approx([-1.75, -0.5, -2.5])
    assert (lists.errors.tolist(), oracle_wer(lists)[1]) == ([1, 1, 0], 3 / 4)
    assert "count as deleted: w" in caplog.text
    assert pick(lists, {"big": 1}) == {"u": [], "v": ["c"]}


def test_faults(small):
    (small / "short").write_text("u a\n")
    (small / "weights").write_text('{"format": "rescoring-weights", "format_version": 1, "weights": {"lm": "x"}}')
    score_nbest(small / "nbest", small / "out")
    for message, call in {
        "no reference for v": lambda: score_nbest(small / "nbest", small / "out", reference=small / "short"),
        "cannot be called 'msd3'": lambda: score_nbest(small / "nbest", small / "out", word_models={"msd3": small}),
        "need a tagger": lambda: score_nbest(small / "nbest", small / "out", factored=small),
        "without a reference": lambda: tune_system(load_scores(small / "out"), []),
        "no score 'msd'": lambda: tune_system(random_lists(0), ["msd"]),
        "must give a number": lambda: load_tuned(small / "weights"),
    }.items():
        with pytest.raises(UserError, match=message):
            call()


def write_confusable_lists(folder, name, seed):
    """The right sentence among others with one wrong ending, which the first pass cannot tell apart."""
    chance, lists, references = random.Random(seed), [], []
    for number, words in enumerate(forms(sentences(40, seed))):
        references.append(f"s{number} {' '.join(words)}")
        wrong = [[*words[:-1], words[-1].rstrip("aeiou") + ending] for ending in "aeiou"]
        lists += [f"s{number} {chance.random():.3f} -5 {' '.join(each)}" for each in [*wrong, words]]
    (folder / f"{name}.nbest").write_text("\n".join(lists), "utf-8")
    (folder / f"{name}.ref").write_text("\n".join(references), "utf-8")
    return references


def test_rescoring_mends_agreement(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tagged = [write_tagged(tmp_path / "train.tsv", sentences(400))]
    train_tagger(tagged, tmp_path / "tagger")
    train_factored(tmp_path / "models", FactoredSettings(order=3), tagged=tagged)
    for seed, name in enumerate(("dev", "test"), 1):
        references = write_confusable_lists(tmp_path, name, seed)
        command = f"rescore score {name}.nbest -o {name} --factored models --tagger tagger --reference {name}.ref"
        assert main(command.split()) == 0
    assert main(["rescore", "tune", "dev", "--models", "msd,word", "-o", "weights.json"]) == 0
    capsys.readouterr()
    assert main(["rescore", "apply", "test", "weights.json"]) == 0
    assert len(set(capsys.readouterr().out.splitlines()) & set(references)) >= 36
    assert main(["rescore", "oracle", "test", "--json"]) == 0
    oracle = json.loads(capsys.readouterr().out)["oracle_wer"]
    assert oracle["1"] > 0.1 > oracle["6"] == 0
    for models in PAPER_SYSTEMS.values():
        assert tune_system(load_scores(tmp_path / "dev"), models, RescoringSettings(restarts=0)).dev_wer < 0.2


def test_an_outside_score_goes_from_the_exported_sentences_to_a_verdict(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def asrkit(command, to="printed"):
        assert main(command.split()) == 0
        (tmp_path / to).write_text(printed := capsys.readouterr().out, "utf-8")
        return printed.splitlines()

    for seed, name in enumerate(("dev", "test"), 1):
        right = {line.split(" ", 1)[1] for line in write_confusable_lists(tmp_path, name, seed)}
        exported = asrkit(f"rescore export {name}.nbest --sentences")
        (tmp_path / "logprobs").write_text("".join("-1\n" if line in right else "-3.5\n" for line in exported))
        asrkit(f"rescore export {name}.nbest --add neural=logprobs", to="more.nbest")
        asrkit(f"rescore score more.nbest -o {name} --reference {name}.ref")
    for models, output in (("neural", "new"), (",", "old")):
        asrkit(f"rescore tune dev --models {models} -o weights.json")
        asrkit(f"rescore apply test weights.json -o {output}.hyp")
    new = json.loads("".join(asrkit("compare test.ref old.hyp new.hyp --json")))["systems"][1]
    assert (new["wer"], new["verdict"]) == (0, "better")
    assert "tuning" in new["overall"]["standard_errors"]


def test_named_columns_stay_with_their_hypotheses_in_any_order_and_form(write, tmp_path):
    lines = "#asrkit-nbest scores=gpt,lm,acoustic\nu -7 -2 -1 a\nv -1e-7 -4 -3\nu -9 -6 -5 b\n"
    lists = read_nbest(write("lists", lines))
    for form in ("copy.npz", "copy.txt"):
        write_nbest(tmp_path / form, lists)
        copy = read_nbest(tmp_path / form)
        assert (copy.acoustic.tolist(), copy.outside["gpt"].tolist()) == ([-1, -5, -3], [-7, -9, -1e-7])
    assert lists.top(1).outside["gpt"].tolist() == [-7, -1e-7]


def test_faults_of_outside_scores(small, write, caplog):
    lists = read_nbest(small / "nbest")

    def scored(header):
        score_nbest(write("columns", f"#asrkit-nbest scores={header}\nu -1 -2 3.5 a\nu -1 -3 4.5 b\n"), small / "out")

    for message, call in {
        "2 scores for 3 hypotheses": lambda: lists.with_outside_score("gpt", write("short", "-1\n-2\n")),
        "not '-1,5'": lambda: lists.with_outside_score("gpt", write("commas", "-1,5\n-2\n-3\n")),
        "cannot be called 'lm'": lambda: lists.with_outside_score("lm", small / "absent"),
        "cannot be called 'length'": lambda: scored("acoustic,lm,length"),
        "seems to be a further score": lambda: scored("acoustic,lm"),
        "a bad value": lambda: scored("acoustic,gpt,gpt"),
    }.items():
        with pytest.raises(UserError, match=message):
            call()
    scored("acoustic,lm,loss")
    assert "negate a cost" in caplog.text


def test_a_model_that_favours_errors_gets_no_negative_weight():
    lists = random_lists(0, 200)
    lists.scores["a3"] = lists.errors.astype(float)
    assert tune_system(lists, ["a3"]).weights["a3"] == 0
