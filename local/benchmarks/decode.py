"""Tree search against kaldi-decoder and k2 on a static HLG: the same acoustic scores, LM and weights, one thread.

    python local/benchmarks/decode.py exp/bench-decode exp/slovparl

The experiment must have run through stage 4. The static graph takes a few minutes and gigabytes. Where a search's
words differ from those of the widest tree search, the exact model says which of the two score better.
"""

from __future__ import annotations

import os

# Before NumPy and torch start their thread pools.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import statistics
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from support import decode_routes
from support.decode_routes import PEER_PRUNINGS, TREE_PRUNINGS, Task
from support.exact_scores import ExactScores
from support.measuring import Measurement, measure_function, print_results
from support.speed_curves import LARGE_VOCABULARY, VOCABULARY, Point, decoding_parser, point_row

from asrkit.acoustic.units.inventory import load_units
from asrkit.lm.store import load_model
from asrkit.search.settings import Weights

ROUTE_MINUTES = 15
Row = dict[str, Any]


def curve_rows(task: Task, weights: Weights, curves: dict[str, list[Point]]) -> list[Row]:
    test = task.sample("test", task.minutes)
    exact = ExactScores(load_units(task.model), load_model(task.lm()), weights, test.scores)
    widest = curves["tree"][len(TREE_PRUNINGS) - 1]
    rows = []
    for search, curve in curves.items():
        for point in curve:
            row = point_row(search, point, [] if search == "tree" else curves["tree"])
            better, worse = exact.compare(point.hypotheses, widest.hypotheses, test.references)
            rows.append(row | {"scores better": str(better), "scores worse": str(worse)})
    return rows


def route_rows(task: Task, weights: Weights, curves: dict[str, list[Point]]) -> list[Row]:
    """A peer gets its cheapest pruning that is as accurate as the tree's defaults, or else its most accurate."""

    def repeated(function: Callable[..., Any], *arguments: Any) -> list[Measurement]:
        return [measure_function(function, task, *arguments) for _ in range(task.repeats)]

    def row(search: str, routes: list[Measurement], builds: list[Measurement]) -> Row:
        seconds = statistics.median(route.output.seconds for route in routes)
        if builds:
            seconds += statistics.median(build.output for build in builds)
        peak_mb = max(each.peak_mb for each in routes + builds)
        return {"search": search, "WER %": f"{routes[0].output.wer:.2f}", "seconds": seconds, "peak MB": peak_mb}

    rows = []
    for search, lm in (("tree", task.lm()), (f"tree, {LARGE_VOCABULARY:,} words", task.lm(large=True))):
        rows.append(row(search, repeated(decode_routes.tree_route, lm / "lm.arpa", weights), builds=[]))
    peers = [search for search in curves if search in PEER_PRUNINGS]
    builds = repeated(decode_routes.build_static_graph) if peers else []
    tree_wer = curves["tree"][-1].wer
    for peer in peers:
        cheapest = min(curves[peer], key=lambda point: (max(point.wer, tree_wer), point.real_time_factor))
        pruning = PEER_PRUNINGS[peer][curves[peer].index(cheapest)]
        rows.append(row(f"{peer} ({pruning})", repeated(decode_routes.peer_route, peer, weights, pruning), builds))
        rows[-1]["tree is faster by"] = rows[-1]["seconds"] / rows[0]["seconds"]
    return rows


def main() -> None:
    parser = decoding_parser(__doc__)
    parser.add_argument("experiment", type=Path)
    parser.add_argument("--acoustic", help="the acoustic model's name (default: the first)")
    parser.add_argument("--minutes", type=float, default=30, help="of test speech")
    parser.add_argument("--from-arpa", action="store_true", help="also time the whole way from the ARPA file")
    arguments = parser.parse_args()
    models = sorted(path.parent.name for path in arguments.experiment.glob(f"scores/{arguments.acoustic or '*'}/test"))
    if not models:
        parser.error(f"{arguments.experiment} has no acoustic scores of a test set; run it through stage 4")
    arguments.work.mkdir(parents=True, exist_ok=True)
    task = Task(arguments.experiment, models[0], arguments.minutes, arguments.repeats, arguments.work)

    weights: Weights = measure_function(decode_routes.tuned_weights, task).output
    curves = {"tree": measure_function(decode_routes.tree_curve, task, weights).output}
    if not arguments.no_peers:
        if not task.graph_file.exists():
            measure_function(decode_routes.build_static_graph, task)
        for peer, prunings in PEER_PRUNINGS.items():
            curves[peer] = measure_function(decode_routes.peer_curve, task, peer, weights, prunings).output
    title = (
        f"HMM scores of {task.sample('test', task.minutes)}, a {VOCABULARY:,}-word trigram, "
        f"LM weight {weights.lm_weight:g}, insertion penalty {weights.insertion_penalty:g}"
    )
    print_results(title, curve_rows(task, weights, curves), arguments.json)
    if arguments.from_arpa:
        task = replace(task, minutes=min(task.minutes, ROUTE_MINUTES))
        title = f"From the ARPA file to the hypotheses of {task.sample('test', task.minutes)}"
        print(flush=True)
        print_results(title, route_rows(task, weights, curves), arguments.json)


if __name__ == "__main__":
    main()
