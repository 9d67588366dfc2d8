import csv
import json
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from asrkit.base.errors import UserError
from asrkit.report.results import build_results, read_results
from asrkit.report.writers.markdown import chosen_tables
from asrkit.report.writers.report_folder import write_report
from asrkit.report.writers.terminal import terminal_table
from asrkit.scoring.inputs import Analysis, EvaluationSet, System
from asrkit.scoring.settings import ScoringSettings

TEXT_FILES = ("index.html", "results.md", "results.tex", "results.csv", "breakdowns.csv", "results.json")


@pytest.fixture(scope="module")
def folder(results, tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    write_report(results, folder)
    return folder


@pytest.fixture
def text(tmp_path):
    (tmp_path / "text").write_text("u1 pet let\n")
    return tmp_path / "text"


def read(path):
    return path.read_text(encoding="utf-8")


def tags_in(page):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(page)
    return found


def test_the_main_set_is_on_top_and_each_system_meets_its_baseline(results):
    assert (results["set"], list(results["other_sets"])) == ("test", ["test_news"])
    assert [system.get("baseline") for system in results["systems"]] == [None, *["bigram"] * 3, "trigram"]
    assert results["systems"][4]["p_exact"] == pytest.approx(2 / 2**10)
    assert results["oov_rate"] == 10 / results["systems"][0]["words"]


def test_holm_covers_the_further_pairs(results):
    comparisons = [*results["systems"][1:], *results["pairs"]]
    smallest = min(comparisons, key=lambda comparison: comparison["p_exact"])
    assert smallest["p_holm"] == pytest.approx(5 * smallest["p_exact"], abs=0)


def test_errors_by_part_of_speech_add_up(results):
    system = results["systems"][0]
    parts = system["parts_of_speech"]
    assert [sum(part[key] for part in parts.values()) for key in ("words", "errors")] == [system["words"], 60]
    assert [parts["numeral"][key] for key in ("words", "deletions", "same_part_of_speech", "wrong_form")] == [20] + [
        10
    ] * 3
    assert results["systems"][1]["parts_of_speech"]["numeral"]["wrong_form"] == 0


def test_gain_against_density(results):
    groups = results["systems"][3]["by_numeral_density"]
    assert [(group["density"], group["segments"]) for group in groups] == [(0, 20), (20 / 90, 20)]
    assert [group["difference"] for group in groups] == pytest.approx([-40 / 70, -10 / 90])


@pytest.mark.parametrize("tags", [("Mlo", "Ncmsn"), ("Kbv", "Somei")])
def test_a_tagger_decides_the_numeral_type_in_either_alphabet(text, tags):
    analysis = Analysis("sl", tagger=lambda sentences: [[("x", tag) for tag in tags] for _ in sentences])
    system = build_results([EvaluationSet("test", text, [System("a", text)])], analysis)["systems"][0]
    assert (system["numerals"]["ordinal"]["words"], system["numerals"]["cardinal"]["words"]) == (1, 0)
    assert list(system["parts_of_speech"]) == ["noun", "numeral"]


def test_a_rare_numeral_that_the_tagger_misses_still_counts(text):
    text.write_text("u1 peti triinpetdesetimi\n")
    analysis = Analysis("sl", tagger=lambda sentences: [[("peti", "Vmpn"), ("x", "Ncfpi")] for _ in sentences])
    system = build_results([EvaluationSet("test", text, [System("a", text)])], analysis)["systems"][0]
    assert system["all_numerals"]["words"] == system["numerals"]["cardinal"]["words"] == 1


def test_an_unknown_baseline_is_refused(text):
    with pytest.raises(UserError, match="Did you mean 'bigram'"):
        build_results([EvaluationSet("test", text, [System("bigram", text), System("b", text, "bigam")])])


@pytest.mark.parametrize("names", [["a"], ["a", "b\x1b[2J"]])
def test_a_report_of_faultless_systems(text, tmp_path, names):
    results = build_results([EvaluationSet("dev", text, [System(name, text) for name in names])], Analysis("sl"))
    write_report(results, tmp_path)
    assert "| a | 0.00 |" in read(tmp_path / "results.md")
    assert "synthetic" not in read(tmp_path / "results.tex")
    assert "\x1b" not in terminal_table(results)


phrase = st.lists(st.sampled_from(["a", "pet", "petih", "7.", "(b)", "{ sto / @ }"]), max_size=3).map(" ".join)


@settings(max_examples=20)
@given(st.lists(st.tuples(phrase, phrase, phrase), min_size=1, max_size=3).filter(lambda rows: rows[0][0]))
def test_any_tiny_comparison_gives_a_report_without_nan(tmp_path, rows):
    paths = [tmp_path / f"{name}.trn" for name in ("ref", "a", "b")]
    for path, column in zip(paths, zip(*rows, strict=True), strict=True):
        path.write_text("".join(f"{words} (s-{n})\n" for n, words in enumerate(column)))
    test_set = EvaluationSet("test", paths[0], [System("a", paths[1]), System("b", paths[2])])
    write_report(build_results([test_set], Analysis("sl"), ScoringSettings(resamples=100, shuffles=10)), tmp_path)
    assert 0 < json.loads(read(tmp_path / "results.json"), parse_constant=pytest.fail)["systems"][1]["p_exact"] <= 1
    assert not re.search(r"\b(nan|inf)\b", read(tmp_path / "index.html"))


def test_every_file_is_made_from_results_json_alone(folder, tmp_path):
    json.loads(read(folder / "results.json"), parse_constant=pytest.fail)
    write_report(read_results(folder / "results.json"), tmp_path)
    assert all(read(tmp_path / name) == read(folder / name) for name in TEXT_FILES)


@pytest.mark.parametrize("name", TEXT_FILES)
def test_every_format_records_provenance_and_synthetic_speech(results, folder, name):
    provenance = results["provenance"]
    for recorded in (
        "synthetic",
        "seed",
        "13.5",
        provenance["versions"]["numpy"],
        provenance["sha256"]["test"]["reference"],
    ):
        assert recorded in read(folder / name)


def test_short_forms_say_that_the_speech_is_synthetic(results):
    assert terminal_table(results).count("speech is synthetic") == 1
    assert chosen_tables(results, ["wer"]).count("synthetic speech") == 1


def test_the_table_of_schemes(results):
    assert "| Scheme | α = 0: Bigram | α = 0: Trigram | α = 1: Bigram |" in chosen_tables(results, ["scheme-wer"])
    assert "| END-4 | **18.75** | – | **6.25** |" in chosen_tables(results, ["scheme-wer"])


def test_the_page_needs_no_other_file_and_holds_only_its_own_scripts(folder):
    tags = tags_in(read(folder / "index.html"))
    assert not [tag for tag, attributes in tags if {"src", "href"} & set(attributes)]
    assert [attributes.get("type") for tag, attributes in tags if tag == "script"] == [*["application/json"] * 2, None]


def test_markup_stays_text_in_markdown(results, folder):
    page = MarkdownIt().enable("table").render(read(folder / "results.md"))
    assert not {"script", "a", "img", "em"} & {tag for tag, _ in tags_in(page)}
    assert "<td>" + results["systems"][4]["name"].replace("<", "&lt;").replace(">", "&gt;") + "</td>" in page


def test_markup_stays_text_in_latex(folder):
    document = read(folder / "results.tex")
    assert r"\input" not in document
    assert r"\textbar{}\textbackslash{}input\{x\}\_\%" in document
    for columns, body in re.findall(r"begin\{tabular\}\{(\w+)\}.*?\\midrule\n(.*?)\\bottomrule", document, re.DOTALL):
        assert {row.count(" & ") + 1 for row in body.splitlines()} == {len(columns)}


@pytest.mark.parametrize("name", ["results.csv", "breakdowns.csv"])
def test_formulas_stay_text_in_csv(folder, name):
    cells = [cell for row in csv.reader(read(folder / name).splitlines()) for cell in row]
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "@"))]


def test_csv_holds_plain_numbers(results, folder):
    row, system = list(csv.DictReader(read(folder / "results.csv").splitlines()))[1], results["systems"][1]
    assert [float(row[key]) for key in ("wer", "interval_low")] == [system["wer"], system["interval"][0]]


def test_figures_are_well_formed(folder):
    drawings = {path.stem: ElementTree.parse(path) for path in (folder / "figures").iterdir()}
    wanted = ("difference-wer", "numeral-errors", "alpha-dev-bigram", "alpha-test-bigram", "oracle")
    assert {"training-1", "test_news-difference-strings", *(f"test-{name}" for name in wanted)} <= set(drawings)
    assert len(drawings["test-difference-wer"].findall("{*}circle")) == 5
