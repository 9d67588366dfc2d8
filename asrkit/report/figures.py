"""The report's figures. Each function yields none where the results hold nothing to draw.

A system's facts `scheme`, `order` and `alpha` place it on the curve of test WER against alpha and in the table of
schemes; of several that share all three, the first is used. Systems that differ in `digits`, `membership`, `vocab_size`
or `acoustic` get curves and tables of their own.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from asrkit.report import svg
from asrkit.report.estimates import comparisons, conditions, estimate, first_run_title, mean_wer, measure_test
from asrkit.report.results import Json
from asrkit.report.schemes import order_name
from asrkit.report.table import fact

_COLOURS = {"better": svg.BLUE, "worse": svg.VERMILION, "undecided": svg.GREY}
_NUMERAL_ERRORS = {
    "wrong_ending": "wrong ending",
    "wrong_number": "wrong number",
    "not_a_numeral": "other word",
    "deletions": "deleted",
    "insertions": "inserted",
}


class Figure(NamedTuple):
    key: str
    title: str
    note: str
    svg: str


def _footnote(test_set: Json) -> str:
    """Inside the drawing, so that it stays with a figure that is copied."""
    return "Synthetic speech" if test_set["synthetic"] else ""


def _differences(test_set: Json, significance: Json) -> Iterator[Figure]:
    measures = {"words": "WER", "numerals": "numeral errors"}
    if test_set["has_equivalences"]:
        measures["strings"] = "string error rate"
    # The step from one baseline to another may squash the small differences that the plot is for.
    baselines = {system["baseline"] for system in test_set["systems"][1:]}
    confidence = f"{100 * significance['confidence']:g} %"
    note = f"Lines: {confidence} intervals, uncorrected. Filled: significant after Holm's correction."
    for measure, name in measures.items():
        groups = defaultdict(list)
        for comparison in comparisons(test_set):
            found = estimate(measure_test(comparison, measure), significance)
            if found.interval is None or found.difference is None:
                continue
            row = svg.IntervalRow(
                comparison["name"],
                value=100 * found.difference,
                low=100 * found.interval[0],
                high=100 * found.interval[1],
                colour=_COLOURS[found.verdict],
                may_be_off_scale=comparison["name"] in baselines,
            )
            groups[f"Against {comparison['baseline']}"].append(row)
        if groups:
            chart = svg.interval_chart(groups, f"Difference in {name}, points (left is better)", _footnote(test_set))
            yield Figure(f"difference-{'wer' if measure == 'words' else measure}", f"Difference in {name}", note, chart)


def _numeral_bars(test_set: Json) -> Iterator[Figure]:
    labels = dict(_NUMERAL_ERRORS)
    if any(system.get("all_numerals", {}).get("in_digits") for system in test_set["systems"]):
        labels["in_digits"] = "in digits"
    bars = {
        system["name"]: [100 * counts[kind] / counts["words"] for kind in labels]
        for system in test_set["systems"]
        if (counts := system.get("all_numerals")) and counts["words"]
    }
    if bars:
        kinds = list(labels.values())
        chart = svg.stacked_bar_chart(bars, kinds, "Errors per 100 reference numerals", _footnote(test_set))
        yield Figure(
            "numeral-errors", first_run_title("Numeral errors by kind", test_set), "Numerals of every type.", chart
        )


def _in_percent(points: Iterable[Sequence[float]]) -> list[tuple[float, float]]:
    return sorted((x, 100 * y) for x, y in points if y is not None)


@dataclass
class _AlphaPanel:
    curves: dict[str, dict[float, float]] = field(default_factory=dict)
    baseline_wer: float | None = None


def _alpha_panels(test_set: Json) -> dict[tuple[str, ...], _AlphaPanel]:
    """The dev curves that tuning traced, and the test WER of systems that differ in nothing but alpha."""
    by_name = {system["name"]: system for system in test_set["systems"]}
    panels: dict[tuple[str, ...], _AlphaPanel] = {}
    for system in test_set["systems"]:
        facts = system["facts"]
        baseline = by_name.get(system.get("baseline"))
        shared = conditions(system)
        if facts.get("order"):
            shared = (order_name(facts["order"]).lower(), *shared)
        if traced := dict(system.get("dev_wer_by_alpha", ())):
            level = baseline["facts"].get("dev_wer") if baseline else None
            panel = panels.setdefault(("dev", *shared), _AlphaPanel(baseline_wer=level))
            if traced not in panel.curves.values():
                panel.curves[system["name"]] = traced
        wer = mean_wer(system)
        if isinstance(facts.get("alpha"), int | float) and facts.get("scheme") and wer is not None:
            level = mean_wer(baseline) if baseline else None
            panel = panels.setdefault(("test", *shared), _AlphaPanel(baseline_wer=level))
            panel.curves.setdefault(fact(facts["scheme"]), {}).setdefault(facts["alpha"], wer)
    return panels


def _alpha_curves(test_set: Json) -> Iterator[Figure]:
    for (where, *shared), panel in sorted(_alpha_panels(test_set).items()):
        series = [
            svg.Series(name, _in_percent(curve.items())) for name, curve in panel.curves.items() if len(curve) > 1
        ]
        if not series:
            continue
        if panel.baseline_wer is not None:
            series.append(svg.Series("baseline", [(series[0].points[0][0], 100 * panel.baseline_wer)], level=True))
        title = ", ".join([f"{where.capitalize()} WER against α", *shared])
        if where == "dev":
            title = first_run_title(title, test_set)
        chart = svg.line_chart(series, "α", f"{where.capitalize()} WER, %", _footnote(test_set))
        key = "-".join(["alpha", where, *shared]).replace(" ", "-")
        yield Figure(key, title, "α weights log P(word | class).", chart)


def _oov_curve(test_set: Json) -> Iterator[Figure]:
    curve = _in_percent(test_set.get("oov_curve", ()))
    if len(curve) < 2:
        return
    series = [svg.Series("the most frequent words", curve)]
    facts = [system["facts"] for system in test_set["systems"]]
    if own := {(each["vocabulary"], each["oov_rate"]) for each in facts if "vocabulary" in each and "oov_rate" in each}:
        series.append(svg.Series("the systems", _in_percent(own)))
    chart = svg.line_chart(series, "Vocabulary size", "Out of vocabulary, %", logarithmic=True)
    yield Figure("oov", "OOV rate against vocabulary size", "The systems' vocabularies hold class members too.", chart)


def _oracle_curves(test_set: Json) -> Iterator[Figure]:
    curves = ((system["name"], _in_percent(system.get("oracle_wer", []))) for system in test_set["systems"])
    if series := [svg.Series(name, points) for name, points in curves if points]:
        chart = svg.line_chart(series, "N", "Oracle WER, %", _footnote(test_set), logarithmic=True)
        title = first_run_title("Oracle WER against N", test_set)
        yield Figure("oracle", title, "The least that rescoring N hypotheses could reach.", chart)


def set_figures(test_set: Json, significance: Json) -> list[Figure]:
    return [
        *_differences(test_set, significance),
        *_numeral_bars(test_set),
        *_alpha_curves(test_set),
        *_oov_curve(test_set),
        *_oracle_curves(test_set),
    ]


def density_figure(comparison: Json, test_set: Json) -> Figure | None:
    groups = [group for group in comparison.get("by_numeral_density", ()) if group["interval"]]
    if not groups:
        return None
    points = []
    for group in groups:
        low, high = group["interval"]
        points.append((100 * group["density"], -100 * group["difference"], -100 * low, -100 * high))
    series = [svg.Series("", [(points[0][0], 0)], level=True), svg.Series("", points)]
    chart = svg.line_chart(series, "Modelled numerals, % of words", "Gain in WER, points", _footnote(test_set))
    unit = "block" if test_set.get("tested_over", {}).get("unit") == "block" else "segment"
    sizes = ", ".join(f"{group['segments']:,}" for group in groups)
    note = f"Above zero is better than {comparison['baseline']}. From the left, the groups have {sizes} {unit}s."
    return Figure("density", first_run_title("Gain against numeral density", test_set), note, chart)


def training_figures(results: Json) -> Iterator[Figure]:
    for number, (model, epochs) in enumerate(results["training"].items(), 1):
        curves = defaultdict(list)
        for place, epoch in enumerate(epochs, 1):
            for key, value in epoch.items():
                if "loss" in key and value is not None:
                    curves[key.replace("_", " ")].append((epoch.get("epoch", place), value))
        if curves:
            chart = svg.line_chart([svg.Series(*curve) for curve in curves.items()], "Epoch", "Loss")
            yield Figure(f"training-{number}", f"Training of {model}", "", chart)
