"""Makes the data sets of RESULTS.md from clones of their public repositories.

It downloads nothing: where a clone is missing, it prints the git commands that fetch it.
"""

from __future__ import annotations

import argparse
import logging
import sys
from collections.abc import Sequence
from pathlib import Path

from public_data import DATA_SETS

from asrkit.base.errors import UserError
from asrkit.corpora.public import data_sets
from asrkit.corpora.public.git import clone_commands

_log = logging.getLogger(__name__)


def make(names: Sequence[str], sources: Path, data: Path) -> None:
    wanted = data_sets.unmade(names, data, DATA_SETS)
    for name in dict.fromkeys(names):
        if name not in wanted:
            _log.info("%s is already there. Delete it to make it again.", data / name)
    if missing := data_sets.missing_clones(wanted, sources):
        commands = "\n".join(command for name in missing for command in clone_commands(name, sources))
        raise UserError("repositories are missing", f"Fetch them, and run this again:\n\n{commands}\n")
    data_sets.make(wanted, sources, data)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Example: python local/data/make_data.py hsb hsb-text")
    parser.add_argument("names", nargs="+", choices=DATA_SETS, metavar="NAME", help=", ".join(DATA_SETS))
    parser.add_argument("--sources", type=Path, default="data/sources", help="holds the clones (%(default)s)")
    parser.add_argument("--out", type=Path, default="data", help="gets a folder for each NAME (%(default)s)")
    args = parser.parse_args(argv)
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    try:
        make(args.names, args.sources, args.out)
    except (UserError, OSError) as error:
        print(f"make_data.py: error: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
