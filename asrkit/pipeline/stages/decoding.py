"""Stage 4: each acoustic model scores each set once; then every system is tuned on dev and decodes the test sets."""

from __future__ import annotations

import logging
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from asrkit.acoustic.settings import AdaptationSettings
from asrkit.base.machine import MemoryMeter
from asrkit.formats.kaldi_text import read_kaldi_text, write_kaldi_text
from asrkit.pipeline.engine.experiment import Experiment
from asrkit.pipeline.engine.step import Cores, Step, added, option
from asrkit.pipeline.plan import Plan, Run
from asrkit.pipeline.stages.acoustic import grammar_files, model_name
from asrkit.pipeline.stages.features import feature_folders
from asrkit.pipeline.stages.language_models import model_names
from asrkit.pipeline.stages.rescoring import rescored_sets
from asrkit.pipeline.stages.texts import plain_transcripts
from asrkit.recognition.decoded_system import DecodedSystem, DecodingCost, DevResult, ModelFolders
from asrkit.search.settings import TuningSettings, Weights

if TYPE_CHECKING:
    from asrkit.search.decoder import Decoder

_log = logging.getLogger(__name__)


def control_name(run: Run, system: str) -> str:
    return run.own(f"controls/at-baseline-weights/{system}")


def controlled_sets(plan: Plan, system: str) -> list[str]:
    """The test sets that a system decodes with its baseline's weights too."""
    if not (plan.recipe.tuning.at_baseline_weights and plan.recipe.tuning.rounds):
        return []
    return [name for name in plan.test_sets(system) if plan.baseline(system, name)]


def _own(run: Run, name: str, unadapted: bool) -> str:
    """Self-training learns from a first decode, which lies in a folder of its own with the scores that it searched."""
    return run.own(f"unadapted/{name}" if unadapted else name)


def _scores_name(plan: Plan, run: Run, system: str, set_name: str, unadapted: bool = False) -> str:
    return _own(plan.training_run(run), f"scores/{plan.recipe.systems[system].acoustic}/{set_name}", unadapted)


def steps(plan: Plan) -> Iterator[Step]:
    for run in plan.runs:
        if plan.recipe.ctc is None:
            yield from _scoring_steps(plan, run)
        for system in plan.systems:
            yield _decoding_step(plan, run, system)
        for system in plan.systems:
            if controlled_sets(plan, system):
                yield _control_step(plan, run, system)


def _scoring_steps(plan: Plan, run: Run) -> list[Step]:
    """The first system that decodes a set with a model is the one whose words the model is self-trained on."""
    by_name: dict[str, Step] = {}
    for system in plan.systems:
        unscored = [name for name in plan.decoded_sets(system) if _scores_name(plan, run, system, name) not in by_name]
        new_steps = []
        if unscored and plan.recipe.adaptation.epochs:
            new_steps += [_scoring_step(plan, run, system, name, unadapted=True) for name in plan.decoded_sets(system)]
            new_steps.append(_decoding_step(plan, run, system, unadapted=True))
        new_steps += [_scoring_step(plan, run, system, name) for name in unscored]
        by_name.update({step.name: step for step in new_steps})
    return list(by_name.values())


def _scoring_step(plan: Plan, run: Run, system: str, set_name: str, unadapted: bool = False) -> Step:
    adaptation = plan.recipe.adaptation
    first_decode = None
    if unadapted or not adaptation.epochs:
        adaptation = AdaptationSettings(warps=adaptation.warps)
    else:
        first_decode = plan.root / _own(run, f"decode/{system}/{set_name}.hyp", unadapted=True)
    return ComputeScores(
        name=_scores_name(plan, run, system, set_name, unadapted),
        cores="all",
        device=plan.recipe.device,
        model=plan.root / model_name(run, plan.recipe.systems[system].acoustic),
        features=feature_folders(plan, set_name),
        adaptation=adaptation,
        first_decode=first_decode,
    )


def _untuned(plan: Plan, run: Run, name: str) -> DecodedSystem:
    recipe = plan.recipe
    system = recipe.systems[name]
    grammar_files(system.grammar, recipe.encoding)  # refuses a wrong grammar before any work
    method = "tree" if recipe.search.method == "auto" else recipe.search.method
    return DecodedSystem(
        acoustic=model_name(plan.training_run(run), system.acoustic),
        lm=model_names(plan).get(name),
        grammar=system.grammar,
        membership=system.membership,
        search=recipe.search.model_copy(update={"method": method}),
        encoding=recipe.encoding,
    )


