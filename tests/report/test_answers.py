"""What the report says, read back from its text: signs, verdicts, marks and the figures beside them."""

import re

import pytest

from asrkit.report.figures import set_figures
from asrkit.report.results import build_results
from asrkit.report.svg import BLUE, VERMILION
from asrkit.report.writers.html import html_report
from asrkit.report.writers.latex import latex_report
from asrkit.report.writers.markdown import markdown_report
from asrkit.report.writers.terminal import terminal_table
from asrkit.scoring.inputs import Analysis, EvaluationSet, System
from asrkit.scoring.settings import ScoringSettings


@pytest.fixture
def output(write):
    """A file of 100 two-word segments, of which the first `wrong` have one error."""

    def output(wrong, instead="pot"):
        lines = (f"u{number} {instead if number < wrong else 'lep'} dan\n" for number in range(100))
        return write(f"{wrong}-{instead}", "".join(lines))

    return output


@pytest.fixture
def report(output):
    def report(*systems, language=None, **options):
        test_set = EvaluationSet("test", output(0), systems)
        return build_results([test_set], Analysis(language), ScoringSettings(shuffles=2000, resamples=200), **options)

    return report


def flowing(text):
    return " ".join(text.split())


def row(results, name):
    return next(line for line in terminal_table(results).splitlines() if re.match(rf"{name} +\d", line)).split()


def test_a_gain_and_a_loss_are_told_apart_everywhere(report, output):
    results = report(System("old", output(40)), System("good", output(20)), System("bad", output(70)))
    good = "good is better than old: WER 10.00 % against 20.00 % (−10.00 points, −50.0 % relative)."
    bad = "bad is worse than old: WER 35.00 % against 20.00 % (+15.00 points, +75.0 % relative)."
    detectable = f"This test could detect a difference of {100 * results['systems'][1]['detectable']:.2f} points."
    assert flowing(terminal_table(results)).startswith(f"{good} {detectable} {bad}")
    assert markdown_report(results).index(good) < markdown_report(results).index("| System")
    assert r"good is better than old: WER 10.00 \% against 20.00 \% ($-$10.00 points" in latex_report(results)
    assert row(results, "good")[1:3] == ["10.00", "−10.00*"]
    assert row(results, "bad")[1:3] == ["35.00", "+15.00*"]
    assert row(results, "good")[3].startswith("[−1")
    page = html_report(results)
    assert f'<p class="verdict-better">{good}' in page
    assert re.search(r'class="better"[^>]*>−10\.00<', page)
    assert re.search(r'class="worse"[^>]*>\+15\.00<', page)
    chart = set_figures(results, results["significance"])[0].svg
    dots = re.findall(r'<circle cx="([\d.]+)"[^>]* fill="(#\w+)"', chart)
    assert [colour for _, colour in sorted(dots, key=lambda dot: float(dot[0]))] == [BLUE, VERMILION]


def test_marks_and_the_one_p_come_from_the_corrected_test(report, output):
    alone = report(System("old", output(40)), System("new", output(34)))
    among_others = report(System("old", output(40)), System("new", output(34)), System("other", output(39)))
    assert row(alone, "new")[2] == "−3.00*"
    assert float(row(alone, "new")[-1]) == pytest.approx(2 / 2**6, abs=1e-4)
    assert [row(among_others, "new")[place] for place in (2, -1)] == ["−3.00", "0.0625"]
    assert terminal_table(among_others).startswith("new against old is undecided")
    assert re.search(r"^System +WER % +Δ +95 % interval +p$", terminal_table(alone), re.MULTILINE)


def test_results_of_the_first_release_get_their_verdicts_from_the_corrected_p(report, output):
    results = report(System("old", output(40)), System("new", output(34)), System("bad", output(70)))
    results["systems"][1]["p_holm"] = 0.06
    for system in results["systems"][1:]:
        for key in ("verdict", "relative", "detectable", "family", "overall"):
            del system[key]
    assert [row(results, name)[2] for name in ("new", "bad")] == ["−3.00", "+15.00*"]


