"""The tables that test each system against its baseline. A builder returns None if the results hold nothing for it."""

from __future__ import annotations

from collections.abc import Sequence

from asrkit.report.estimates import (
    comparisons,
    deciding_test,
    estimate,
    first_run_title,
    mean_rate,
    mean_wer,
    measure_test,
    most_runs,
    run_wers,
    sources_of_luck,
)
from asrkit.report.results import Json
from asrkit.report.table import BLANK, Headings, Table, count, interval, listed, mark, p_value, percent, signed_percent

_CONTROLS = {
    "at_baseline_weights": "at the baseline's weights",
    "against_retuned_baseline": "baseline tuned again",
}
_FURTHER_MEASURES = {
    "strings": "Strings",
    "forgiving": "Forgiving WER",
    "numerals": "Numerals",
    "cardinals": "Cardinals",
    "spurious_numbers": "Precision",
    "missed_numbers": "Recall",
}


def has_numerals(test_set: Json) -> bool:
    counts = [system["all_numerals"] for system in test_set["systems"] if "all_numerals" in system]
    return any(found["words"] or found["errors"] for found in counts)


def interval_heading(significance: Json) -> str:
    return f"{100 * significance['confidence']:g} % interval"


def _has_several_baselines(systems: Sequence[Json]) -> bool:
    return len({system["baseline"] for system in systems if "baseline" in system}) > 1


def _test_note(test_set: Json, significance: Json) -> str:
    systems = test_set["systems"]
    if len(systems) < 2:
        return ""
    baseline = "the baseline" if _has_several_baselines(systems) else systems[1]["baseline"]
    over = listed(sources_of_luck(test_set, significance))
    families = {comparison.get("family") for comparison in comparisons(test_set)}
    within = "each family of comparisons" if len(families) > 1 else "these comparisons"
    return (
        f"Δ: points against {baseline}. p: two-sided, over {over}, after Holm's correction within {within}; "
        f"the interval is not corrected. Marked: p below {1 - significance['confidence']:.3g}."
    )


def _test_headings(significance: Json) -> list[str]:
    return ["Δ", interval_heading(significance), "p"]


def _test_cells(test: Json, significance: Json, digits: int = 2) -> list[str]:
    found = estimate(test, significance)
    difference = mark(signed_percent(found.difference, digits), found.verdict)
    return [difference, interval(found.interval, digits), p_value(found.p)]


def _marked_rate(system: Json, measure: str, rate: float | None, significance: Json) -> str:
    return mark(percent(rate, 1), estimate(measure_test(system, measure), significance).verdict)


def _names(systems: Sequence[Json]) -> tuple[Headings, list[list[str]]]:
    """The headings and the rows of the columns that name the systems."""
    if _has_several_baselines(systems):
        return ["System", "Baseline"], [[system["name"], system.get("baseline", BLANK)] for system in systems]
    return ["System"], [[system["name"]] for system in systems]


def word_table(test_set: Json, significance: Json) -> Table:
    systems = test_set["systems"]
    headings, rows = _names(systems)
    text_columns = len(headings)
    headings += ["WER %", *_test_headings(significance)]
    for row, system in zip(rows, systems, strict=True):
        row += [percent(mean_wer(system)), *_test_cells(system, significance)]
    if has_numerals(test_set):
        headings.append("Numeral errors %")
        for row, system in zip(rows, systems, strict=True):
            rate = mean_rate(system, "numerals", system["all_numerals"]["wer"])
            row.append(_marked_rate(system, "numerals", rate, significance))
    if most_runs(test_set) > 1:
        headings.append("WER % by run")
        for row, system in zip(rows, systems, strict=True):
            row.append(" ".join(map(percent, run_wers(system))))
    return Table("wer", "Word error rate", headings, rows, _test_note(test_set, significance), text_columns)


def forgiving_table(test_set: Json, significance: Json) -> Table | None:
    if "forgiving" not in test_set["systems"][0]:
        return None
    names, rows = _names(test_set["systems"])
    for row, system in zip(rows, test_set["systems"], strict=True):
        row.append(percent(mean_rate(system, "forgiving", system["forgiving"]["wer"])))
        row += _test_cells(measure_test(system, "forgiving"), significance)
    note = "Words that the grammar ignores or takes for the same, such as 'and' or 'dollar(s)', make no error."
    headings = [*names, "WER %", *_test_headings(significance)]
    return Table("forgiving", "Forgiving word error rate", headings, rows, note, len(names))


def string_table(test_set: Json, significance: Json) -> Table | None:
    if not test_set["has_equivalences"]:
        return None
    names, rows = _names(test_set["systems"])
    for row, system in zip(rows, test_set["systems"], strict=True):
        row.append(percent(mean_rate(system, "strings", system["string_error_rate"])))
        row += _test_cells(measure_test(system, "strings"), significance)
    note = "A string is wrong if it differs from the reference once the grammar's equivalences are applied."
    return Table(
        "strings", "String error rate", [*names, "SER %", *_test_headings(significance)], rows, note, len(names)
    )


