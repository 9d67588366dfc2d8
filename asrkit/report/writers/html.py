"""The results as one page that needs no network."""

from __future__ import annotations

import base64
import hashlib
import json
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from asrkit.report.answers import answers
from asrkit.report.description import describe_set, warnings
from asrkit.report.details import detail_tables
from asrkit.report.estimates import first_run_title
from asrkit.report.figures import Figure, density_figure, set_figures, training_figures
from asrkit.report.overview import all_tables
from asrkit.report.results import Json, all_sets
from asrkit.report.table import SYNTHETIC_NOTE, Marked, Table, provenance_table
from asrkit.report.writers.latex import latex_table

_PAGE = Path(__file__).parent / "page"
_SECTIONS = {
    "Results": ("wer", "forgiving", "strings", "scheme", "pairs", "controls", "difference", "p-values"),
    "Numerals": ("cardinals", "numbers", "numeral-errors"),
    "Systems": ("systems", "alpha", "oov", "oracle"),
    "Errors": ("",),
}
_ALWAYS_OPEN = ("wer", "strings", "pairs", "cardinals", "confusions", "numeral-confusions")
_ROWS_BEFORE_FOLDING = 15


def _is_folded(block: Table | Figure) -> bool:
    if block.key.startswith("p-values"):
        return True
    return isinstance(block, Table) and len(block.rows) > _ROWS_BEFORE_FOLDING and block.key not in _ALWAYS_OPEN


def _sections(test_set: Json, significance: Json) -> dict[str, list[Any]]:
    """Each table and figure goes to the first section that lists the beginning of its key."""
    sections: dict[str, list[Any]] = {title: [] for title in _SECTIONS}
    items: list[Any] = [*all_tables(test_set, significance), *set_figures(test_set, significance)]
    for item in sorted(items, key=_is_folded):
        sections[next(title for title, keys in _SECTIONS.items() if item.key.startswith(keys))].append(item)
    return {title: items for title, items in sections.items() if items}


def _comparisons(test_set: Json) -> list[dict[str, Any]]:
    systems = test_set["systems"]
    places = {system["name"]: place for place, system in enumerate(systems)}
    panels = []
    for comparison in [*systems[1:], *test_set["pairs"]] or systems:
        names = [comparison[key] for key in ("baseline", "name") if key in comparison]
        first, *rest = detail_tables([systems[places[name]] for name in names], test_set)
        panels.append(
            {
                "label": " against ".join(reversed(names)),
                "baseline": places[names[0]],
                "system": places[names[-1]],
                "blocks": [first, *filter(None, [density_figure(comparison, test_set)]), *rest],
            }
        )
    return panels


def _script_data(value: Any) -> str:
    """JSON that cannot end the element it is in."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def html_report(results: Json) -> str:
    sets = [
        {
            "results": test_set,
            "description": describe_set(test_set),
            "answers": answers(test_set, results["significance"]),
            "problems": warnings(test_set, results),
            "sections": _sections(test_set, results["significance"]),
            "comparisons": _comparisons(test_set),
            "alignments": _script_data(test_set.get("alignments", [])),
        }
        for test_set in all_sets(results)
    ]
    script = (_PAGE / "report.js").read_text(encoding="utf-8")
    environment = Environment(
        loader=FileSystemLoader(_PAGE), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.tests.update(marked=lambda cell: isinstance(cell, Marked), folded=_is_folded)
    return environment.get_template("report.html").render(
        results=results,
        sets=sets,
        training=list(training_figures(results)),
        provenance=provenance_table(results),
        synthetic_note=SYNTHETIC_NOTE,
        latex_table=latex_table,
        first_run_title=first_run_title,
        style=(_PAGE / "report.css").read_text(encoding="utf-8"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
