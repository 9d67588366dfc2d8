"""Runs `bnsi` at its full size through the one-node Slurm, on made-up speech and text, and measures each stage.

    export SLURM_CONF=$(local/cluster/start_slurm.sh)
    python local/benchmarks/rehearsal.py FOLDER [--scale 0.01]
    local/cluster/stop_slurm.sh

It shows scale, not accuracy. At full size FOLDER needs about 25 GB, and TMPDIR 16 GB more.
Run it again to go on after an interruption.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from support.measuring import argument_parser, print_results
from support.rehearsal_data import write_speech, write_text

from asrkit.pipeline.config.loading import load_recipe
from asrkit.pipeline.engine.experiment import Experiment
from asrkit.pipeline.run import planned_steps

TEXT_WORDS = 600_000_000
TRAINING_HOURS = 30
# Everything else, the jobs' memory and time above all, is as `bnsi` has it.
RECIPE = """
title: A rehearsal on synthetic speech and text
include: bnsi
corpus: {source: corpus}
text: text.txt
features: {preset: mfcc, speeds: [1.0]}
adaptation: {epochs: 0}
acoustic: {replace: true, units: {kind: graphemes, context: true}, network: tdnn, training: {epochs: 1}}
systems:
  replace: true
  baseline-3gram: {order: 3}
  END-12-3gram-alpha0: {order: 3, scheme: END-12, alpha: 0}
rescoring: {replace: true}
"""
# The driver is killed once, while the job for this step is in the queue.
KILLED_DURING = "lm/counts"
SAMPLING_SECONDS = 2
GB = 1e9


class Sampler:
    """What only shows while a job runs: its memory without mapped files, and its nameless scratch files."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.peaks: dict[str, dict[str, int]] = json.loads(path.read_text()) if path.exists() else {}

    def sample(self) -> None:
        listing = subprocess.run(["scontrol", "listpids"], capture_output=True, text=True).stdout
        processes = defaultdict(list)
        for line in listing.splitlines()[1:]:
            process, job, *_ = line.split()
            processes[job].append(Path("/proc", process))
        for job, folders in processes.items():
            peaks = self.peaks.setdefault(job, {"private": 0, "scratch": 0})
            with suppress(OSError, ValueError):  # a process has ended meanwhile
                peaks["private"] = max(peaks["private"], sum(map(_private_bytes, folders)))
                peaks["scratch"] = max(peaks["scratch"], sum(map(_nameless_bytes, folders)))
        self._path.write_text(json.dumps(self.peaks))


def _private_bytes(process: Path) -> int:
    status = (process / "status").read_text().split()
    return int(status[status.index("RssAnon:") + 1]) * 1024


def _nameless_bytes(process: Path) -> int:
    files = [link.stat() for link in (process / "fd").iterdir()]
    return sum({file.st_ino: file.st_size for file in files if file.st_nlink == 0}.values())


def drive(recipe: Path, experiment: Experiment, sampler: Sampler, *, kill: bool) -> None:
    command = [sys.executable, "-m", "asrkit", "run", recipe, "--exp", experiment.root, "--cluster", "slurm"]
    driver = subprocess.Popen([*command, "--jobs", "1"], env={**os.environ, "OMP_WAIT_POLICY": "passive"})
    while driver.poll() is None:
        if kill and experiment.sent_job(KILLED_DURING).exists():
            print(f"Killing the driver, process {driver.pid}, with SIGKILL", file=sys.stderr)
            driver.kill()
            driver.wait()
            return
        sampler.sample()
        time.sleep(SAMPLING_SECONDS)
    if driver.returncode:
        sys.exit(f"The driver ended with status {driver.returncode}.")


def _size(path: Path) -> int:
    return sum(file.stat().st_size for file in [path, *path.rglob("*")] if file.is_file())


def measurements(recipe_file: Path, experiment: Experiment, sampler: Sampler) -> list[dict[str, object]]:
    """A row for the finished jobs of each class of step. Times and disk are sums, and memory is the largest."""
    recipe = load_recipe(recipe_file)
    groups = defaultdict(list)
    for step in planned_steps(recipe, experiment):
        if experiment.job_usage(step.name).exists():
            groups[step.stage, type(step).__name__].append(step)
    rows = []
    for (stage, name), steps in groups.items():
        usages = [json.loads(experiment.job_usage(step.name).read_text()) for step in steps]
        sampled = [sampler.peaks[usage["job"]] for usage in usages if usage["job"] in sampler.peaks]
        row = {
            "Stage": stage,
            "Step": name,
            "Jobs": len(steps),
            "Wall s": round(sum(usage["seconds"] for usage in usages)),
            "CPU s": round(sum(usage["cpu_seconds"] for usage in usages)),
            "Asked GiB": recipe.slurm.request(steps[0]).memory_gb,
            "Peak GiB": round(max(usage["peak_mb"] for usage in usages) / 1024, 2),
            "Private GiB": round(max((peaks["private"] for peaks in sampled), default=0) / 2**30, 2),
            "Scratch GB": round(max((peaks["scratch"] for peaks in sampled), default=0) / GB, 2),
            "Output GB": round(sum(_size(experiment.root / step.name) for step in steps) / GB, 2),
        }
        rows.append(row)
    return rows


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scale", type=float, default=1.0, help="share of the full size")
    parser.add_argument("--table-only", action="store_true", help="only print what has been measured so far")
    args = parser.parse_args()
    folder = args.folder.resolve()
    recipe = folder / "rehearsal.yaml"
    experiment = Experiment(folder / "exp")
    sampler = Sampler(folder / "samples.json")
    if not args.table_only:
        if not (folder / "text.txt").exists():
            write_text(folder / "text.txt", round(args.scale * TEXT_WORDS))
        if not (folder / "corpus").exists():
            write_speech(folder / "corpus", args.scale * TRAINING_HOURS, jobs=1)
        recipe.write_text(RECIPE)
        drive(recipe, experiment, sampler, kill=True)
        drive(recipe, experiment, sampler, kill=False)
        time.sleep(SAMPLING_SECONDS)  # the last job notes its usage after its step is done
    print_results("Rehearsal", measurements(recipe, experiment, sampler), args.json)


if __name__ == "__main__":
    main()
