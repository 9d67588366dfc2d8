"""The report folder."""

from __future__ import annotations

import re
from os import PathLike
from pathlib import Path

from asrkit.base.storage import atomic_text
from asrkit.report.figures import set_figures, training_figures
from asrkit.report.results import Json, all_sets, write_results
from asrkit.report.writers.html import html_report
from asrkit.report.writers.latex import latex_report
from asrkit.report.writers.markdown import markdown_report
from asrkit.report.writers.spreadsheet import breakdowns_csv, systems_csv

_WRITERS = {
    "index.html": html_report,
    "results.md": markdown_report,
    "results.tex": latex_report,
    "results.csv": systems_csv,
    "breakdowns.csv": breakdowns_csv,
}


def _figure_files(results: Json) -> dict[str, str]:
    drawings = {figure.key: figure.svg for figure in training_figures(results)}
    for test_set in all_sets(results):
        figures = set_figures(test_set, results["significance"])
        drawings.update({f"{test_set['set']}-{figure.key}": figure.svg for figure in figures})
    return {"figures/" + re.sub(r"[^\w-]", "_", name) + ".svg": svg + "\n" for name, svg in drawings.items()}


def write_report(results: Json, folder: str | PathLike[str]) -> None:
    """Other files in the folder are left alone."""
    files = {**{name: write(results) for name, write in _WRITERS.items()}, **_figure_files(results)}
    for name, text in files.items():
        with atomic_text(Path(folder, name)) as file:
            file.write(text)
    write_results(results, Path(folder, "results.json"))