def _cores(system: DecodedSystem) -> Cores:
    # k2's graphs are too large to hold several at once.
    return "some" if system.search.method == "tree" else "all"


def _device(plan: Plan, system: DecodedSystem) -> str:
    return "cpu" if system.search.method == "tree" else plan.recipe.device


def _decoding_step(plan: Plan, run: Run, name: str, unadapted: bool = False) -> Step:
    recipe = plan.recipe
    alpha = recipe.systems[name].alpha
    system = _untuned(plan, run, name)
    rescored = [] if unadapted else rescored_sets(plan, name)
    listed = {*rescored, *map(plan.dev_set, rescored)}

    def scored(set_name: str) -> ScoredSet:
        scores = plan.root / _scores_name(plan, run, name, set_name, unadapted)
        return ScoredSet(set_name, scores, recipe.rescoring.nbest if set_name in listed else 0)

    tests = plan.test_sets(name)
    groups = [
        TuningGroup(
            dev=scored(dev),
            reference=plan.reference(dev),
            sentences=plain_transcripts(plan, dev),
            tests=[scored(test) for test in tests if plan.dev_set(test) == dev],
        )
        for dev in dict.fromkeys(map(plan.dev_set, tests))
    ]
    return Decode(
        name=_own(run, f"decode/{name}", unadapted),
        cores=_cores(system),
        device=_device(plan, system),
        system=system,
        models=system.folders(plan.root),
        groups=groups,
        start=recipe.weights.model_copy(update={"alpha": 1.0 if alpha == "tuned" else alpha}),
        tune_alpha=alpha == "tuned",
        tuning=recipe.tuning.narrowed_to(TuningSettings),
        lattices=recipe.write_lattices and not unadapted,
        experiment=Experiment(plan.root),
    )


def _control_step(plan: Plan, run: Run, name: str) -> Step:
    system = _untuned(plan, run, name)
    sets = [
        ControlledSet(
            name=test,
            dev=plan.dev_set(test),
            scores=plan.root / _scores_name(plan, run, name, test),
            baseline=plan.root / run.own(f"decode/{plan.baseline(name, test)}/system.json"),
        )
        for test in controlled_sets(plan, name)
    ]
    return DecodeAtBaselineWeights(
        name=control_name(run, name),
        cores=_cores(system),
        device=_device(plan, system),
        system=plan.root / run.own(f"decode/{name}/system.json"),
        models=system.folders(plan.root),
        sets=sets,
    )


@dataclass(frozen=True, kw_only=True)
class ComputeScores(Step):
    stage = 4
    kind = "forward"

    model: Path
    features: list[Path]
    adaptation: AdaptationSettings = added(AdaptationSettings())
    first_decode: Path | None = added(None)  # the words to self-train on

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.acoustic.set_scores import compute_scores

        compute_scores(
            self.model,
            self.features,
            output,
            device=self.device,
            threads=jobs,
            adaptation=self.adaptation,
            first_decode=None if self.first_decode is None else read_kaldi_text(self.first_decode),
        )


@dataclass(frozen=True)
class ScoredSet:
    name: str
    scores: Path
    nbest: int  # 0 if no second pass needs its lists


@dataclass(frozen=True)
class TuningGroup:
    """A dev set, and the test sets that are decoded with its weights."""

    dev: ScoredSet
    reference: Path
    sentences: Path  # the reference without ids
    tests: list[ScoredSet]


