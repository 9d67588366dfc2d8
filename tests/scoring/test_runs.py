"""Verdicts over runs, segments, speakers and dev sets: against textbook tests, by simulation and as a user."""

import json

import numpy as np
import pytest
from scipy import stats

from asrkit.api import Runs, ScoringSettings, UserError, compare
from asrkit.cli.main import main
from asrkit.report.results import build_results
from asrkit.scoring.inputs import Analysis, EvaluationSet, System
from asrkit.scoring.statistics.retuned_outputs import RetunedOutputs
from asrkit.scoring.statistics.runs import Counts, mean_difference
from local.benchmarks.verdicts import World, trials

QUICK = ScoringSettings(shuffles=500, resamples=200)
SEGMENTS = 100


def counts(errors):
    return Counts(np.asarray(errors), np.full(np.shape(errors), 10))


def test_where_only_the_runs_vary_it_is_the_paired_t_test():
    before, after = [3, 4, 6], [1, 3, 2]
    found = mean_difference(*(counts(np.repeat([errors], 50, axis=0).T) for errors in (before, after)))
    expected = stats.ttest_rel(np.divide(after, 10), np.divide(before, 10))
    assert found.p_value() == pytest.approx(expected.pvalue, rel=1e-4)
    assert found.interval(0.95) == pytest.approx(list(expected.confidence_interval()))


def test_where_only_the_segments_vary_it_is_the_paired_t_test():
    before, after = np.random.default_rng(0).poisson(2, (2, 40))
    found = mean_difference(counts([before] * 3), counts([after] * 3))
    assert found.p_value() == pytest.approx(stats.ttest_rel(after, before).pvalue, rel=1e-4)


def test_unequally_many_runs_are_not_paired():
    before, after = np.array([3, 4, 6]), np.array([1, 3])
    found = mean_difference(*(counts(np.repeat([errors], 50, axis=0).T) for errors in (before, after)))
    assert found.value / found.standard_error == pytest.approx(stats.ttest_ind(after, before, equal_var=False)[0])


def test_the_variance_is_that_of_crossed_random_effects():
    random = np.random.default_rng(0)
    found = []
    for _ in range(600):
        effects = random.normal(0, 0.2, (3, 1)) + random.normal(0, 1, 30) + random.normal(0, 2, (3, 30))
        found.append(mean_difference(counts(np.zeros((3, 30))), counts(effects)))
    expected = (0.2**2 / 3 + 1 / 30 + 2**2 / 90) / 10**2
    assert np.mean([each.standard_error**2 for each in found]) == pytest.approx(expected, rel=0.08)


def test_the_tuning_variance_is_not_divided_by_the_runs_and_counts_no_segment_twice():
    random = np.random.default_rng(0)
    found = []
    for _ in range(300):
        by_weights = random.normal(0, 0.3, (11, 1)) + random.normal(0, 2, (11, 30))
        tuned = counts([by_weights[0]] * 3)._replace(retuned=counts([by_weights[1:]] * 3))
        found.append(mean_difference(counts(np.zeros((3, 30))), tuned).standard_error ** 2)
    assert np.mean(found) == pytest.approx((0.3**2 + 2**2 / 30) / 10**2, rel=0.08)


def test_the_variance_over_unequal_speakers_is_the_jackknifes():
    random = np.random.default_rng(0)
    speakers = random.choice(6, 200, p=[0.4, 0.2, 0.1, 0.1, 0.1, 0.1])
    before, after = random.poisson(2, (2, 200))
    without_each = [np.mean((after - before)[speakers != left_out]) / 10 for left_out in range(6)]
    found = mean_difference(counts([before]).grouped(speakers), counts([after]).grouped(speakers))
    assert found.standard_error**2 == pytest.approx(5 * np.var(without_each))


@pytest.mark.parametrize(
    "world", [World(3, 100, by_run=0.03), World(1, 200, by_speaker=0.06), World(3, 100, by_dev_set=0.03)]
)
def test_equal_systems_seldom_get_a_verdict_where_the_shuffles_alone_often_give_one(world):
    outcome = trials(world, 0, count=100, seed=0)
    assert outcome.verdicts <= 0.08
    assert outcome.shuffles_alone > 0.2


def test_the_detectable_difference_is_found_four_times_in_five_within_its_family():
    world = World(1, 100, speakers=1, by_segment=0.05, family=5)
    stated = trials(world, 0, count=10, seed=0).detectable
    assert trials(world, stated, count=100, seed=1).verdicts == pytest.approx(0.8, abs=0.1)


