"""A recipe's time alone, and beside processes that keep the cores busy. The target is a ratio of at most 3.

Run the recipe once beforehand, or the first timing includes the compiling of the inner loops.
"""

from __future__ import annotations

import subprocess
import sys
import tempfile

from support.measuring import Measurement, argument_parser, measure_command, print_results


def run_recipe(arguments: list[str], busy: int) -> Measurement:
    others = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(busy)]
    try:
        with tempfile.TemporaryDirectory() as folder:
            return measure_command([sys.executable, "-m", "asrkit", "run", *arguments, "--exp", folder])
    finally:
        for process in others:
            process.kill()
            process.wait()


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--busy", type=int, default=2, help="how many busy processes (default: %(default)s)")
    parser.add_argument("arguments", nargs="*", default=["demo"], help="of `asrkit run`, after -- (default: demo)")
    args = parser.parse_args()
    runs = {busy: run_recipe(args.arguments, busy) for busy in (0, args.busy)}
    rows = [
        {
            "Busy processes": busy,
            "Seconds": run.wall_seconds,
            "CPU seconds": run.cpu_seconds,
            "Ratio": run.wall_seconds / runs[0].wall_seconds,
        }
        for busy, run in runs.items()
    ]
    print_results("A busy machine", rows, args.json)


if __name__ == "__main__":
    main()