@dataclass(frozen=True, kw_only=True)
class Decode(Step):
    stage = 4
    kind = "decode"
    version = 4

    system: DecodedSystem
    models: ModelFolders
    groups: list[TuningGroup]
    start: Weights
    tune_alpha: bool
    tuning: TuningSettings
    lattices: bool
    experiment: Experiment = option()

    def indirect_inputs(self) -> list[Path]:
        return grammar_files(self.system.grammar, self.system.encoding)

    def run(self, output: Path, jobs: int) -> None:
        # Loaded before the meter starts, so that the first system in a process is not charged for it.
        import asrkit.search.tuning  # noqa: F401

        output.mkdir()
        memory = MemoryMeter()
        decoder = self.system.decoder(self.models, self.device)
        tuned = {}
        real_time_factors = {}
        for group in self.groups:
            tuned[group.dev.name] = result = self._tune(decoder, group, output, jobs)
            for test in group.tests:
                real_time_factors[test.name] = self._decode(
                    decoder, test, result.weights, result.retunings, output, jobs
                )
        DecodingCost(real_time_factors=real_time_factors, memory_mb=memory.peak_growth_mb()).write(output)
        known = self.experiment.digests(filter(None, [self.system.acoustic, self.system.lm]))
        self.system.model_copy(update={"tuned": tuned}).write(output, self.models, known)

    def _tune(self, decoder: Decoder, group: TuningGroup, output: Path, jobs: int) -> DevResult:
        """Also writes the dev set's own results."""
        from asrkit.search.results import write_results
        from asrkit.search.scores import ScoreStore
        from asrkit.search.tuning import tune
        from asrkit.search.tuning.bootstrap import RETUNINGS

        started = time.monotonic()
        best = tune(
            decoder,
            ScoreStore(group.dev.scores),
            read_kaldi_text(group.reference),
            self.start,
            self.tuning,
            tune_alpha=self.tune_alpha,
            retunings=RETUNINGS,
            jobs=jobs,
        )
        seconds = time.monotonic() - started
        _log.debug("%s: tuned in %.1f s to WER %.4f with %s", group.dev.name, seconds, best.wer, best.weights)
        if group.dev.nbest:
            self._decode(decoder, group.dev, best.weights, (), output, jobs)
        else:
            write_results(best.hypotheses.items(), output, group.dev.name, lattices=self.lattices)
        perplexity = self._perplexity(group.sentences, best.weights.alpha)
        return DevResult(
            weights=best.weights,
            wer=best.wer,
            perplexity=perplexity,
            wer_by_alpha=best.alpha_curve,
            retunings=best.retunings,
        )

    def _decode(
        self,
        decoder: Decoder,
        scored: ScoredSet,
        weights: Weights,
        retunings: Sequence[Weights],
        output: Path,
        jobs: int,
    ) -> float | None:
        """Returns the real-time factor. On a CPU it counts the processor's time, which other work leaves alone."""
        from asrkit.search.results import write_results
        from asrkit.search.scores import ScoreStore
        from asrkit.search.tuning.retuned_paths import RetunedPaths

        clock = time.monotonic if self.uses_gpu else time.process_time
        store = ScoreStore(scored.scores)
        retuned = RetunedPaths(retunings)
        started = clock()
        hypotheses = decoder.decode_all(store, weights, nbest=scored.nbest, jobs=jobs)
        write_results(retuned.watch(hypotheses), output, scored.name, lattices=self.lattices)
        seconds = clock() - started
        retuned.write_beside(output / f"{scored.name}.hyp")
        return seconds / store.seconds if store.seconds else None

    def _perplexity(self, text: Path, alpha: float) -> float | None:
        """With alpha other than 1 a class model's scores are not probabilities, and have no perplexity."""
        from asrkit.lm.perplexity import perplexity
        from asrkit.lm.store import load_model

        if self.models.lm is None or (alpha != 1 and load_model(self.models.lm).word_member_logp.any()):
            return None
        return perplexity(self.models.lm, text, self.system.membership, text_format="lines").perplexity


@dataclass(frozen=True)
class ControlledSet:
    name: str
    dev: str
    scores: Path
    baseline: Path  # its system.json


@dataclass(frozen=True, kw_only=True)
class DecodeAtBaselineWeights(Step):
    """A control: a difference that only the tuned weights made disappears here. The system keeps its own alpha."""

    stage = 4
    kind = "decode"
    version = 3

    system: Path  # its system.json
    models: ModelFolders
    sets: list[ControlledSet]

    def indirect_inputs(self) -> list[Path]:
        if not self.system.exists():
            return []
        system = DecodedSystem.read(self.system.parent)
        return grammar_files(system.grammar, system.encoding)

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.search.scores import ScoreStore
        from asrkit.search.tuning.retuned_paths import RetunedPaths

        def borrow(baseline: Weights, own: Weights) -> Weights:
            return baseline.model_copy(update={"alpha": own.alpha})

        output.mkdir()
        system = DecodedSystem.read(self.system.parent)
        decoder = system.decoder(self.models, self.device)
        for test in self.sets:
            baseline = DecodedSystem.read(test.baseline.parent).tuned[test.dev]
            own = system.tuned[test.dev]
            retuned = RetunedPaths(list(map(borrow, baseline.retunings, own.retunings)))
            hypotheses = decoder.decode_all(ScoreStore(test.scores), borrow(baseline.weights, own.weights), jobs=jobs)
            path = output / f"{test.name}.hyp"
            write_kaldi_text(path, {segment: found.words for segment, found in retuned.watch(hypotheses)})
            retuned.write_beside(path)