def test_with_several_runs_the_table_shows_all_and_not_the_lucky_first(report, output):
    old = System("old", output(40), further_runs=[output(41), output(42)])
    results = report(old, System("new", output(10), further_runs=[output(45), output(50)]))
    text = flowing(terminal_table(results))
    assert text.startswith("new against old is undecided: WER 17.50 % against 20.50 % (−3.00 points, −14.6 % relative)")
    assert "means of 3 runs" in text
    assert "This is one run" not in text
    assert row(results, "new")[1:3] == ["17.50", "−3.00"]
    assert row(results, "new")[-3:] == ["5.00", "22.50", "25.00"]


def test_one_run_says_what_it_leaves_out(report, output):
    assert "not how much another training" in flowing(
        terminal_table(report(System("a", output(4)), System("b", output(2))))
    )


def test_only_the_main_comparisons_get_a_sentence(report, output):
    others = [System("x", output(20)), System("y", output(39)), System("z", output(21))]
    text = flowing(terminal_table(report(System("old", output(40)), *others, System("new", output(70), family="main"))))
    assert text.startswith("new is worse than old")
    assert "x is better" not in text
    assert "Other comparisons of WER: 2 better, 0 worse, 1 undecided." in text


def test_a_gain_that_only_the_weights_made_is_called_out(report, output):
    results = report(System("old", output(40)), System("new", output(20), at_baseline_weights=[output(40)]))
    assert "At the baseline's weights it is undecided (0.00 points)." in flowing(terminal_table(results))
    assert "| new | at the baseline's weights | **−10.00** | 0.00 |" in markdown_report(results)


def test_numbers_that_nobody_said_are_called_out(report, write):
    def text(name, words):
        return write(name, "".join(f"u{number} {words}\n" for number in range(20)))

    said = text("said", "kupil je dvajset knjig")
    systems = [
        System("old", text("old", "kupila je dvajset knjig")),
        System("new", text("new", "trideset je dvajset knjig")),
    ]
    results = build_results([EvaluationSet("test", said, systems)], Analysis("sl"), ScoringSettings(resamples=100))
    assert "It gives more false numbers (p 0.000" in flowing(terminal_table(results))
    assert "| **50.0** | 100.0 |" in markdown_report(results)


def test_a_finding_on_numbers_opens_the_report_only_if_it_survives_the_choice_among_measures(write):
    def text(name, wrong):
        return write(name, "".join(f"u{number} {'šest' if number < wrong else 'pet'} let\n" for number in range(20)))

    systems = [System("old", text("old", 6)), System("new", text("new", 0))]
    results = build_results([EvaluationSet("test", text("said", 0), systems)], Analysis("sl"))
    assert results["systems"][1]["tests"]["cardinals"]["verdict"] == "better"
    assert "fewer errors on cardinals" not in flowing(terminal_table(results))
    assert "| Precision: Holm | Precision: Across |" in markdown_report(results)


def test_a_gain_that_tuning_hid_is_called_out(report, output):
    hidden = System("new", output(40), at_baseline_weights=[output(20)])
    text = flowing(terminal_table(report(System("old", output(41)), hidden)))
    assert "At the baseline's weights it is better (−10.50 points), so tuning hid a gain." in text
    text = flowing(terminal_table(report(System("old", output(41)), hidden, System("x", output(9), family="main"))))
    assert "so tuning hid their gain: new." in text


@pytest.fixture
def with_speakers(output, write):
    """The segments are dealt to the speakers in turn or, if not `mixed`, the wrong ones all to the first few."""

    def with_speakers(speakers, mixed):
        lines = (f"u{number} s{number % speakers if mixed else number * speakers // 100}\n" for number in range(100))
        systems = [System("old", output(30)), System("new", output(10))]
        test_set = EvaluationSet("test", output(0), systems, segments=write("utt2spk", "".join(lines)))
        return flowing(terminal_table(build_results([test_set], settings=ScoringSettings(resamples=200))))

    return with_speakers


