"""The figures that a report shows for a system or a comparison: from all runs if there are several."""

from __future__ import annotations

from typing import NamedTuple

from asrkit.report.results import Json
from asrkit.scoring.statistics.verdicts import Verdict, decide


class Estimate(NamedTuple):
    difference: float | None = None
    interval: list[float] | None = None
    p: float | None = None  # after Holm's correction
    verdict: Verdict = "undecided"


def deciding_test(test: Json) -> Json:
    """The figures that the verdict rests on. Earlier releases stored no `overall`."""
    return test.get("overall") or (test["over_runs"] if "p_holm" in test.get("over_runs", {}) else test)


def estimate(test: Json, significance: Json) -> Estimate:
    """Empty for the first system, which is compared with nothing."""
    if "p_holm" not in test:
        return Estimate()
    figures = deciding_test(test)
    # The first release stored no verdicts.
    verdict = test.get("verdict") or decide(figures["difference"], figures["p_holm"], significance["confidence"])
    return Estimate(figures["difference"], figures["interval"], figures["p_holm"], verdict)


def measure_test(comparison: Json, measure: str) -> Json:
    return comparison if measure == "words" else comparison.get("tests", {}).get(measure, {})


def mean_wer(system: Json) -> float | None:
    return system.get("over_runs", {}).get("wer", system["wer"])


def mean_rate(system: Json, measure: str, first_run: float | None) -> float | None:
    measures = system.get("over_runs", {}).get("measures", {})
    return measures[measure]["wer"] if measure in measures else first_run


def run_wers(system: Json) -> list[float | None]:
    return system.get("over_runs", {}).get("wers", [system["wer"]])


def most_runs(test_set: Json) -> int:
    return max(len(run_wers(system)) for system in test_set["systems"])


def first_run_title(title: str, test_set: Json) -> str:
    return f"{title}, first run" if most_runs(test_set) > 1 else title


def sources_of_luck(test_set: Json, significance: Json) -> list[str]:
    """Those that all the set's verdicts allow for."""
    tested = test_set.get("tested_over", {})
    sources = ["runs"] if most_runs(test_set) > 1 else []
    sources.append(tested.get("unit", significance["unit"]) + "s")
    if tested.get("new_speakers") and "speakers" not in sources:
        sources.append("speakers")
    if all("tuning" in deciding_test(test).get("standard_errors", {}) for test in comparisons(test_set)):
        sources.append("dev sets")
    return sources


def comparisons(test_set: Json) -> list[Json]:
    return [*test_set["systems"][1:], *test_set["pairs"]]


def conditions(system: Json) -> tuple[str, ...]:
    """What, besides scheme, order and alpha, sets a system's models apart. Only like systems share a table or curve."""
    facts = system["facts"]
    return tuple(f"{key} {facts[key]}" for key in ("digits", "membership", "vocab_size", "acoustic") if key in facts)