@pytest.fixture
def output(write):
    """A file of two-word segments, of which the first `wrong` have one error."""

    def output(wrong):
        lines = (f"u{number} {'pot' if number < wrong else 'pet'} let\n" for number in range(SEGMENTS))
        return write(f"wrong-{wrong}", "".join(lines))

    return output


@pytest.mark.parametrize(("wrong", "verdict"), [(20, "better"), (60, "worse"), (38, "undecided")])
def test_one_run(output, wrong, verdict):
    system = compare(output(0), {"old": output(40), "new": output(wrong)}, QUICK)["systems"][1]
    assert system["verdict"] == verdict
    assert system["relative"] == pytest.approx((wrong - 40) / 40)
    assert "over_runs" not in system


def test_with_one_run_detectable_is_the_textbook_figure(output):
    system = compare(output(0), {"old": output(40), "new": output(20)}, QUICK)["systems"][1]
    standard_error = stats.sem([-1] * 20 + [0] * 80) / 2
    assert system["detectable"] == pytest.approx(2.83 * standard_error, rel=0.02)


def test_the_first_run_keeps_its_keys_and_the_verdict_is_from_all(output):
    def new_system(*wrong):
        systems = {"old": Runs(*map(output, (40, 41, 42))), "new": Runs(*map(output, wrong))}
        return compare(output(0), systems, QUICK)["systems"]

    old, lucky = new_system(10, 45, 50)
    assert (lucky["wer"], lucky["difference"]) == pytest.approx((0.05, -0.15))
    assert lucky["p_holm"] < 0.001
    assert lucky["verdict"] == "undecided"
    assert lucky["over_runs"]["wers"] == pytest.approx([0.05, 0.225, 0.25])
    assert (old["over_runs"]["wer"], lucky["over_runs"]["wer"]) == pytest.approx((0.205, 0.175))
    assert lucky["relative"] == pytest.approx(-0.03 / 0.205)
    steady = new_system(10, 12, 11)[1]
    assert steady["verdict"] == "better"
    assert steady["over_runs"]["interval"][0] < -0.15 < steady["over_runs"]["interval"][1] < 0


@pytest.mark.parametrize(("first", "others", "verdict"), [(41, 10, "better"), (39, 70, "worse")])
def test_the_verdicts_direction_is_the_means_and_not_the_first_runs(output, first, others, verdict):
    new = Runs(output(first), *(output(others + number) for number in range(9)))
    system = compare(output(0), {"old": output(40), "new": new}, QUICK)["systems"][1]
    assert system["difference"] * system["over_runs"]["difference"] < 0
    assert system["verdict"] == verdict


def retune(path, wrong_by_retuning):
    """Stores that each retuning would have had its first so many segments wrong."""
    retuned = RetunedOutputs(len(wrong_by_retuning))
    for number, line in enumerate(path.read_text().splitlines()):
        words = [("pot" if number < wrong else "pet", "let") for wrong in wrong_by_retuning]
        retuned.add(f"u{number}", tuple(line.split()[1:]), words)
    retuned.write_beside(path)


def test_a_gain_that_another_dev_set_would_undo_is_undecided_unless_the_baseline_shares_that_luck(output, caplog):
    old, new = output(40), output(25)

    def new_system():
        return compare(output(0), {"old": old, "new": new}, QUICK)["systems"][1]

    untuned = new_system()
    retune(new, [10, 25, 40, 15, 35])
    lucky = new_system()
    assert (untuned["verdict"], lucky["verdict"]) == ("better", "undecided")
    assert all(lucky[key] == untuned[key] for key in ("p_value", "p_exact", "p_holm", "interval", "wer"))
    assert lucky["tests"]["strings"]["verdict"] == "undecided"
    assert lucky["detectable"] > 2 * untuned["detectable"]
    retune(old, [25, 40, 55, 30, 50])
    assert new_system()["verdict"] == "better"
    old.write_text(old.read_text() + "\n")
    assert new_system()["verdict"] == "undecided"
    assert "made for another content" in caplog.text


@pytest.mark.parametrize("damage", [('"retunings": 3', '"retunings": 2'), ('"changes"', '"others"'), ("}", "")])
def test_damaged_retunings_are_refused(output, damage):
    new = output(25)
    retune(new, [10, 25, 40])
    stored = new.with_name(new.name + ".retuned.json")
    stored.write_text(stored.read_text().replace(*damage))
    with pytest.raises(UserError, match="damaged retuned outputs"):
        compare(output(0), {"old": output(40), "new": new}, QUICK)


