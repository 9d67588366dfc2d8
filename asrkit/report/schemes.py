"""Class schemes against alpha and order, as Donaj and Kačič (2014) lay out their Tables 3 and 4."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from asrkit.report.estimates import conditions, deciding_test, estimate, mean_wer
from asrkit.report.results import Json
from asrkit.report.table import BLANK, Headings, Table, fact, mark, p_value, percent

_ORDERS = {1: "Unigram", 2: "Bigram", 3: "Trigram"}
_NOTE = "Marked: differs from its baseline after Holm's correction."


class _Column(NamedTuple):
    alpha: float
    order: int


_Grid = dict[str, dict[_Column, Json]]  # by scheme


def order_name(order: Any) -> str:
    return _ORDERS.get(order, f"{order}-gram") if isinstance(order, int) else fact(order)


def _grids(test_set: Json) -> dict[tuple[str, ...], _Grid]:
    """A grid for each set of conditions. A cell's first system fills it."""
    grids: dict[tuple[str, ...], _Grid] = defaultdict(lambda: defaultdict(dict))
    for system in test_set["systems"][1:]:
        facts = system["facts"]
        scheme = facts.get("scheme")
        has_scheme = isinstance(scheme, str) and scheme.lower() != "baseline"
        if has_scheme and facts.get("alpha") in (0, 1) and isinstance(facts.get("order"), int):
            grids[conditions(system)][scheme].setdefault(_Column(facts["alpha"], facts["order"]), system)
    return {condition: grid for condition, grid in grids.items() if len(grid) > 1}


def _rows(grid: _Grid, columns: list[_Column], text: Callable[[Json], str], significance: Json) -> list[list[str]]:
    def cell(system: Json | None) -> str:
        return BLANK if system is None else mark(text(system), estimate(system, significance).verdict)

    return [[scheme, *(cell(row.get(column)) for column in columns)] for scheme, row in grid.items()]


def _wer(system: Json) -> str:
    return percent(mean_wer(system))


def _uncorrected_p(system: Json) -> str:
    return p_value(deciding_test(system)["p_value"])


def scheme_tables(test_set: Json, significance: Json) -> Iterator[Table]:
    by_name = {system["name"]: system for system in test_set["systems"]}
    for condition, grid in _grids(test_set).items():
        baselines: dict[_Column, Json] = {}
        for row in grid.values():
            for column, system in row.items():
                baselines.setdefault(column, by_name[system["baseline"]])
        columns = sorted(baselines)
        headings: Headings = ["Scheme", *((f"α = {alpha:g}", order_name(order)) for alpha, order in columns)]
        title = ", ".join(["by class scheme", *condition])
        suffix = re.sub(r"\W+", "-", " ".join(["", *condition]))
        baseline_row = ["Baseline", *(_wer(baselines[column]) for column in columns)]
        wer_rows = [baseline_row, *_rows(grid, columns, _wer, significance)]
        yield Table(f"scheme-wer{suffix}", f"WER % {title}", headings, wer_rows, _NOTE)
        p_rows = _rows(grid, columns, _uncorrected_p, significance)
        yield Table(f"scheme-p{suffix}", f"Uncorrected p {title}", headings, p_rows, _NOTE)
