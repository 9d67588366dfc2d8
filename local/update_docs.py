"""Rewrites the generated parts of the docs.

    local/update_docs.py                    the config reference in docs/configuration.md
    local/update_docs.py SECTION EXP        a recipe's tables, from the experiment's results.json
    local/benchmarks/lm.py ... | local/update_docs.py SECTION -      a benchmark's tables

A part stands between `<!-- begin SECTION -->` and `<!-- end SECTION -->`, in whichever page has those marks.
"""

import argparse
import sys
from pathlib import Path

from asrkit.pipeline.config.reference import markdown_reference
from asrkit.report.results import read_results
from asrkit.report.writers.markdown import chosen_tables

ROOT = Path(__file__).resolve().parents[1]
PAGES = ("RESULTS.md", "local/RESULTS.md", "recipes/*/RESULTS.md", "docs/configuration.md")


def replace_section(section: str, text: str) -> None:
    begin = f"<!-- begin {section} -->"
    end = f"<!-- end {section} -->"
    for page in (page for pattern in PAGES for page in ROOT.glob(pattern)):
        before, _, rest = page.read_text(encoding="utf-8").partition(begin)
        _, found, after = rest.partition(end)
        if found:
            page.write_text(f"{before}{begin}\n{text.strip()}\n{end}{after}", encoding="utf-8")
            return
    sys.exit(f"No page has a section '{section}'")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("section", nargs="?")
    parser.add_argument("source", nargs="?", default="-")
    parser.add_argument("--tables", nargs="+", default=["wer"], metavar="KEY", help="such as wer cardinals strings")
    args = parser.parse_args()
    if args.section is None:
        replace_section("reference", markdown_reference())
    elif args.source == "-":
        replace_section(args.section, sys.stdin.read())
    else:
        results = read_results(Path(args.source) / "report" / "results.json")
        replace_section(args.section, chosen_tables(results, args.tables))


if __name__ == "__main__":
    main()
