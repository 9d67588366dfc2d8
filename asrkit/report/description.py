"""The sentences about a test set: its size, and what a reader must know before trusting its figures."""

from __future__ import annotations

from asrkit.report.results import Json
from asrkit.report.table import count, percent


def describe_set(test_set: Json) -> str:
    first = test_set["systems"][0]
    parts = [
        f"{count(test_set['segments'])} segment{'s' * (test_set['segments'] != 1)}",
        f"{count(first['words'])} words",
    ]
    if "numerals" in first:
        numerals = first["all_numerals"]["words"]
        cardinals = first["numerals"]["cardinal"]["words"]
        parts.append(f"{count(numerals)} numerals ({count(cardinals)} cardinal)")
    if (test_set["speakers"] or 0) > 1:
        parts.append(f"{count(test_set['speakers'])} speakers")
    if test_set["duration"]:
        parts.append(f"{test_set['duration'] / 60:,.1f} minutes")
    if test_set["oov_rate"] is not None:
        parts.append(f"{percent(test_set['oov_rate'])} % out of vocabulary")
    if test_set["ignored_ids"]:
        parts.append(f"{count(len(test_set['ignored_ids']))} further segments marked as not to be scored")
    if test_set.get("normalized"):
        parts.append("scored without case and punctuation")
    description = ", ".join(parts) + "."
    if "digit_matches" in first:
        matches = ", ".join(f"{system['name']} {count(system['digit_matches'])}" for system in test_set["systems"])
        description += f" Numbers in digits that matched a reading: {matches}."
    return description


def warnings(test_set: Json, results: Json) -> list[str]:
    """What a reader must know before trusting a set's figures."""
    found = [
        f"{system['name']}: {count(len(system[key]))} {problem}."
        for system in test_set["systems"]
        for key, problem in (("missing_ids", "missing ids, scored as empty"), ("extra_ids", "extra ids, not scored"))
        if system[key]
    ]
    leaks = results.get("leaks", {})
    dev_twin = "dev" + test_set["set"].removeprefix("test")
    names = [name for name in (test_set["set"], dev_twin if dev_twin in leaks else "dev") if name in leaks]
    if any(leaks[name]["whole"] or leaks[name]["in_part"] for name in names):
        found.append(_describe_leaks({name: leaks[name] for name in names}))
    return found


def _describe_leaks(leaks: Json) -> str:
    def shares(kind: str) -> str:
        return " and ".join(f"{_share(counts, kind)} % of {name}" for name, counts in leaks.items())

    phrases = f"{shares('in_part')} segments share six words in a row with it"
    if not any(counts["whole"] for counts in leaks.values()):
        return f"No segment is in the LM text whole, but {phrases}."
    return f"{shares('whole')} segments are in the LM text; see lm.remove_leaks. A further {phrases}."


def _share(leaks: Json, kind: str) -> str:
    return percent(leaks[kind] / max(leaks["segments"], 1), 1)
