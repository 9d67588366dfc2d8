"""The results as a LaTeX document whose tables can be pasted into a paper."""

from __future__ import annotations

import re
from collections.abc import Sequence

from asrkit.report.answers import answers
from asrkit.report.description import describe_set, warnings
from asrkit.report.overview import all_tables
from asrkit.report.results import Json, all_sets
from asrkit.report.table import SYNTHETIC_NOTE, Marked, Table, printable, provenance_table

_ESCAPES = str.maketrans(
    {
        **{sign: "\\" + sign for sign in "#$%&_{}"},
        # Braces keep these from being read as an argument of the \\ that ends the row before.
        **{sign: "{" + sign + "}" for sign in "[]*"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
        "`": r"\textasciigrave{}",
        "−": "$-$",
        "–": r"\textendash{}",
        "Δ": r"$\Delta$",
        "α": r"$\alpha$",
        "→": r"$\rightarrow$",
        "∅": r"$\emptyset$",
        "\ufffd": "?",
    }
)
_ROWS_AT_FULL_SIZE = 45
_PREAMBLE = r"""% The tables need the packages booktabs and graphicx. Names outside the Latin alphabet need LuaLaTeX.
\documentclass[a4paper]{article}
\usepackage{iftex}
\ifPDFTeX\usepackage[T1]{fontenc}\usepackage{lmodern}\else\usepackage{fontspec}\fi
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,graphicx}
\setlength{\parindent}{0pt}
\begin{document}"""


def _escape(text: str) -> str:
    return re.sub("-(?=-)", "-{}", printable(text).translate(_ESCAPES))


def _group_lines(table: Table) -> list[str]:
    cells = []
    rules = []
    column = 1
    for name, width in table.groups:
        cells.append(rf"\multicolumn{{{width}}}{{c}}{{{_escape(name)}}}")
        if name:
            rules.append(rf"\cmidrule(lr){{{column}-{column + width - 1}}}")
        column += width
    return [" & ".join(cells) + r" \\", "".join(rules)] if cells else []


def latex_table(table: Table, test_set: Json) -> str:
    def row(cells: Sequence[str]) -> str:
        shown = (rf"{{\boldmath\textbf{{{_escape(c)}}}}}" if isinstance(c, Marked) else _escape(c) for c in cells)
        return " & ".join(shown) + r" \\"

    where = f"{test_set['set']}, synthetic speech" if test_set["synthetic"] else test_set["set"]
    label = re.sub(r"[^A-Za-z0-9]+", "-", f"{test_set['set']}-{table.key}")
    columns = "l" * table.text_columns + "r" * (len(table.headings) - table.text_columns)
    lines = [
        r"\begin{table}[htbp]",
        r"\centering" + (r"\scriptsize" if len(table.rows) > _ROWS_AT_FULL_SIZE else ""),
        rf"\caption{{{_escape(f'{table.title} ({where}). {table.note}'.strip())}}}",
        rf"\label{{tab:{label}}}",
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{{columns}}}",
        r"\toprule",
        *_group_lines(table),
        row(table.labels),
        r"\midrule",
        *map(row, table.rows),
        r"\bottomrule",
        r"\end{tabular}}",
        r"\end{table}",
    ]
    return "\n".join(lines)


def latex_report(results: Json) -> str:
    blocks = [_PREAMBLE, rf"{{\LARGE {_escape(results['title'])}\par}}"]
    for test_set in all_sets(results):
        blocks.append(rf"\section*{{Set {_escape(test_set['set'])}}}")
        if test_set["synthetic"]:
            blocks.append(rf"\textbf{{{SYNTHETIC_NOTE}}}")
        blocks += [_escape(answer.text) for answer in answers(test_set, results["significance"])]
        blocks.append(_escape(" ".join([describe_set(test_set), *warnings(test_set, results)])))
        blocks += [latex_table(table, test_set) for table in all_tables(test_set, results["significance"])]
        blocks.append(r"\clearpage")
    provenance = provenance_table(results)
    items = (rf"{_escape(key)}: \texttt{{{_escape(value)}}}\par" for key, value in provenance.rows)
    blocks += [rf"\section*{{{provenance.title}}}", "\n".join([r"\footnotesize\raggedright", *items])]
    return "\n\n".join([*blocks, r"\end{document}"]) + "\n"