def pair_table(test_set: Json, significance: Json) -> Table | None:
    if not test_set["pairs"]:
        return None
    is_shown = {"strings": test_set["has_equivalences"], "numerals": has_numerals(test_set)}
    further = [measure for measure, shown in is_shown.items() if shown]
    headings: Headings = ["System", "Against", *(("WER", label) for label in _test_headings(significance))]
    headings += [(measure.capitalize(), label) for measure in further for label in ("Δ", "p")]
    rows = []
    for pair in test_set["pairs"]:
        row = [pair["name"], pair["baseline"], *_test_cells(pair, significance)]
        for measure in further:
            difference, _, p = _test_cells(measure_test(pair, measure), significance)
            row += [difference, p]
        rows.append(row)
    return Table("pairs", "Further comparisons", headings, rows, text_columns=2)


def control_table(test_set: Json, significance: Json) -> Table | None:
    rows = []
    for system in test_set["systems"]:
        for key, label in _CONTROLS.items():
            if key in system:
                as_tuned = _test_cells(system, significance)[0]
                rows.append([system["name"], label, as_tuned, *_test_cells(system[key], significance)])
    if not rows:
        return None
    headings: Headings = ["System", "Control", "Δ as tuned"]
    headings += [("In the control", label) for label in _test_headings(significance)]
    note = (
        "A first pass is decoded with its baseline's LM weight and insertion penalty. A second pass is set against "
        "its first pass rescored with no new model. A difference that vanishes here came from the weights, and one "
        "that appears only here was hidden by them."
    )
    return Table("controls", "What did the tuning change?", headings, rows, note, text_columns=2)


def numeral_table(test_set: Json, significance: Json) -> Table | None:
    if not has_numerals(test_set):
        return None
    systems = test_set["systems"]
    headings, rows = _names(systems)
    text_columns = len(headings)
    headings += [("Cardinals", label) for label in ("Errors %", *_test_headings(significance))]
    for row, system in zip(rows, systems, strict=True):
        row.append(percent(mean_rate(system, "cardinals", system["numerals"]["cardinal"]["wer"]), 1))
        row += _test_cells(measure_test(system, "cardinals"), significance, 1)
    total = count(systems[0]["numerals"]["cardinal"]["words"])
    note = f"Errors: substituted, deleted and inserted cardinals, over the {total} in the reference."
    if "precision" in systems[0].get("number_values", {}):
        headings += [("Whole numbers", "Precision %"), ("Whole numbers", "Recall %")]
        for row, system in zip(rows, systems, strict=True):
            row.append(_share_right(system, "spurious_numbers", "precision", significance))
            row.append(_share_right(system, "missed_numbers", "recall", significance))
        note += " A number recognised in place of another word is no such error, but lowers the precision."
    return Table("cardinals", "Errors on numbers", headings, rows, note, text_columns)


def _share_right(system: Json, measure: str, key: str, significance: Json) -> str:
    """`measure` is tested as a share of errors, and shown as its complement `key`."""
    share_wrong = mean_rate(system, measure, None)
    share_right = system["number_values"][key] if share_wrong is None else 1 - share_wrong
    return _marked_rate(system, measure, share_right, significance)


def p_value_table(test_set: Json, significance: Json) -> Table | None:
    tests = comparisons(test_set)
    unit = test_set.get("tested_over", significance)["unit"]
    standard_errors = [deciding_test(test).get("standard_errors", {}) for test in tests]
    sources = list(dict.fromkeys(source for found in standard_errors for source in found))
    headings: Headings = ["System", "Against", "Family", "Detectable", ("Verdict", "p"), ("Verdict", "Holm")]
    headings += [("Standard error from", source) for source in sources]
    alone = first_run_title(f"{unit.capitalize()}s alone", test_set)
    headings += [(alone, label) for label in ("Shuffled", "Exact", "Holm")]
    rows = []
    for test, by_source in zip(tests, standard_errors, strict=True):
        row = [test["name"], test["baseline"], test.get("family") or BLANK, percent(test.get("detectable"))]
        row += [p_value(deciding_test(test)[key]) for key in ("p_value", "p_holm")]
        row += [percent(by_source.get(source)) for source in sources]
        row += [p_value(test[key]) for key in ("p_value", "p_exact", "p_holm")]
        rows.append(row)
    note = (
        "Detectable: the smallest true difference that gets a verdict four times in five. It and the standard errors "
        f"are in points. Shuffled: approximate randomisation, {count(significance['shuffles'])} times by {unit}."
    )
    return Table("p-values", "Every p-value of WER", headings, rows, note, text_columns=2) if rows else None


def further_p_value_table(test_set: Json) -> Table | None:
    tests = comparisons(test_set)
    if not tests or not (has_numerals(test_set) or test_set["has_equivalences"]):
        return None
    measures = [measure for measure in _FURTHER_MEASURES if measure in tests[0]["tests"]]
    headings: Headings = ["System", "Against"]
    headings += [(_FURTHER_MEASURES[measure], label) for measure in measures for label in ("Holm", "Across")]
    rows = []
    for test in tests:
        deciding = [deciding_test(test["tests"][measure]) for measure in measures]
        cells = [p_value(each.get(key)) for each in deciding for key in ("p_holm", "p_across_measures")]
        rows.append([test["name"], test["baseline"], *cells])
    note = (
        "Holm: corrected within the family, for that measure alone. The marks in the other tables go by it. "
        "Across: corrected for all these measures too. The opening sentences go by that."
    )
    return Table("p-values-further", "Every p-value of the other measures", headings, rows, note, text_columns=2)