@pytest.mark.parametrize(("segments", "systems", "is_possible"), [(5, 1, False), (6, 1, True), (6, 2, False)])
def test_nothing_is_detectable_where_no_difference_could_be_significant(segments, systems, is_possible):
    others = {f"new {number}": ["a"] * segments for number in range(systems)}
    system = compare(["a"] * segments, {"old": ["b"] * segments, **others}, QUICK)["systems"][1]
    assert (system["detectable"] is not None) == (system["verdict"] == "better") == is_possible


def test_runs_that_agree_on_a_few_segments_decide_nothing(output):
    system = compare(output(0), {"old": Runs(*[output(5)] * 3), "new": Runs(*[output(0)] * 3)}, QUICK)["systems"][1]
    assert system["over_runs"]["p_value"] == pytest.approx(2 / 2**5)


def test_the_command_takes_runs_joined_by_commas(output, capsys):
    old, new = (",".join(str(output(wrong)) for wrong in runs) for runs in ((40, 41), (10, 12, 11)))
    assert main(["compare", str(output(0)), old, new, "--json"]) == 0
    assert [len(system["over_runs"]["wers"]) for system in json.loads(capsys.readouterr().out)["systems"]] == [2, 3]
    assert main(["compare", str(output(0)), f"{output(1)},{output(1)}", new]) == 1
    assert "a different output for each run" in capsys.readouterr().err


def test_another_family_leaves_a_verdict_alone(output):
    def second_system(family):
        others = [System(f"other {wrong}", output(wrong), family=family) for wrong in (37, 38, 39)]
        systems = [System("old", output(40)), System("new", output(34)), *others]
        return build_results([EvaluationSet("test", output(0), systems)], settings=QUICK)["systems"][1]

    assert second_system("rescoring")["verdict"] == "better"
    assert second_system(None)["verdict"] == "undecided"
    assert second_system(None)["p_holm"] == pytest.approx(4 * 2 / 2**6)


def test_controls_take_the_place_of_the_right_side(output):
    new = System("new", output(20), at_baseline_weights=[output(40)], retuned_baseline=[output(22)])
    test_set = EvaluationSet("test", output(0), [System("old", output(40)), new])
    system = build_results([test_set], settings=QUICK)["systems"][1]
    assert system["verdict"] == "better"
    assert (system["at_baseline_weights"]["wer"], system["at_baseline_weights"]["difference"]) == (0.2, 0)
    assert system["against_retuned_baseline"]["difference"] == pytest.approx(-0.01)
    assert system["against_retuned_baseline"]["verdict"] == "undecided"


def test_numbers_that_nobody_said_lower_precision_and_not_the_papers_measure(write):
    def text(name, words):
        return write(name, "".join(f"u{number} {words}\n" for number in range(20)))

    reference = text("ref", "kupil je dvajset knjig in trideset zvezkov")
    spurious = text("spurious", "devet je dvajset knjig in trideset zvezkov")
    missed = text("missed", "kupil je dvajset knjig in zvezkov")
    _, first, second = compare(reference, {"ref": reference, "a": spurious, "b": missed}, QUICK, language="sl")[
        "systems"
    ]
    assert first["all_numerals"]["errors"] == 0
    assert (first["number_values"]["precision"], first["number_values"]["recall"]) == (2 / 3, 1)
    assert (second["number_values"]["precision"], second["number_values"]["recall"]) == (1, 1 / 2)
    assert [first["tests"][key]["verdict"] for key in ("spurious_numbers", "missed_numbers")] == ["worse", "undecided"]
    assert [second["tests"][key]["verdict"] for key in ("spurious_numbers", "missed_numbers")] == ["undecided", "worse"]


def test_the_forgiving_wer_counts_only_what_changes_the_meaning(write):
    from asrkit.grammar import load_grammar

    reference = write("ref", "u1 a hundred and two dollars and one cent\n")
    heard = write("hyp", "u1 hundred ten dollar and one cents\n")
    test_set = EvaluationSet("test", reference, [System("a", heard)], canonical=load_grammar("dollars").canonical)
    system = build_results([test_set], Analysis(), QUICK)["systems"][0]
    assert (system["errors"], system["forgiving"]) == (5, {"errors": 1, "wer": 1 / 8})


def test_the_p_over_runs_is_corrected_within_its_family(output):
    old = Runs(*map(output, (40, 41, 42)))
    new = Runs(*map(output, (20, 26, 24)))
    alone = compare(output(0), {"old": old, "new": new}, QUICK)["systems"][1]["over_runs"]
    with_another = compare(output(0), {"old": old, "new": new, "same": old}, QUICK)["systems"][1]["over_runs"]
    assert with_another["p_holm"] == pytest.approx(2 * alone["p_value"]) == 2 * alone["p_holm"]
