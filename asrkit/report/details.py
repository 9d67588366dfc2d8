"""The tables that set one system beside its baseline. With several runs, they describe the first."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import zip_longest

from asrkit.report.breakdowns import WrongForms, wrong_forms
from asrkit.report.estimates import first_run_title
from asrkit.report.results import Json
from asrkit.report.table import Headings, Table, count, percent, signed_percent
from asrkit.scoring.error_counts import ErrorCounts, rate

MAX_GROUP_ROWS = 40
_KINDS = {"substitutions": "Sub", "deletions": "Del", "insertions": "Ins"}
_NO_ERRORS = ErrorCounts().as_json()


def _side_by_side(
    key: str, title: str, label: str, systems: list[Json], groups: list[Mapping[str, Json]], by_kind: bool = False
) -> Table | None:
    """`groups` has each system's error counts by group."""
    occurring = (name for found in groups for name, counts in found.items() if counts["words"] or counts["errors"])
    names = list(dict.fromkeys(occurring))
    if not names:
        return None
    note = ""
    if len(names) > MAX_GROUP_ROWS:
        note = f"The {MAX_GROUP_ROWS} with most words, of {count(len(names))}. The JSON has all."
        names = sorted(names, key=lambda name: -groups[0].get(name, _NO_ERRORS)["words"])[:MAX_GROUP_ROWS]
    kinds = _KINDS if by_kind else {}
    headings: Headings = [label, "Words"]
    for system in systems:
        several = [(system["name"], heading) for heading in (*kinds.values(), "Errors %")]
        headings += several if by_kind else [("Errors %", system["name"])]
    rows = []
    for name in names:
        sides = [found.get(name, _NO_ERRORS) for found in groups]
        rows.append([name, count(sides[0]["words"])])
        for side in sides:
            rows[-1] += [*(count(side[kind]) for kind in kinds), percent(side["wer"])]
        if len(sides) == 2:
            before, after = (side["wer"] for side in sides)
            rows[-1].append(signed_percent(None if None in (before, after) else after - before))
    return Table(key, title, [*headings, "Δ"] if len(systems) == 2 else headings, rows, note)


def _by_kind(system: Json) -> dict[str, Json]:
    numerals = {f"{kind.capitalize()} numerals": counts for kind, counts in system.get("numerals", {}).items()}
    values = {"Whole numbers": system["number_values"]} if "number_values" in system else {}
    return {"All words": system, **numerals, **values}


def _wrong_form_table(systems: list[Json]) -> Table | None:
    found = [wrong_forms(system) for system in systems]
    headings = [(system["name"], label) for system in systems for label in ("Wrong form", "Share %")]
    rows = []
    for part in found[0]:
        row = [part]
        for side in found:
            forms = side.get(part, WrongForms())
            row += [count(forms.right_lemma), percent(rate(forms.right_lemma, forms.substitutions), 1)]
        rows.append(row)
    note = "The share is of the substitutions within the part of speech."
    return Table("forms", "Right lemma, wrong form", ["Part of speech", *headings], rows, note) if rows else None


def _confusion_table(key: str, title: str, systems: list[Json]) -> Table | None:
    columns = [
        [f"{one['reference'] or '∅'} → {one['hypothesis'] or '∅'} ({one['count']})" for one in system.get(key, [])]
        for system in systems
    ]
    rows = list(zip_longest(*columns, fillvalue=""))
    names = [system["name"] for system in systems]
    note = "Reference → hypothesis (times). ∅ is no word."
    return Table(key.replace("_", "-"), title, names, rows, note, len(names)) if rows else None


def detail_tables(systems: list[Json], test_set: Json) -> list[Table]:
    """Of a baseline and a system, or of one system alone."""
    parts = [system.get("parts_of_speech", {}) for system in systems]
    tables = [
        _side_by_side("kind", "Errors by kind of word", "Kind", systems, list(map(_by_kind, systems)), by_kind=True),
        _confusion_table("confusions", "Frequent confusions", systems),
        _confusion_table("numeral_confusions", "Frequent confusions of numerals", systems),
        _side_by_side("part", "Errors by part of speech", "Part of speech", systems, parts),
        _wrong_form_table(systems),
    ]
    for grouping in ("modelled_numerals", "gender", "condition", "speaker"):
        groups = [system["groups"].get(grouping, {}) for system in systems]
        label = grouping.replace("_", " ")
        tables.append(_side_by_side(label.replace(" ", "-"), f"WER by {label}", label.capitalize(), systems, groups))
    return [replace(table, title=first_run_title(table.title, test_set)) for table in tables if table]
