"""The results as Markdown."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from asrkit.report.answers import answers
from asrkit.report.description import describe_set, warnings
from asrkit.report.overview import all_tables
from asrkit.report.results import Json, all_sets
from asrkit.report.table import SYNTHETIC_NOTE, Marked, Table, printable, provenance_table

# An underscore inside a word, and a bracket that starts a number, mean nothing in Markdown.
_MARKUP = re.compile(r"[\\`*|~$#]|(?<![^\W_])_|_(?![^\W_])|\[(?![+−\d])|(?<=\])\(|:(?=//)")


def _escape(text: str) -> str:
    text = _MARKUP.sub(r"\\\g<0>", printable(text))
    return re.sub(r"<(?!0\.\d+$)", "&lt;", text.replace("&", "&amp;")).replace(">", "&gt;")


def _paragraph(text: str) -> str:
    """A system's name comes first, and must not start a list or an indented block."""
    return re.sub(r"^(\d*)([-+.)])", r"\1\\\2", _escape(text).lstrip())


def _cell(cell: str) -> str:
    return f"**{_escape(cell)}**" if isinstance(cell, Marked) else _escape(cell)


def _table(table: Table) -> str:
    rule = ["---" if column < table.text_columns else "---:" for column in range(len(table.headings))]
    body = (map(_cell, row) for row in table.rows)
    lines = "\n".join(f"| {' | '.join(row)} |" for row in (map(_escape, table.flat_headings), rule, *body))
    return "\n\n".join(filter(None, [f"**{_escape(table.title)}**", lines, _escape(table.note)]))


def _sets(results: Json) -> str:
    significance = results["significance"]
    blocks = []
    for test_set in all_sets(results):
        blocks.append(f"## Set {_escape(test_set['set'])}")
        if test_set["synthetic"]:
            blocks.append(f"> **{SYNTHETIC_NOTE}**")
        blocks += [_paragraph(answer.text) for answer in answers(test_set, significance)]
        blocks.append(_paragraph(" ".join([describe_set(test_set), *warnings(test_set, results)])))
        blocks += map(_table, all_tables(test_set, significance))
    return "\n\n".join(blocks) + "\n"


def chosen_tables(results: Json, keys: Sequence[str]) -> str:
    """Nothing but the tables whose keys start with one of these, each with its set in the title."""
    blocks = []
    for test_set in all_sets(results):
        where = f"{test_set['set']}, synthetic speech" if test_set["synthetic"] else test_set["set"]
        for table in all_tables(test_set, results["significance"]):
            if table.key.startswith(tuple(keys)):
                blocks.append(_table(replace(table, title=f"{table.title} ({where})", note="")))
    return "\n\n".join(blocks)


def markdown_report(results: Json) -> str:
    provenance = _table(provenance_table(results))
    return f"# {_escape(results['title'])}\n\n{_sets(results)}\n## Provenance\n\n{provenance}\n"
