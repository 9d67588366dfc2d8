"""The plain sentences that open a report: the verdicts, and what they rest on."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from asrkit.base.errors import some
from asrkit.report.estimates import comparisons, estimate, mean_wer, most_runs, run_wers, sources_of_luck
from asrkit.report.results import Json
from asrkit.report.table import count, listed, p_value, percent, signed_percent
from asrkit.scoring.inputs import MAIN_FAMILY
from asrkit.scoring.statistics.verdicts import Verdict, decide

# Where a recipe names no main comparison, all get a sentence unless they are more than this.
_MOST_SENTENCES = 8
_CONTROLS = {
    "at_baseline_weights": "At the baseline's weights",
    "against_retuned_baseline": "Against the baseline tuned again",
}
_NUMBER_MEASURES = {
    "cardinals": ("makes fewer errors on cardinals", "makes more errors on cardinals"),
    "spurious_numbers": ("gives fewer false numbers", "gives more false numbers"),
}
# "A few voices" are at most so many, and at most this share of all.
_FEW_VOICES = 5
_FEW_VOICES_SHARE = 1 / 3
_FEWEST_ERRORS_TO_SHARE_OUT = 20


class Answer(NamedTuple):
    text: str
    verdict: Verdict | None = None  # None for a remark


def answers(test_set: Json, significance: Json) -> list[Answer]:
    everything = comparisons(test_set)
    if not everything:
        return []
    main = [comparison for comparison in everything if comparison.get("family") == MAIN_FAMILY]
    if not main and len(everything) <= _MOST_SENTENCES:
        main = everything
    found = [_answer(comparison, test_set, significance) for comparison in main]
    if others := [comparison for comparison in everything if not any(comparison is each for each in main)]:
        found.append(_tally("Other comparisons" if main else "Comparisons", others, test_set, significance))
    basis = [_basis(test_set, significance), *_unit_remarks(test_set), *_few_voices(test_set)]
    return [*found, Answer(" ".join(basis))]


def _answer(comparison: Json, test_set: Json, significance: Json) -> Answer:
    name = comparison["name"]
    baseline = comparison["baseline"]
    found = estimate(comparison, significance)
    if found.difference is None:
        return Answer(f"{name} against {baseline} is undecided: the reference has no words.", found.verdict)
    wers = {system["name"]: mean_wer(system) for system in test_set["systems"]}
    if found.verdict == "undecided":
        opening = f"{name} against {baseline} is undecided"
    else:
        opening = f"{name} is {found.verdict} than {baseline}"
    change = f"{signed_percent(found.difference)} points"
    if baseline_wer := wers[baseline]:
        change += f", {signed_percent(found.difference / baseline_wer, 1)} % relative"
    statement = f"{opening}: WER {percent(wers[name])} % against {percent(baseline_wer)} % ({change})"
    sentences = [_with_caveats(statement, [comparison], test_set)]
    narrower_p = comparison.get("overall", {}).get("p_these_speakers_holm", 1.0)
    narrower = decide(found.difference, narrower_p, significance["confidence"])
    if narrower != found.verdict == "undecided":
        sentences.append(
            f"For {_these(test_set['speakers'], 'speaker')} only, it is {narrower} (p {p_value(narrower_p)})."
        )
    if comparison.get("detectable") is not None:
        sentences.append(f"This test could detect a difference of {percent(comparison['detectable'])} points.")
    elif tested := test_set.get("tested_over"):
        too_few = f"No difference could be significant on {count(tested['units'])} {tested['unit']}s."
        sentences.append(too_few if tested["units"] > 1 else f"One {tested['unit']} allows no test.")
    sentences += _control_remarks(comparison, significance)
    sentences += _number_remarks(comparison, significance)
    return Answer(" ".join(sentences), found.verdict)


def _tally(title: str, others: list[Json], test_set: Json, significance: Json) -> Answer:
    verdicts = Counter(estimate(comparison, significance).verdict for comparison in others)
    tally = ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in ("better", "worse", "undecided"))
    sentences = [_with_caveats(f"{title} of WER: {tally}", others, test_set)]
    for key, label in _CONTROLS.items():
        if hidden := [each["name"] for each in others if _tuning_hid_a_gain(each, key, significance)]:
            sentences.append(f"{label} these are better too, so tuning hid their gain: {some(hidden)}.")
    return Answer(" ".join(sentences))


def _these(number: int, things: str) -> str:
    return f"these {count(number)} {things}s" if number > 1 else f"this one {things}"


def _with_caveats(statement: str, about: Iterable[Json], test_set: Json) -> str:
    """They are part of the sentence, so that they stay with it when it is quoted."""
    clauses = [statement]
    tested = test_set.get("tested_over")
    if tested and tested["unit"] == "block":
        clauses.append(f"this holds for {_these(test_set['segments'], 'recording')} only")
    elif tested and test_set["speakers"] and not tested["new_speakers"]:
        clauses.append(f"this holds for {_these(test_set['speakers'], 'speaker')} only")
    names = {comparison[key] for comparison in about for key in ("name", "baseline")}
    for system in test_set["systems"]:
        if system["name"] in names and system.get("doubts"):
            clauses.append(f"but the output of {system['name']} may be misread: {listed(system['doubts'])}")
    return "; ".join(clauses) + "."


def _tuning_hid_a_gain(comparison: Json, control: str, significance: Json) -> bool:
    as_tuned, controlled = (estimate(test, significance).verdict for test in (comparison, comparison.get(control, {})))
    return controlled == "better" and as_tuned != "better"


def _is_outside(difference: float | None, interval: list[float] | None) -> bool:
    return difference is not None and interval is not None and not interval[0] <= difference <= interval[1]


def _control_remarks(comparison: Json, significance: Json) -> Iterator[str]:
    """Only where the control reaches another verdict, or a clearly different figure."""
    as_tuned = estimate(comparison, significance)
    for key, label in _CONTROLS.items():
        control = estimate(comparison.get(key, {}), significance)
        differs = _is_outside(control.difference, as_tuned.interval) or _is_outside(
            as_tuned.difference, control.interval
        )
        if key in comparison and (differs or control.verdict != as_tuned.verdict):
            conclusion = ", so tuning hid a gain" if _tuning_hid_a_gain(comparison, key, significance) else ""
            yield f"{label} it is {control.verdict} ({signed_percent(control.difference)} points){conclusion}."


def _number_remarks(comparison: Json, significance: Json) -> list[str]:
    """These are picked from all the further measures, so their p is corrected for all."""
    findings = []
    for measure, (if_better, if_worse) in _NUMBER_MEASURES.items():
        test = comparison["tests"].get(measure, {}).get("overall", {})
        p = test.get("p_across_measures", 1.0)
        verdict = decide(test.get("difference"), p, significance["confidence"])
        if verdict != "undecided":
            findings.append(f"{if_better if verdict == 'better' else if_worse} (p {p_value(p)})")
    return [f"It {listed(findings)}."] if findings else []


def _basis(test_set: Json, significance: Json) -> str:
    sources = sources_of_luck(test_set, significance)
    covered = f"cover the variation between {listed(sources)}"
    is_tuning_covered = "dev sets" in sources
    if most_runs(test_set) == 1:
        return (
            f"This is one run. Its verdicts {covered}, but not how much another "
            f"{'training' if is_tuning_covered else 'training or tuning'} of the same systems would differ, which can "
            "be as much. For that, set `runs: 3`, or give `compare` several outputs."
        )
    runs = sorted({len(run_wers(system)) for system in test_set["systems"]})
    basis = f"Rates are means of {' or '.join(map(str, runs))} runs. Verdicts {covered}"
    basis += "." if is_tuning_covered else ", but not the luck of a dev set that the runs share."
    if runs[0] == 1:
        basis += " A system with one output is taken as fixed."
    return basis


def _unit_remarks(test_set: Json) -> Iterator[str]:
    tested = test_set.get("tested_over")
    if not tested or tested["new_speakers"]:
        return
    if tested["unit"] == "block":
        yield (
            "The recordings are too few, or too unequal in length, for a claim about new ones. So they were cut into "
            f"{count(tested['units'])} blocks, where possible at a word that every system has right."
        )
    elif test_set["speakers"]:
        yield "The speakers are too few, or say too unequal amounts, for a claim about new ones."
    elif tested["units"] > 1:
        yield "No speakers are named, so their luck is left out too."


def _few_voices(test_set: Json) -> Iterator[str]:
    """Whether a few speakers make most of the first system's errors."""
    first = test_set["systems"][0]
    speakers = first["groups"].get("speaker", {})
    if first["errors"] < _FEWEST_ERRORS_TO_SHARE_OUT or not first["words"]:
        return
    worst_first = sorted(speakers, key=lambda name: -speakers[name]["errors"])
    for number in range(1, min(_FEW_VOICES, int(_FEW_VOICES_SHARE * len(speakers))) + 1):
        few = worst_first[:number]
        errors, words = (sum(speakers[name][key] for name in few) / first[key] for key in ("errors", "words"))
        if errors > 0.5:
            yield (
                f"{percent(errors, 0)} % of the errors of {first['name']}"
                f"{', in its first run,' if len(run_wers(first)) > 1 else ''} come from {number} of the "
                f"{len(speakers)} speakers ({', '.join(few)}), who say {percent(words, 0)} % of the words."
            )
            return