def test_enough_speakers_count_as_luck_and_too_few_narrow_the_verdict(with_speakers):
    shared_gain, two_speakers_gain, few = with_speakers(10, True), with_speakers(10, False), with_speakers(4, False)
    assert shared_gain.startswith("new is better than old")
    assert "between segments and speakers" in shared_gain
    assert "speakers only" not in shared_gain and "errors of old come from" not in shared_gain
    assert two_speakers_gain.startswith("new against old is undecided")
    assert "For these 10 speakers only, it is better" in two_speakers_gain
    assert "67 % of the errors of old come from 2 of the 10 speakers (s0, s1), who say 20 %" in two_speakers_gain
    assert re.match(r"new is better than old: .*? relative\); this holds for these 4 speakers only\.", few)


def test_the_verdicts_sentence_carries_a_doubt_about_any_run_of_either_system(report, output):
    old = System("old", output(40), further_runs=[output(100, instead="a b c")])
    text = flowing(terminal_table(report(old, System("new", output(20)))))
    assert "relative); but the output of old may be misread: it has far more words than the reference" in text


def test_details_of_the_first_run_say_so_on_the_page_and_in_their_latex(report, output):
    page = html_report(report(System("old", output(40), further_runs=[output(41)]), System("new", output(10))))
    details = page[page.index("<h2>Details") : page.index("<h2>Alignments, first run")]
    captions = re.findall(r"\\caption\{(.*?) \(test\)", details)
    assert captions and all(caption.endswith(", first run") for caption in captions)


@pytest.mark.parametrize(("wrong", "is_drawn"), [(48, True), (100, False)])
def test_another_baseline_is_drawn_unless_it_would_squash_the_plot(report, output, wrong, is_drawn):
    others = [System("other", output(wrong)), System("new", output(wrong - 1), baseline="other")]
    results = report(System("old", output(40)), *others)
    chart = set_figures(results, results["significance"])[0].svg
    assert chart.count("<circle") == 1 + is_drawn
    assert ("+30.00 [" in chart) != is_drawn


def test_leaks_are_stated_for_a_set_and_its_dev_set(report, output):
    leaks = {"test": {"segments": 100, "whole": 11, "in_part": 20}, "dev": {"segments": 50, "whole": 1, "in_part": 0}}
    text = flowing(terminal_table(report(System("old", output(40)), leaks=leaks)))
    assert "11.0 % of test and 2.0 % of dev segments are in the LM text" in text
    assert "A further 20.0 % of test and 0.0 % of dev segments share six words in a row" in text


def test_systems_that_differ_in_digits_share_no_curve_and_no_table(report, output):
    systems = [System("plain", output(40), facts={"order": 3})]
    for number, facts in enumerate(({"order": 3}, {"order": 3, "digits": "drop"})):
        for scheme in ("END-4", "END-12"):
            for alpha in (0, 1)[number:] if scheme == "END-4" else (0, 1)[: 1 + number]:
                described = {**facts, "scheme": scheme, "alpha": alpha}
                systems.append(System(f"s{len(systems)}", output(len(systems)), facts=described))
    results = report(*systems)
    curves = {figure.key: figure.svg for figure in set_figures(results, results["significance"])}
    assert "END-4" in curves["alpha-test-trigram"]
    assert "END-12" not in curves["alpha-test-trigram"]
    assert "END-4" not in curves["alpha-test-trigram-digits-drop"]
    plain, dropped = markdown_report(results).split("**WER % by class scheme")[1:]
    assert "| END-12 | **1.50** | – |" in plain
    assert dropped.startswith(", digits drop")
    assert "| END-12 | **2.50** | **3.00** |" in dropped


def test_precision_and_recall_are_means_over_the_runs(write):
    said = write("said", "u1 dvajset knjig in trideset zvezkov\n")
    half = write("half", "u1 dvajset knjig in zvezkov\n")
    test_set = EvaluationSet("test", said, [System("only", said, further_runs=[half])])
    results = build_results([test_set], Analysis("sl"), ScoringSettings(resamples=100))
    assert "| 100.0 | 75.0 |" in markdown_report(results)
