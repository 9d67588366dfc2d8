"""The tables that describe each system alone. With several runs, they describe the first."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from asrkit.report.differences import has_numerals, interval_heading
from asrkit.report.estimates import first_run_title
from asrkit.report.results import Json
from asrkit.report.table import BLANK, Headings, Table, count, fact, percent

_FACT_HEADINGS = {
    "dev_wer": "Dev WER %",
    "oov_rate": "OOV %",
    "lm_weight": "LM weight",
    "real_time_factor": "Real-time factor",
    "memory_mb": "Memory, MB",
}
_ERROR_KINDS = ("substitutions", "deletions", "insertions")


def number_table(test_set: Json) -> Table | None:
    if not has_numerals(test_set):
        return None
    causes = {"wrong_ending": "Wrong ending", "wrong_number": "Wrong number", "not_a_numeral": "Other word"}
    if any(system["all_numerals"].get("in_digits") for system in test_set["systems"]):
        causes["in_digits"] = "In digits"
    headings: Headings = ["System", *(("Cardinals", label) for label in ("Sub", "Del", "Ins"))]
    headings += [("Substituted numerals", label) for label in causes.values()]
    headings += [("Whole numbers", "Errors %"), ("WER %", "With numerals"), ("WER %", "Without")]
    rows = []
    for system in test_set["systems"]:
        groups = system["groups"].get("modelled_numerals", {})
        rates = [system.get("number_values", {}), groups.get("with", {}), groups.get("without", {})]
        row = [system["name"], *(count(system["numerals"]["cardinal"][kind]) for kind in _ERROR_KINDS)]
        row += [count(system["all_numerals"][cause]) for cause in causes]
        row += [percent(counts.get("wer")) for counts in rates]
        rows.append(row)
    note = (
        "Wrong ending: the right number in another form. Whole numbers: each is read as its value, however many words "
        "it has. WER is on the segments with and without a modelled numeral."
    )
    return Table(
        "numbers", first_run_title("Endings, values and segments with numerals", test_set), headings, rows, note
    )


def error_kind_table(test_set: Json, significance: Json) -> Table:
    rows = [
        [
            system["name"],
            *(count(system[kind]) for kind in _ERROR_KINDS),
            count(system["errors"]),
            percent(system["wer"]),
            " to ".join(map(percent, system["wer_interval"] or [None])),
            percent(system["cer"]),
            percent(system["string_error_rate"]),
        ]
        for system in test_set["systems"]
    ]
    headings = ["System", "Sub", "Del", "Ins", "Errors", "WER %", interval_heading(significance), "CER %", "SER %"]
    note = "CER: character error rate, spaces included. SER: the share of segments that are wrong."
    return Table("kinds", first_run_title("Errors by kind", test_set), headings, rows, note)


def _fact_cell(key: str, value: Any) -> str:
    return percent(value) if key in ("dev_wer", "oov_rate") else fact(value)


def fact_table(test_set: Json) -> Table | None:
    systems = test_set["systems"]
    keys = list(dict.fromkeys(key for system in systems for key in system["facts"]))
    if not keys:
        return None
    headings = ["System", *(_FACT_HEADINGS.get(key, key.replace("_", " ").capitalize()) for key in keys)]
    rows = [[system["name"], *(_fact_cell(key, system["facts"].get(key)) for key in keys)] for system in systems]
    note = ""
    if "real_time_factor" in keys:
        note = "Real-time factor and memory are the first-pass search's, with its lists, and without the network."
    return Table("systems", first_run_title("The systems", test_set), headings, rows, note)


def oracle_table(test_set: Json) -> Table | None:
    curves = {system["name"]: dict(system["oracle_wer"]) for system in test_set["systems"] if "oracle_wer" in system}
    if not curves:
        return None
    sizes = sorted({size for curve in curves.values() for size in curve})
    rows = [[name, *(percent(curve.get(size)) for size in sizes)] for name, curve in curves.items()]
    note = "WER % if the best of the first N hypotheses were always chosen."
    return Table(
        "oracle", first_run_title("Oracle WER", test_set), ["System", *(f"N = {size}" for size in sizes)], rows, note
    )


def _table_of_cells(
    test_set: Json, key: str, title: str, cells: Callable[[Json], Mapping[str, str]], note: str
) -> Table | None:
    found = {system["name"]: cells(system) for system in test_set["systems"]}
    labels = list(dict.fromkeys(label for row in found.values() for label in row))
    rows = [[name, *(row.get(label, BLANK) for label in labels)] for name, row in found.items()]
    return Table(key, first_run_title(title, test_set), ["System", *labels], rows, note) if labels else None


def part_of_speech_table(test_set: Json) -> Table | None:
    def cells(system: Json) -> dict[str, str]:
        parts = system.get("parts_of_speech", {})
        return {part.capitalize(): percent(counts["wer"], 1) for part, counts in parts.items() if counts["words"]}

    return _table_of_cells(test_set, "parts-of-speech", "Errors % by part of speech", cells, "Tags are automatic.")


class WrongForms(NamedTuple):
    right_lemma: int = 0
    substitutions: int = 0  # within the part of speech


def wrong_forms(system: Json) -> dict[str, WrongForms]:
    """By inflected part of speech, and in total."""
    parts = {
        part.capitalize(): WrongForms(counts["wrong_form"], counts["same_part_of_speech"])
        for part, counts in system.get("parts_of_speech", {}).items()
        if "wrong_form" in counts
    }
    if parts:
        parts["Total"] = WrongForms(
            right_lemma=sum(part.right_lemma for part in parts.values()),
            substitutions=sum(part.substitutions for part in parts.values()),
        )
    return parts


def wrong_form_table(test_set: Json) -> Table | None:
    def cells(system: Json) -> dict[str, str]:
        return {part: " / ".join(map(count, found)) for part, found in wrong_forms(system).items()}

    note = "Of the substitutions within a part of speech, those that keep the lemma."
    return _table_of_cells(test_set, "wrong-forms", "Right lemma, wrong form", cells, note)
