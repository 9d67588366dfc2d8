"""The searches of HMM scores that decode.py measures, each in a process of its own."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from asrkit.acoustic.units.inventory import load_units
from asrkit.base.storage import atomic_path
from asrkit.lm.automaton import LanguageModel
from asrkit.lm.store import load_model
from asrkit.search.decoder import Decoder
from asrkit.search.lexicon import Pronunciations
from asrkit.search.settings import SearchSettings, Weights
from asrkit.search.tuning import tune
from support.speed_curves import Decode, Point, Sample, Scores, measure_point, tree_decode, trigram


class Pruning(NamedTuple):
    beam: float
    max_active: int

    def __str__(self) -> str:
        return f"{self.beam:g}, {self.max_active}"


# Each list ends with its widest.
TREE_PRUNINGS = [
    Pruning(7, 100),
    Pruning(10, 200),
    Pruning(12, 300),
    Pruning(13, 600),
    Pruning(14, 1200),
    Pruning(14, 2400),
    Pruning(19, 6000),
]
PEER_PRUNINGS = {
    "kaldi-decoder": [Pruning(8, 500), Pruning(10, 1000), Pruning(12, 2000), Pruning(14, 4000), Pruning(17, 7000)],
    "k2": [Pruning(10, 500), Pruning(13, 1500), Pruning(16, 4000)],
}
K2_BATCH = 8
DEV_MINUTES = 30

# A peer whose graph is ready.
Peer = Callable[[Pruning, Scores], dict[str, list[str]]]


@dataclass(frozen=True)
class Task:
    experiment: Path
    acoustic: str
    minutes: float
    repeats: int
    work: Path

    @property
    def model(self) -> Path:
        return self.experiment / "acoustic" / self.acoustic

    @property
    def graph_file(self) -> Path:
        return self.work / "hlg.npz"

    def lm(self, *, large: bool = False) -> Path:
        return trigram(self.experiment, self.acoustic, self.work, large=large)

    def sample(self, set_name: str, minutes: float) -> Sample:
        scores = self.experiment / "scores" / self.acoustic / set_name
        return Sample.draw(scores, self.experiment / "data" / set_name / "text", minutes)

    def decoder(self, lm_path: Path, settings: SearchSettings) -> Decoder:
        units = load_units(self.model)
        lm = load_model(lm_path)
        lexicon, _ = units.lexicon(lm.words)
        return Decoder(units.outputs, lexicon, lm, settings)


def tuned_weights(task: Task) -> Weights:
    stored = task.work / "hmm-weights.json"
    if not stored.exists():
        dev = task.sample("dev", DEV_MINUTES)
        weights = tune(task.decoder(task.lm(), SearchSettings()), dev.scores, dev.references).weights
        stored.write_text(weights.model_dump_json())
    return Weights.model_validate_json(stored.read_text())


def tree_curve(task: Task, weights: Weights) -> list[Point]:
    """The best path at each pruning, and last the default settings, which give lattices and confidences too."""
    test = task.sample("test", task.minutes)

    def new_decoder(settings: SearchSettings) -> Decode:
        return tree_decode(task.decoder(task.lm(), settings), weights, test)

    named = {str(pruning): SearchSettings(lattice_beam=0, **pruning._asdict()) for pruning in TREE_PRUNINGS}
    named["defaults, with lattices"] = SearchSettings()
    return [measure_point(name, partial(new_decoder, settings), test, task.repeats) for name, settings in named.items()]


def peer_curve(task: Task, name: str, weights: Weights, prunings: Sequence[Pruning]) -> list[Point]:
    test = task.sample("test", task.minutes)
    peer = _PEERS[name](_stored_graph(task), load_model(task.lm()), weights)

    def new_decoder(pruning: Pruning) -> Decode:
        return partial(peer, pruning)

    return [measure_point(pruning, partial(new_decoder, pruning), test, task.repeats) for pruning in prunings]


class Route(NamedTuple):
    """The way, or the last part of it, from an ARPA file to hypotheses."""

    seconds: float
    wer: float


def tree_route(task: Task, arpa: Path, weights: Weights) -> Route:
    test = task.sample("test", task.minutes)
    start = time.process_time()
    hypotheses = tree_decode(task.decoder(arpa, SearchSettings()), weights, test)(test.scores)
    return Route(time.process_time() - start, test.wer(hypotheses))


def peer_route(task: Task, name: str, weights: Weights, pruning: Pruning) -> Route:
    """From the graph that `build_static_graph` left."""
    test = task.sample("test", task.minutes)
    lm = load_model(task.lm())
    start = time.process_time()
    hypotheses = _PEERS[name](_stored_graph(task), lm, weights)(pruning, test.scores)
    return Route(time.process_time() - start, test.wer(hypotheses))


def build_static_graph(task: Task) -> float:
    """Stores the HLG that both peers start from, and gives the seconds that it took from the ARPA file."""
    from asrkit.search.graph.search import build_graph

    arpa = task.lm() / "lm.arpa"
    start = time.process_time()
    units = load_units(task.model)
    lm = load_model(arpa)
    lexicon, _ = units.lexicon(lm.words)
    pronunciations = Pronunciations.of(lm.words, lexicon, units.outputs.unit_count)
    graph = build_graph(units.outputs, pronunciations, lm, limit_gb=None)
    seconds = time.process_time() - start
    with atomic_path(task.graph_file) as partial_file:
        np.savez(partial_file, states=graph.states, arcs=graph.arcs)
    return seconds


def _stored_graph(task: Task) -> Any:
    from asrkit.search.graph.hlg import DecodingGraph

    with np.load(task.graph_file) as stored:
        return DecodingGraph(int(stored["states"]), stored["arcs"])


def _kaldi_decoder(graph: Any, lm: LanguageModel, weights: Weights) -> Peer:
    """Back-off arcs are epsilons, as in Kaldi."""
    import kaldi_decoder
    import kaldifst

    from asrkit.search.graph.hlg import FINAL_OUTPUT, arc_scores
    from asrkit.search.graph.openfst import Transducer, to_kaldifst

    costs = -arc_scores(graph.arcs, lm, weights)
    is_final = graph.arcs["output"] == FINAL_OUTPUT
    final_cost = np.full(graph.states, np.inf)
    arcs = graph.arcs[~is_final]
    final_cost[graph.arcs["source"][is_final]] = costs[is_final]
    hlg = Transducer.from_arcs(
        start=0,
        final_cost=final_cost,
        source=arcs["source"],
        target=arcs["target"],
        # Label 0 is epsilon, so outputs and words count from 1.
        input=np.maximum(arcs["output"] + 1, 0),
        output=np.maximum(arcs["word"] + 1, 0),
        cost=costs[~is_final],
    )
    fst = to_kaldifst(hlg)
    del graph, arcs, hlg  # or they would count in the peer's peak memory
    kaldifst.minimize_encoded(fst)
    fst = kaldifst.StdConstFst(fst)

    def decode(pruning: Pruning, scores: Scores) -> dict[str, list[str]]:
        beam = pruning.beam * max(1, weights.lm_weight)
        options = kaldi_decoder.FasterDecoderOptions(beam=beam, max_active=pruning.max_active)
        decoder = kaldi_decoder.FasterDecoder(fst, options)
        hypotheses = {}
        for segment, matrix in scores.items():
            decoder.decode(kaldi_decoder.DecodableCtc(matrix))
            _, best_path = decoder.get_best_path()
            _, _, words, _ = kaldifst.get_linear_symbol_sequence(best_path)
            hypotheses[segment] = [lm.words[word - 1] for word in words]
        return hypotheses

    return decode


def _k2(graph: Any, lm: LanguageModel, weights: Weights) -> Peer:
    """Plain k2: pruned intersection and the shortest path, without the word lattices that asrkit adds."""
    import k2
    import torch

    from asrkit.search.graph.search import GraphSearch, dense_scores

    search = GraphSearch(graph, lm, "cpu")
    fsa = search.fsa(weights)

    def decode(pruning: Pruning, scores: Scores) -> dict[str, list[str]]:
        segments = sorted(scores, key=lambda segment: -len(scores[segment]))
        hypotheses = {}
        for first in range(0, len(segments), K2_BATCH):
            batch = segments[first : first + K2_BATCH]
            dense = dense_scores([scores[segment] for segment in batch], torch.device("cpu"))
            lattices = k2.intersect_dense_pruned(
                fsa,
                dense,
                search_beam=pruning.beam * max(1, weights.lm_weight),
                output_beam=1.0,
                min_active_states=30,
                max_active_states=pruning.max_active,
            )
            paths = k2.shortest_path(lattices, use_double_scores=False)
            for number, segment in enumerate(batch):
                words = search.arcs["word"][paths[number].graph_arc.numpy()]
                hypotheses[segment] = [lm.words[word] for word in words[words >= 0]]
        return hypotheses

    return decode


_PEERS = {"kaldi-decoder": _kaldi_decoder, "k2": _k2}
